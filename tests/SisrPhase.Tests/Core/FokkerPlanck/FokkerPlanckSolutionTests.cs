using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.FokkerPlanck;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class FokkerPlanckSolutionTests
{
    private static FokkerPlanckSolution Of(double a, double eps, double noise) =>
        Expect.Shared.TheoriesOf(new Neuron(a, eps, noise)).FokkerPlanck.Value;

    // The references come from another scheme, and hold to a few units of their last digit, or as stated.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(1.01, 1e-4, 0.01, 2.51611, 1e-5, 0.01046, 0.005)]
    [InlineData(1.05, 0.01, 0.02, 1.87997, 1e-5, 0.07948, 0.005)]
    [InlineData(1.05, 0.01, 1, 13.67, 1e-3, 33.9, 0.005)]
    [InlineData(1.6, 0.03, 0.3, 0.373, 2e-3, 1.194, 0.005)]
    [InlineData(1.01, 1e-4, 0.2, 11.34, 5e-3, 8.33, 0.02)]
    [InlineData(1.01, 0.03, 0.2, 2.220, 5e-3, 0.426, 0.02)]
    [InlineData(1.6, 0.01, 0.3, 0.840, 5e-3, 1.45, 0.02)]
    public void The_neuron_has_its_exact_rhythm(
        double a,
        double eps,
        double noise,
        double frequency,
        double frequencyShare,
        double diffusion,
        double diffusionShare
    )
    {
        FokkerPlanckSolution solution = Of(a, eps, noise);
        Expect.Relative(frequency, solution.Frequency, frequencyShare);
        Expect.Relative(diffusion, solution.Diffusion, diffusionShare);
        Assert.Empty(solution.Warnings);
    }

    // The reference is Heun's method with 160,000 spikes, and the tolerances are four of its standard errors.
    [Fact]
    [Trait("Category", "Slow")]
    public void A_neuron_that_seldom_fires_has_its_simulated_rhythm()
    {
        FokkerPlanckSolution solution = Of(1.6, 0.01, 0.1);
        Assert.Equal(0.009975, solution.Frequency, 4 * 0.000028);
        Assert.Equal(0.06105, solution.Diffusion, 4 * 0.00046);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(1.01, 1e-4, 0.01, -0.005224, 2.51598, 1.266)]
    [InlineData(1.05, 0.01, 0.02, -0.03939, 1.88183, 1.55)]
    public void The_neuron_has_its_exact_eigenvalue_and_locking_range(
        double a,
        double eps,
        double noise,
        double decay,
        double frequency,
        double range
    )
    {
        FokkerPlanckSolution solution = Of(a, eps, noise);
        Expect.Relative(decay, solution.Eigenvalue!.Value.Real, 0.005);
        Expect.Relative(frequency, solution.Eigenvalue.Value.Imaginary, 1e-4);
        Expect.Relative(range, solution.Profile.Forcing().Maximum().Value, 0.005);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("morris-lecar", -0.5, 0.2, 0.0023926, 1e-4, 4.45e-5, -2.224e-5)]
    [InlineData("mckean", -1, 1, 2.195, 1e-3, 0.0565, -0.0281)]
    [InlineData("coherence", -1, 1, 1.654, 1e-3, 0.319, -0.1360)]
    [InlineData("hopf", -0.5, 0.5, 0.69937, 1e-4, 0.0982, -0.04815)]
    public void A_file_has_its_exact_rhythm(
        string name,
        double rearm,
        double threshold,
        double frequency,
        double share,
        double diffusion,
        double decay
    )
    {
        OdeSystem system = Systems.Example(name) with { Rearm = rearm, Threshold = threshold };
        FokkerPlanckSolution solution = Expect.Shared.TheoriesOf(system).FokkerPlanck.Value;
        Expect.Relative(frequency, solution.Frequency, share);
        Expect.Relative(diffusion, solution.Diffusion, 0.005);
        Expect.Relative(decay, solution.Eigenvalue!.Value.Real, 0.005);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Its_error_falls_at_fifth_order_or_faster_and_its_estimate_covers_it()
    {
        var neuron = new Neuron(1.05, 0.01, 0.02);
        PlanarDiffusion diffusion = Problem.Of(neuron).Diffusion();
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = 2 };
        GridPlan plan = DomainSearch.Plan(diffusion, parallel).Value;
        double Frequency(double cells) =>
            Math.Tau * new SpikingChain(plan.Grid(diffusion, cells), plan.Peak, parallel).Rate;

        FokkerPlanckSolution solution = Of(1.05, 0.01, 0.02);
        double best = Frequency(2 * solution.Cells);
        // One grid may be right by chance, so each error is the worse of two. Four times the cells are half as wide.
        double Error(double cells) =>
            Math.Max(Math.Abs(Frequency(cells) - best), Math.Abs(Frequency(1.3 * cells) - best));
        Assert.InRange(Math.Log2(Error(2500) / Error(10_000)), 5, double.PositiveInfinity);
        Assert.Equal(best, solution.Frequency, solution.FrequencyError);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_linear_focus_has_its_eigenvalue_and_spectrum_in_closed_form()
    {
        OdeSystem focus = Systems.Of(
            "wiener u,w; x'=-0.2*x-2*y+u; y'=2*x-0.2*y+w; @ dt=0.002,total=200,meth=euler"
        ) with
        {
            Rearm = -1,
            Threshold = 1,
        };
        FokkerPlanckSolution solution = Expect.Shared.TheoriesOf(focus).FokkerPlanck.Value;
        Assert.Equal(-0.2, solution.Eigenvalue!.Value.Real, 1e-5);
        Assert.Equal(2, solution.Eigenvalue.Value.Imaginary, 1e-5);

        // Two Lorentzians, at ±2.
        static double Power(double at) => (0.5 / (0.04 + Math.Pow(at - 2, 2))) + (0.5 / (0.04 + Math.Pow(at + 2, 2)));
        Curve spectrum = solution.Spectrum().OfX;
        Assert.Contains(spectrum.Points, point => Math.Abs(point.At - 2) < 0.2);
        Assert.All(spectrum.Points, point => Expect.Relative(Power(point.At), point.Value, 1e-3));
    }

    // The step moves the simulated period by 0.05% at the paper's parameters, which is 2% of the density's width.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(1.01, 1e-4, 0.01, 1e-5, 128)]
    [InlineData(1.05, 0.01, 0.02, 2e-5, 256)]
    public void Its_interspike_density_and_spectrum_are_a_simulation_s(
        double a,
        double eps,
        double noise,
        double step,
        int paths
    )
    {
        var trains = new SpikeTrains(paths);
        var run = new FreeRun(
            new RunSettings(new Neuron(a, eps, noise))
            {
                Paths = paths,
                Duration = 200,
                Step = step,
            },
            Expect.Shared,
            [trains]
        );
        FokkerPlanckSolution solution = Of(a, eps, noise);
        Expect.Agrees(solution.PeriodVariation, run.PeriodVariation);

        Curve density = solution.IntervalDensity();
        var bins = trains.IntervalDensity().Where(bin => bin.Density.Value > 5 * bin.Density.StandardError).ToList();
        AssertChiSquare([.. bins.Select(bin => Score(bin.Density, At(density, (bin.From + bin.To) / 2)))]);

        // Between the first two peaks, where a window of finite length does not smear it.
        Curve spectrum = solution.Spectrum().OfSpikes;
        var powers = trains.Spectrum().Where(point => point.Frequency / solution.Frequency is > 1.3 and < 1.7);
        AssertChiSquare([
            .. powers
                .Where((_, index) => index % 3 == 0)
                .Select(point => Score(point.Power, At(spectrum, point.Frequency))),
        ]);
    }

    [Theory]
    [InlineData("wiener w; x'=-x+w; y'=x-y; z'=y-z", "two variables")]
    [InlineData("wiener w; x'=2-x-y+w; y'=x-y; global 1 x-1 {x=0}", "no reset")]
    [InlineData("wiener w; x'=sin(t)-x+w; y'=x-y", "without t")]
    [InlineData("x'=-y; y'=x", "noise")]
    public void It_says_what_a_system_lacks(string text, string cause) =>
        Assert.Contains(
            cause,
            Expect.Shared.TheoriesOf(Systems.Of(text)).FokkerPlanck.Reason,
            StringComparison.Ordinal
        );

    [Fact]
    [Trait("Category", "Slow")]
    public void A_silent_neuron_gets_no_number() =>
        Assert.Null(Expect.Shared.TheoriesOf(new Neuron(1.6, 1e-4, 0.003)).FokkerPlanck.OrNull);

    [Fact]
    public void It_can_be_cancelled()
    {
        using var stop = new CancellationTokenSource();
        Theories theories = new Runner(cancellation: stop.Token).TheoriesOf(Neuron.Paper);

        // A runner refuses all work once it is cancelled, so the signal must come while the solver runs. That takes
        // seconds, and with the jump positions known it starts at once. A timer could be held up by other tests.
        _ = theories.Matching;
        var signal = new Thread(() =>
        {
            Thread.Sleep(300);
            stop.Cancel();
        });
        signal.Start();
        Exception? error = Record.Exception(() => theories.FokkerPlanck);
        signal.Join();

        Assert.IsAssignableFrom<OperationCanceledException>(error);
        Assert.Contains($"at {typeof(FokkerPlanckSolution).Namespace}.", error.StackTrace, StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Its_phase_model_locks_as_the_full_model_does_where_eps_is_not_small()
    {
        var full = new RunSettings(new Neuron(1.05, 0.01, 0.02))
        {
            Paths = 128,
            Duration = 2000,
            Step = 2e-4,
        };
        RunSettings reduced = full with
        {
            Model = ModelKind.Phase,
            Sensitivity = Sensitivity.FokkerPlanck,
            Step = null,
        };
        double frequency = Of(1.05, 0.01, 0.02).Frequency + 0.02;
        Estimate ofFull = new ForcedRun(full, mu: 0.02, frequency, Expect.Shared).VectorStrength!.Value;

        // The phase model is of first order in μ and has an even diffusion, which a tenth of the locking allows for.
        Expect.Agrees(
            ofFull.Value,
            new ForcedRun(reduced, mu: 0.02, frequency, Expect.Shared).VectorStrength,
            0.1 * ofFull.Value
        );
    }

    private static double At(Curve curve, double place)
    {
        double steps = (place - curve.Points[0].At) / (curve.Points[1].At - curve.Points[0].At);
        return double.Lerp(curve.Points[(int)steps].Value, curve.Points[(int)steps + 1].Value, steps % 1);
    }

    private static double Score(Estimate measured, double predicted) =>
        (measured.Value - predicted) / measured.StandardError!.Value;

    private static void AssertChiSquare(double[] scores)
    {
        Assert.True(scores.Length >= 5);
        Assert.InRange(
            scores.Sum(score => score * score),
            0,
            MathNet.Numerics.Distributions.ChiSquared.InvCDF(scores.Length, 1 - 1e-4)
        );
    }
}
