using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

/// <summary>The full system against the reference simulations, and the jump process against the full system.</summary>
public class ExperimentTests
{
    [Fact]
    public void The_free_run_gives_the_reference_values()
    {
        FreeRun run = Expect.Shared.Free(Expect.Paper);
        Expect.Agrees(0, run.Frequency!.Value.Minus(new Estimate(2.51485, 0.00007)));
        Expect.Agrees(0.0105, run.Diffusion);
        AssertJumps(run, (-0.6052, 0.0116), (0.6338, 0.0158), 0.001, 0.05);
    }

    [Fact]
    public void Finer_steps_lead_to_the_paper_s_frequency()
    {
        Expect.Agrees(
            0,
            Expect
                .Shared.Free(Expect.Paper with { Step = 2e-6, Paths = 256 })
                .Frequency!.Value.Minus(new Estimate(2.5160, 0.0003))
        );
        Expect.Agrees(2.5161, new StepCheck(Expect.Paper with { Step = 2e-5, Paths = 256 }, Expect.Shared).Frequency);
    }

    // Summarised from the simulations that Jinjie Zhu published at github.com/JinjieZhu95/CodeforReduced-orderSISR.
    [Theory]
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
            Expect.Shared.Free(new RunSettings(new Neuron(0.9, 1e-4, noise)) { Paths = 256 }),
            (left, leftDeviation),
            (right, rightDeviation),
            0.0015,
            0.06
        );

    [Fact]
    public void Kicks_give_the_sensitivity_and_the_diffusion()
    {
        var response = new KickResponse(Expect.Paper with { Paths = 128 }, [0.025, 0.05, 0.1], 16, Expect.Shared);
        Expect.Relative(0.228, response.Slope.Value, 0.1);

        // Away from the jumps, where a finite kick does not straddle a discontinuity.
        Assert.All(response.Points.Where(point => point is { Kick: 0.05, Phase: > 0.5 and < 3 }), point =>
            Expect.Agrees(
                Expect.Shared.TheoriesOf(Neuron.Paper).Cycle.Value.Sensitivity(point.Phase)[1],
                point.Sensitivity
            )
        );
    }

    [Theory]
    [InlineData(ModelKind.Full, 0.5, 0.755, 0.05)]
    [InlineData(ModelKind.Full, -0.5, -0.20, 0.05)]
    [InlineData(ModelKind.Jump, 0.5, 0.755, 0.06)]
    [InlineData(ModelKind.Jump, -0.5, -0.20, 0.06)]
    public void Forcing_locks_at_the_reference_phase(ModelKind model, double detuning, double phase, double tolerance)
    {
        // The jump process is cheap enough for its sampling error to vanish beside the tolerance.
        Estimate locked = ForcedRun
            .Detuned(
                Expect.Paper with
                {
                    Model = model,
                    Paths = model == ModelKind.Jump ? 8192 : 256,
                },
                0.05,
                detuning,
                Expect.Shared
            )
            .LockedPhase;
        Expect.Agrees(phase, model == ModelKind.Jump ? locked with { StandardError = 0 } : locked, tolerance);
    }

    [Theory]
    [InlineData(1.2, 0.015)]
    [InlineData(2, 0.074)]
    [InlineData(-2, -0.081)]
    public void Forcing_drifts_at_the_reference_rate(double detuning, double drift) =>
        Expect.Agrees(
            drift,
            ForcedRun.Detuned(Expect.Paper with { Paths = 128, Duration = 500 }, 0.05, detuning, Expect.Shared).Drift,
            0.003
        );

    [Theory]
    [InlineData(0.05, 0.09, 0.02, 0.03)]
    [InlineData(0.1, 0.11, 0.03, 0.12)]
    public void Pairs_give_the_reference_distribution(double mu, double share, double tolerance, double distance)
    {
        RunSettings settings = Expect.Paper with { Paths = 256, Duration = 500 };
        var run = new CoupledRun(settings, mu, Expect.Shared);
        Expect.Agrees(share, run.AntiphaseShare, tolerance);
        Expect.Agrees(distance, run.DistanceTo(new PairPrediction(settings, mu, Expect.Shared)), tolerance);
        Assert.Equal(
            share,
            new CoupledRun(settings with { Model = ModelKind.Jump, Paths = 4096 }, mu, Expect.Shared)
                .AntiphaseShare
                .Value,
            0.04
        );
    }

    [Theory]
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

    private static void AssertJumps(
        FreeRun run,
        (double Mean, double Deviation) left,
        (double Mean, double Deviation) right,
        double ofMean,
        double ofDeviation
    ) => Assert.All([(run.Left, left), (run.Right, right)], side =>
        {
            Assert.Equal(side.Item2.Mean, side.Item1.Mean!.Value.Value, ofMean);
            Expect.Relative(side.Item2.Deviation, side.Item1.Deviation!.Value, ofDeviation);
        });
}
