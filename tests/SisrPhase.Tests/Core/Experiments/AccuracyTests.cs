using CsCheck;
using MathNet.Numerics.Statistics;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

/// <summary>At default settings ω_e is within 1% and D_e within 10% of the truth, beyond their errors.</summary>
public class AccuracyTests
{
    /// <summary>a, ε and D, with ω_e and D_e from the Fokker–Planck equation in the plane.</summary>
    public static TheoryData<double, double, double, double, double> Exact =>
        new()
        {
            { 1.05, 0.01, 0.02, 1.87997, 0.07948 },
            { 1.05, 0.01, 1, 13.67, 33.9 },
            { 1.6, 0.03, 0.3, 0.373, 1.194 },
            { 1.01, 1e-4, 0.2, 11.34, 8.33 },
            { 1.01, 0.03, 0.2, 2.220, 0.426 },
            { 1.6, 0.01, 0.3, 0.840, 1.45 },
            { 1.6, 0.01, 0.1, 0.00998, 0.0606 },
            { -1.6, 0.01, 0.3, 0.840, 1.45 },
        };

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(Exact))]
    public void The_default_step_gives_the_exact_rhythm(
        double a,
        double epsilon,
        double noise,
        double frequency,
        double diffusion
    )
    {
        var settings = new RunSettings(new Neuron(a, epsilon, noise)) { Paths = epsilon < 0.01 ? 128 : 2048 };
        var run = new FreeRun(settings, Expect.Shared);
        Expect.Agrees(frequency, run.Frequency, 0.01 * frequency);
        Expect.Agrees(diffusion, run.Diffusion, 0.02 * diffusion);
        Assert.Empty(run.Warnings);
    }

    // The last value names the theories that answer with no warning, as in docs/accuracy.md: kinetic, dmc and fptd.
    // The exact values are from the Fokker–Planck equation.
    [Theory]
    [InlineData(1.01, 1e-4, 0.01, 2.51611, 0.01046, "KDF")]
    [InlineData(0, 1e-4, 0.03, 4.72705, 0.04073, "KDF")]
    [InlineData(1.3, 1e-4, 0.03, 1.65615, 0.0673, "KDF")]
    [InlineData(1.01, 1e-3, 0.1, 3.52738, 0.2599, "KD")]
    [InlineData(1.1, 0.01, 0.1, 2.19955, 0.2300, "K")]
    [InlineData(1.05, 0.01, 0.02, 1.87997, 0.07948, "")]
    [InlineData(1.05, 0.01, 1, 13.67, 33.9, "")]
    [InlineData(1.6, 0.03, 0.3, 0.373, 1.194, "")]
    [InlineData(1.01, 1e-4, 0.2, 11.34, 8.33, "")]
    [InlineData(1.01, 0.03, 0.2, 2.220, 0.426, "")]
    [InlineData(1.6, 0.01, 0.3, 0.840, 1.45, "")]
    [InlineData(1.6, 0.01, 0.1, 0.00998, 0.0606, "")]
    public void A_theory_is_near_the_exact_rhythm_or_warns_or_declines(
        double a,
        double epsilon,
        double noise,
        double frequency,
        double diffusion,
        string answering
    )
    {
        string compared = "";
        Theories theories = Expect.Shared.TheoriesOf(new Neuron(a, epsilon, noise));
        if (theories.Kinetic.OrNull is { Warnings.Count: 0 } kinetic)
        {
            Expect.Relative(frequency, kinetic.Frequency, 0.01);
            Expect.Relative(diffusion, kinetic.Diffusion, 0.1);
            compared += "K";
        }

        if (theories.Matching.OrNull is { Warnings.Count: 0 } matching)
        {
            Expect.Relative(frequency, matching.Cycle.Frequency, 0.1);
            compared += "D";
        }

        if (theories.Passage.OrNull is { Warnings.Count: 0 } passage)
        {
            Expect.Relative(frequency, passage.MeanFrequency, 0.1);
            Expect.Relative(diffusion, passage.Diffusion, 0.5);
            compared += "F";
        }

        Assert.Equal(answering, compared);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(200)]
    [InlineData(500)]
    public void More_paths_bring_irregular_firing_nearer_to_the_truth(double duration)
    {
        var neuron = new Neuron(1.3, 1e-4, 0.01);
        KineticTheory theory = Expect.Shared.TheoriesOf(neuron).Kinetic.Value;
        var run = new FreeRun(
            new RunSettings(neuron)
            {
                Model = ModelKind.Jump,
                Paths = 100_000,
                Duration = duration,
            },
            Expect.Shared
        );
        Expect.Agrees(theory.Frequency, run.Frequency);
        Expect.Agrees(theory.Diffusion, run.Diffusion);
        Expect.Agrees(theory.PeriodVariation, run.PeriodVariation);
    }

    // Regular, irregular in short and long runs, barely firing, one long path, and strong noise with its long memory.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(1.01, 1e-4, 0.01, 32, 200)]
    [InlineData(1.3, 1e-4, 0.01, 512, 200)]
    [InlineData(1.3, 1e-4, 0.01, 64, 2000)]
    [InlineData(1.34, 1e-4, 0.01, 2048, 200)]
    [InlineData(1.3, 1e-4, 0.01, 1, 100_000)]
    [InlineData(1.05, 0.01, 1, 32, 100)]
    public void Standard_errors_are_the_scatter_over_seeds(
        double a,
        double epsilon,
        double noise,
        int paths,
        double duration
    )
    {
        const int seeds = 300;
        var settings = new RunSettings(new Neuron(a, epsilon, noise)) { Paths = paths, Duration = duration };
        settings = noise < 1 ? settings with { Model = ModelKind.Jump } : settings with { Step = epsilon / 10 };
        FreeRun[] runs =
        [
            .. Enumerable
                .Range(0, seeds)
                .Select(seed => new FreeRun(settings with { Seed = (ulong)seed }, Expect.Shared)),
        ];
        Func<FreeRun, Estimate?>[] quantities =
        [
            run => run.Frequency,
            run => run.Diffusion,
            run => run.PeriodVariation,
            run => run.Left.Mean,
        ];
        Assert.All(quantities, read =>
        {
            // With a handful of close pairs of spikes, a rare run declines to give D_e, and says so.
            Estimate[] estimates = [.. runs.Select(read).OfType<Estimate>()];
            Assert.InRange(estimates.Length, 0.99 * seeds, seeds);
            Assert.All(runs.Where(run => read(run) is null), run => Assert.NotEmpty(run.Warnings));
            double stated = estimates.Select(estimate => estimate.StandardError!.Value).RootMeanSquare();
            Expect.Relative(
                stated,
                estimates.Select(estimate => estimate.Value).StandardDeviation(),
                4 / Math.Sqrt(2 * seeds)
            );
        });
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_variation_at_strong_noise_does_not_depend_on_the_step()
    {
        var settings = new RunSettings(new Neuron(1.01, 1e-3, 0.4)) { Paths = 64 };
        Estimate coarse = new FreeRun(settings with { Step = 2e-5 }, Expect.Shared).PeriodVariation!.Value;
        Estimate fine = new FreeRun(settings with { Step = 5e-6, Seed = 2 }, Expect.Shared).PeriodVariation!.Value;

        // What is left of Euler's bias is of order dt/ε.
        Expect.Agrees(0, coarse.Minus(fine), 0.02 * fine.Value);
    }

    [Theory]
    [InlineData(1.6, 0.01, 0.1, 64, 200, null, "Too little fired")]
    [InlineData(1.01, 1e-3, 0.02, 4096, 4, null, "Too little fired in a path")]
    [InlineData(1.01, 1e-3, 0.02, 64, 12, null, "no telling whether the rate is steady")]
    [InlineData(1.6, 0.03, 0.3, 512, 200, 3e-3, "may bias the firing rate")]
    public void A_run_that_cannot_meet_the_rule_says_so(
        double a,
        double epsilon,
        double noise,
        int paths,
        double duration,
        double? step,
        string cause
    )
    {
        var settings = new RunSettings(new Neuron(a, epsilon, noise))
        {
            Paths = paths,
            Duration = duration,
            Step = step,
        };
        Assert.Contains(cause, Assert.Single(new FreeRun(settings, Expect.Shared).Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void The_jump_model_warns_where_its_theory_has_no_answer()
    {
        var settings = new RunSettings(new Neuron(1.05, 0.01, 0.001)) { Model = ModelKind.Jump, Paths = 4 };
        Assert.Contains(new FreeRun(settings, Expect.Shared).Warnings, warning =>
            warning.Contains("may not stand for the neuron", StringComparison.Ordinal)
        );
    }
}
