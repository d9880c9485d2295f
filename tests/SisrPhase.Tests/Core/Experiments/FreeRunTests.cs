using CsCheck;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class FreeRunTests
{
    [Fact]
    [Trait("Category", "Slow")]
    public void The_free_run_gives_the_reference_values()
    {
        FreeRun run = new(Expect.Paper, Expect.Shared);
        Expect.Agrees(0, run.Frequency!.Value.Minus(new Estimate(2.51485, 0.00007)));
        Expect.Agrees(0.0105, run.Diffusion);
        AssertJumps(run, (-0.6052, 0.0116), (0.6338, 0.0158), 0.001, 0.05);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Finer_steps_lead_to_the_paper_s_frequency()
    {
        FreeRun fine = new(Expect.Paper with { Step = 2e-6, Paths = 64 }, Expect.Shared);
        Expect.Agrees(0, fine.Frequency!.Value.Minus(new Estimate(2.5160, 0.0003)));

        var check = new StepCheck(Expect.Paper with { Step = 4e-5, Paths = 256 }, Expect.Shared);
        AssertRemovesBias(2.51611, check);
    }

    [Fact]
    public void A_step_check_extrapolates_a_threshold_s_count_too()
    {
        var settings = new RunSettings(new Neuron(1.6, 0.03, 0.3)) { Step = 3e-3, Paths = 2048 };
        AssertRemovesBias(0.373, new StepCheck(settings, Expect.Shared));
    }

    // Summarised from the simulations that Jinjie Zhu published at github.com/JinjieZhu95/CodeforReduced-orderSISR.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(0.01, -0.60945, 0.01206, 0.63282, 0.01585)]
    [InlineData(0.03, -0.53104, 0.02419, 0.56826, 0.02906)]
    public void Jump_positions_match_the_first_author_s(
        double noise,
        double left,
        double leftDeviation,
        double right,
        double rightDeviation
    ) =>
        AssertJumps(
            new FreeRun(new RunSettings(new Neuron(0.9, 1e-4, noise)) { Paths = 256 }, Expect.Shared),
            (left, leftDeviation),
            (right, rightDeviation),
            0.0015,
            0.06
        );

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(1.01, null)]
    [InlineData(1.01, 0.002)]
    [InlineData(1.3, null)]
    [InlineData(1.3, 0.005)]
    public void The_jump_process_has_the_moments_of_its_theory(double a, double? step)
    {
        var neuron = new Neuron(a, 1e-4, 0.01);
        KineticTheory theory = Expect.Shared.TheoriesOf(neuron).Kinetic.Value;
        var run = new FreeRun(
            new RunSettings(neuron)
            {
                Model = ModelKind.Jump,
                Step = step,
                Paths = 64,
                Duration = 3000,
            },
            Expect.Shared
        );
        Expect.Agrees(theory.Frequency, run.Frequency);
        Expect.Agrees(theory.Diffusion, run.Diffusion);
        Expect.Agrees(theory.PeriodVariation, run.PeriodVariation);
        Expect.Agrees(theory.JumpPosition(Branch.Right).Mean, run.Right.Mean, 1e-4);
    }

    [Fact]
    public void Results_depend_neither_on_threads_nor_on_who_shares_a_block()
    {
        RunSettings Small(int i) =>
            new(new Neuron(1.01, 1e-3, 0.02 + (0.001 * i))) { Paths = i == 0 ? 200 : 5, Duration = 20 };
        var batch = new Batch(new Runner(3));
        Lazy<FreeRun>[] planned = [.. Enumerable.Range(0, 6).Select(i => batch.Free(Small(i)))];
        Estimate?[] together = [.. planned.Select(run => run.Value.Diffusion)];
        Assert.All(together, diffusion => Assert.NotNull(diffusion));
        Assert.Equal(Enumerable.Range(0, 6).Select(i => new FreeRun(Small(i), new Runner(1)).Diffusion), together);
    }

    // The run at the longest step must itself be too far off to pass.
    private static void AssertRemovesBias(double exact, StepCheck check)
    {
        double bias = Math.Abs(check.Runs[0].Frequency!.Value.Value - exact);
        Assert.InRange(4 * check.Frequency.StandardError!.Value, 0, bias);
        Expect.Agrees(exact, check.Frequency);
    }

    private static void AssertJumps(
        FreeRun run,
        (double Mean, double Deviation) left,
        (double Mean, double Deviation) right,
        double ofMean,
        double ofDeviation
    )
    {
        Assert.Equal(left.Mean, run.Left.Mean!.Value.Value, ofMean);
        Assert.Equal(right.Mean, run.Right.Mean!.Value.Value, ofMean);
        Expect.Relative(left.Deviation, run.Left.Deviation!.Value, ofDeviation);
        Expect.Relative(right.Deviation, run.Right.Deviation!.Value, ofDeviation);
    }
}
