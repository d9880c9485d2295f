using MathNet.Numerics;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;
using static SisrPhase.Tests.Expect;

namespace SisrPhase.Tests.Core;

public class PhaseModelTests
{
    private static readonly Coupling Kuramoto = new(0.05) { Formulas = ["input: sin(theta_pre-theta)"] };

    // With Z = 1 − cos θ and the force μ sin Ωt, Γ_p = sin(φ)/2. So Δ = 0.25 locks where sin φ = −1/2 and cos φ < 0.
    [Theory]
    [InlineData(ModelKind.Phase)]
    [InlineData(ModelKind.Averaged)]
    public void A_table_of_Z_locks_where_Adler_s_equation_says(ModelKind kind)
    {
        const double mu = 0.02;
        PhaseModel model = ModelOf(frequency: 3, diffusion: 1e-5, phase => 1 - Math.Cos(phase));
        var force = new PeriodicForce(mu, 3 - (0.25 * mu));
        ForcingPrediction prediction = ForcingPrediction.Of(model, force);
        Assert.Equal(-5 * Math.PI / 6, prediction.StablePhase!.Value, 1e-3);
        Assert.Equal(3 + (mu / 2), prediction.Tongue!.Value.High, 1e-5);

        // Before averaging, the phase differs at the next order in μ/ω.
        var settings = new RunSettings(Problem.Of(model))
        {
            Model = kind,
            Paths = 16,
            Duration = 3000,
        };
        Agrees(-5 * Math.PI / 6, new ForcedRun(settings, force, Shared).LockedPhase, 2 * mu / 3);
    }

    [Fact]
    public void A_free_run_has_the_model_s_rhythm()
    {
        var run = new FreeRun(new RunSettings(Problem.Of(ModelOf(40, 0.3, _ => 1))) { Paths = 128 }, Shared);
        Agrees(40, run.Frequency);
        Agrees(0.3, run.Diffusion);
        Assert.Empty(run.Diagnostics);
    }

    // The pair's density is von Mises's, exp(2μ cos φ / D_e).
    [Fact]
    public void A_formula_in_the_phases_gives_Kuramoto_s_pair()
    {
        PhaseModel model = ModelOf(frequency: 5, diffusion: 0.1, _ => 1);
        double exact =
            Integrate.OnClosedInterval(phase => Math.Exp(Math.Cos(phase)), Math.PI / 2, Math.PI)
            / (Math.PI * SpecialFunctions.BesselI0(1));
        Assert.Equal(exact, new PairPrediction(model, Kuramoto, duration: 200).AntiphaseShare, 1e-3);

        var settings = new RunSettings(Problem.Of(model)) { Paths = 256, Duration = 200 };
        Agrees(exact, new CoupledRun(settings, Kuramoto, Shared).AntiphaseShare);
    }

    [Fact]
    public void Two_unlike_models_in_a_network_lock_to_their_mean_frequency()
    {
        Problem[] nodes = [Problem.Of(ModelOf(2, 0, _ => 1)), Problem.Of(ModelOf(2.04, 0, _ => 1))];
        var settings = new RunSettings(nodes[0]) { Duration = 1000 };
        var run = new NetworkRun(settings, new Graph(2, [new Edge(0, 1)], directed: false), nodes, Kuramoto, Shared);
        Assert.All(run.Frequencies, frequency => Assert.Equal(2.02, frequency, 1e-4));
    }

    // With Z = sin θ and y = sin θ, Γ(φ) = (cos φ − 1)/2.
    [Fact]
    public void A_coupling_reads_an_orbit_that_was_given_and_is_refused_without_it()
    {
        PhaseModel model = ModelOf(1, 0, Math.Sin);
        var refusal = Assert.Throws<NoAnswerException>(() => new CouplingTheory(model, new Coupling(1)));
        Assert.Contains("no orbit of input", refusal.Message, StringComparison.Ordinal);

        var theory = new CouplingTheory(model.WithOrbit(model.Input, Table(Math.Sin)), new Coupling(1));
        Assert.Equal((Math.Cos(2) - 1) / 2, theory.Gamma(1).At(2), 1e-3);
        Assert.Empty(model.Orbit);
    }

    [Theory]
    [InlineData(ModelKind.Full)]
    [InlineData(ModelKind.Jump)]
    public void A_model_with_states_says_that_there_are_no_equations(ModelKind kind)
    {
        var settings = new RunSettings(Problem.Of(ModelOf(1, 0.1, Math.Sin))) { Model = kind };
        var refusal = Assert.Throws<NoAnswerException>(() => new FreeRun(settings, Shared));
        Assert.Contains("no equations", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Bad_tables_and_rhythms_are_refused()
    {
        Assert.Throws<ParameterException>(() => PhaseProfile.OfTable([]));
        Assert.Throws<ParameterException>(() => PhaseProfile.OfTable([1, double.NaN]));
        Assert.Throws<ParameterException>(() => ModelOf(0, 0, Math.Sin));
        Assert.Throws<ParameterException>(() => ModelOf(1, -1, Math.Sin));
    }

    [Fact]
    public void Independent_errors_of_Z_add_in_squares()
    {
        Estimate z = PhaseProfile
            .OfTable(Table(Math.Cos), Table(_ => 0.3), Table(phase => 0.4 * Math.Sin(phase)))
            .At(Math.PI / 2);
        Assert.Equal(0, z.Value, 1e-3);
        Assert.Equal(0.5, z.StandardError!.Value, 1e-3);
    }

    // Stuart and Landau's cycle with no shear has Z = (−sin θ, cos θ) along the orbit (cos θ, sin θ), and relaxes at
    // 2g.
    [Fact]
    public void A_limit_cycle_s_model_has_every_input_its_orbit_and_its_relaxation()
    {
        Problem problem = Problem.Of(
            Systems.Of("wiener a,b; x'=0.4*x*(1-x^2-y^2)-2*y+0.03*a; y'=0.4*y*(1-x^2-y^2)+2*x+0.03*b; init x=1")
        );
        PhaseModel model = Shared.TheoriesOf(problem).PhaseModel(Sensitivity.Hybrid).Value;
        Assert.Equal(2, model.Frequency.Value, 1e-6);
        Assert.Equal(0.03 * 0.03, model.Diffusion!.Value.Value, 1e-7);
        Assert.Equal(0.8, model.RelaxationRate!.Value, 1e-4);
        Assert.Single(model.SpikePhases);
        const int cell = 1000;
        double phase = Math.Tau * (cell + 0.5) / model.Orbit["x"].Count;
        Assert.Equal(-model.Orbit["y"][cell], model.Profiles["x"].At(phase).Value, 1e-4);
        Assert.Equal(model.Orbit["x"][cell], model.Profiles["y"].At(phase).Value, 1e-4);
    }

    [Fact]
    public void A_theory_s_model_predicts_without_its_equations_what_it_does_with_them()
    {
        var settings = new RunSettings(Problem.Of(Neuron.Paper))
        {
            Model = ModelKind.Phase,
            Sensitivity = Sensitivity.Kinetic,
        };
        PhaseModel model = Shared.TheoriesOf(settings.Problem).PhaseModel(Sensitivity.Kinetic).Value;
        var force = new PeriodicForce(0.05, 2.42);
        Assert.Equal(
            ForcingPrediction.Of(settings, force, Shared).Drift!.Value,
            ForcingPrediction.Of(model, force).Drift!.Value,
            1e-12
        );
        Assert.Equal(
            new PairPrediction(settings, new Coupling(0.05), Shared).AntiphaseShare,
            new PairPrediction(model, new Coupling(0.05), settings.Duration).AntiphaseShare,
            1e-12
        );
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_model_of_paired_kicks_has_their_errors()
    {
        Problem rotor = Problem.Of(Systems.Of("wiener w; th'=1-0.5*sin(th)+0.2*w; @ fold=th"));
        var kicks = new PairedResponse(
            new RunSettings(rotor) { CalibrationPaths = 64 },
            new PairedOptions { Pairs = 1024 },
            Shared
        );
        double phase = Math.Tau * 700.5 / PhaseProfile.FineCells;
        (Estimate ofKicks, Estimate ofModel) = (kicks.SensitivityAt(phase), kicks.Model.Profile.At(phase));
        Assert.Equal(ofKicks.Value, ofModel.Value, 1e-6);
        Assert.InRange(ofModel.StandardError!.Value, 1e-4, 1);
        Relative(ofKicks.StandardError!.Value, ofModel.StandardError.Value, 1e-6);
    }

    private static double[] Table(Func<double, double> curve) =>
        [.. Enumerable.Range(0, 256).Select(cell => curve(Math.Tau * (cell + 0.5) / 256))];

    private static PhaseModel ModelOf(double frequency, double diffusion, Func<double, double> sensitivity) =>
        new(new Estimate(frequency, 0), new Estimate(diffusion, 0), PhaseProfile.OfTable(Table(sensitivity)));
}
