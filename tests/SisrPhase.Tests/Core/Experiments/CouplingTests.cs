using System.Numerics;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Experiments.Runs;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class CouplingTests
{
    private const double Alpha = 2;
    private const double Beta = 0.5;

    private static readonly OdeSystem Interneuron = Systems.Example("wang-buzsaki");

    private static readonly OdeSystem StuartLandau = Systems.Of(
        "par a=2, b=0.5, d=0; wiener u, w; r=x^2+y^2; x'=x*(1-r)-y*(a-b*r)+sqrt(d)*u; y'=y*(1-r)+x*(a-b*r)+sqrt(d)*w; "
            + "init x=1; @ total=200, meth=euler"
    );

    [Theory]
    [InlineData("v_pre-v", 0, -0.41268, 0.87468)]
    [InlineData("s_pre*(esyn-v)", 0, -1.46589, 0.40807)]
    [InlineData("s_pre*(esyn-v)", 2, -0.57337, 0.71958)]
    [InlineData("s_pre*(esyn-v)", 8, 0.33876, -1.11074)]
    [InlineData("min(s_pre*(esyn-v),1e3)", 8, 0.33876, -1.11074)]
    [InlineData("-s_pre*v", 0, 4.88357, -2.12998)]
    public void The_interneuron_has_the_reference_slopes(string formula, double delay, double inPhase, double antiphase)
    {
        var coupling = new Coupling(1) { Formulas = [$"v: {formula}"], Delay = delay };
        double frequency = Expect.Shared.TheoriesOf(Interneuron).Cycle.Value.Frequency;
        CouplingFunction slope = new CouplingTheory(new(Problem.Of(Interneuron)), coupling, Expect.Shared)
            .Gamma(frequency)
            .Antisymmetric()
            .Derivative();
        Expect.Relative(inPhase, slope.At(0), 2e-4);
        Expect.Relative(antiphase, slope.At(Math.PI), 2e-4);
    }

    // On average the matrix acts as the complex number (k₁₁ + k₂₂)/2 + i (k₂₁ − k₁₂)/2.
    [Fact]
    public void A_Stuart_Landau_pair_with_a_matrix_and_a_delay_has_its_closed_form()
    {
        var coupling = new Coupling(1) { Formulas = ["x: 0.3*x_pre-1.1*y_pre", "y: 0.5*x_pre+0.9*y_pre"], Delay = 0.7 };
        CouplingFunction gamma = new CouplingTheory(new(Problem.Of(StuartLandau)), coupling, Expect.Shared).Gamma(
            Alpha - Beta
        );
        Assert.All(new[] { -2.5, 0, 1, 3 }, phase =>
        {
            Complex felt = new Complex(0.6, 0.8) * Complex.FromPolarCoordinates(1, -phase - ((Alpha - Beta) * 0.7));
            Assert.Equal(felt.Imaginary - (Beta * felt.Real), gamma.At(phase), 1e-5);
        });
    }

    // In phase, r² = 1 + Re f and Ω = α − β r² + Im f, with f = μ k e^(−iΩτ). This holds at any strength.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void It_locks_at_its_exact_frequency_as_does_one_node_with_an_edge_to_itself(int size)
    {
        static double Miss(double frequency)
        {
            Complex felt = 0.3 * new Complex(0.8, 0.6) * Complex.FromPolarCoordinates(1, -0.4 * frequency);
            return Alpha - (Beta * (1 + felt.Real)) + felt.Imaginary - frequency;
        }

        var coupling = new Coupling(0.3)
        {
            Formulas = ["x: 0.8*x_pre-0.6*y_pre", "y: 0.6*x_pre+0.8*y_pre"],
            Delay = 0.4,
        };
        var graph = new Graph(size, [new(0, size - 1)], directed: false);
        var run = new NetworkRun(
            new(Problem.Of(StuartLandau)) { Duration = 3000 },
            graph,
            [.. Enumerable.Repeat(Problem.Of(StuartLandau), size)],
            coupling,
            Expect.Shared
        );
        Expect.Relative(MathNet.Numerics.FindRoots.OfFunction(Miss, 0.5, 3), run.FrequencyMean, 3e-4);
        Assert.InRange(run.PeriodVariation!.Value, 0, 1e-3);
        Assert.Equal(1, run.Edges);
    }

    public static IEnumerable<object[]> WeakCases =>
        from kind in new[] { "synapse", "delay", "common noise" }
        from model in new[] { ModelKind.Full, ModelKind.Phase, ModelKind.Averaged }
        select new object[] { kind, model };

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(WeakCases))]
    public void At_weak_coupling_each_model_has_the_predicted_share_in_antiphase(string kind, ModelKind model)
    {
        string[] synapse = ["x: (2-x)/(1+exp(-4*y_pre))"];
        Coupling coupling = kind switch
        {
            "synapse" => new(0.008) { Formulas = synapse },
            "delay" => new(0.008) { Formulas = synapse, Delay = 2 },
            _ => new(0) { CommonNoise = new Dictionary<string, double> { ["x"] = 0.02 } },
        };
        var settings = new RunSettings(Problem.Of(StuartLandau.With("d", 0.002)))
        {
            Model = model,
            Paths = 128,
            Duration = 1200,
            CalibrationPaths = 128,
        };
        var prediction = new PairPrediction(settings, coupling, Expect.Shared);
        Assert.NotInRange(prediction.AntiphaseShare, 0.3, 0.7);
        Expect.Agrees(prediction.AntiphaseShare, new CoupledRun(settings, coupling, Expect.Shared).AntiphaseShare);
    }

    // g(φ) = (1 + β²) cos φ/2, and the density is the inverse of 2 D_e + 2 D_c (g(0) − g(φ)).
    [Fact]
    public void Common_noise_alone_gives_the_inverse_of_the_diffusion()
    {
        var settings = new RunSettings(Problem.Of(StuartLandau)) { Rhythm = new(Alpha - Beta, 0.001), Duration = 3e4 };
        var coupling = new Coupling(0) { CommonNoise = new Dictionary<string, double> { ["y"] = 0.01 } };
        var prediction = new PairPrediction(settings, coupling, Expect.Shared);
        const double swing = 0.01 * (1 + (Beta * Beta)) / 2;
        const double mean = 0.001 + swing;
        foreach (int cell in new[] { 0, 100, 128 })
        {
            double exact =
                Math.Sqrt((mean * mean) - (swing * swing))
                / Math.Tau
                / (mean - (swing * Math.Cos(AveragedEquation.CellCentre(cell))));
            Expect.Relative(exact, prediction.StationaryDensity[cell], 1e-4);
            Expect.Relative(exact, prediction.Density[cell], 1e-3);
        }
    }

    // The same noise drives both runs, and the formula differs from the default coupling only by rounding.
    [Theory]
    [InlineData(ModelKind.Full)]
    [InlineData(ModelKind.Jump)]
    [InlineData(ModelKind.Phase)]
    [InlineData(ModelKind.Averaged)]
    public void The_paper_s_coupling_as_a_formula_moves_the_neuron_s_phases_alike(ModelKind model)
    {
        var settings = new RunSettings(new Neuron(1.01, 1e-3, 0.02))
        {
            Model = model,
            Duration = 20,
            Paths = 32,
            Sensitivity = Sensitivity.Kinetic,
        };
        double[] Ends(Coupling coupling) =>
            [.. new CoupledRun(settings, coupling, Expect.Shared).Paths.Select(path => path[^1])];

        double[] ofDefault = Ends(new Coupling(0.1));
        Assert.InRange(
            Apart(ofDefault, Ends(new Coupling(0.1) { Formulas = ["y: y_pre-y"] })),
            0,
            0.2 * Apart(ofDefault, Ends(new Coupling(0)))
        );
    }

    [Theory]
    [InlineData(ModelKind.Jump, "y: x_pre-x", "has no x")]
    [InlineData(ModelKind.Phase, "y: sin(t)*y_pre", "depends on t")]
    [InlineData(ModelKind.Phase, "y: ln(y_pre)", "no finite value")]
    public void A_reduced_model_says_what_it_cannot_take(ModelKind model, string formula, string cause)
    {
        RunSettings settings = Expect.Paper with { Model = model, Rhythm = new(2.5, 0.01) };
        var error = Assert.Throws<NoAnswerException>(() =>
            new CoupledRun(settings, new Coupling(0.1) { Formulas = [formula] }, Expect.Shared)
        );
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    // Kuramoto's pair drifts at √(Δω² − 4μ²), and locks with sin φ = Δω/2μ.
    [Theory]
    [InlineData(0.6, 0.8, double.NaN)]
    [InlineData(2, 0, 0.9659258)]
    public void Rotors_may_turn_either_way_or_stand_still(double mu, double frequency, double order)
    {
        Problem rotor = Problem.Of(Systems.Of("par w=1; x'=w; @ fold=x"));
        var coupling = new Coupling(mu) { Formulas = ["x: sin(x_pre-x)"] };
        var run = new NetworkRun(
            new(rotor) { Duration = 2000 },
            Graph.AllToAll(2),
            [rotor, rotor.WithParameter("w", -1)],
            coupling,
            Expect.Shared
        );
        Assert.Equal([frequency, -frequency], run.Frequencies, (one, other) => Math.Abs(one - other) < 2e-3);
        Assert.Empty(run.Warnings);
        Assert.True(double.IsNaN(order) || Math.Abs(order - run.OrderMean) < 1e-5);
    }

    // In phase, Ω = 1 − μ tanh(2 sin Ωτ), which is 0.755965. Each formula is that same function of the two angles.
    [Theory]
    [InlineData("tanh(2*sin(x_pre-x))")]
    [InlineData("tanh(4*sin(x_pre/2-x/2)*cos(x_pre/2-x/2))")]
    [InlineData("tanh(2*sin(mod(3*x_pre-3*x,6*pi)/3))")]
    public void A_delayed_angle_is_not_interpolated_across_its_wrap(string formula)
    {
        double exact = MathNet.Numerics.FindRoots.OfFunction(
            frequency => 1 - (0.3 * Math.Tanh(2 * Math.Sin(0.8 * frequency))) - frequency,
            0.5,
            1
        );
        Problem rotor = Problem.Of(Systems.Of("x'=1; @ fold=x"));
        var run = new NetworkRun(
            new(rotor) { Duration = 400, Step = 0.1 },
            new Graph(1, [new(0, 0)], directed: true),
            [rotor],
            new Coupling(0.3) { Formulas = [$"x: {formula}"], Delay = 0.8 },
            Expect.Shared
        );
        Assert.Equal(exact, run.FrequencyMean, 1e-6);
    }

    // The max changes no value, but its kink keeps the coupling inside the kernel. The same noise drives all runs.
    [Fact]
    public void A_coupling_that_is_held_for_a_tick_agrees_with_one_inside_the_kernel()
    {
        OdeSystem system = OdeSystem.Of(new Neuron(1.01, 1e-3, 0.02));
        var settings = new RunSettings(Problem.Of(system))
        {
            Duration = 10,
            Paths = 32,
            Step = 1e-4,
        };
        (double[] Ends, int Tick) Run(double mu, string formula)
        {
            var trial = new CoupledTrial(settings, new Coupling(mu) { Formulas = [$"y: {formula}"] }, Expect.Shared);
            trial.Start()();
            return ([.. trial.Kept.Select(path => path[^1])], trial.Clock.Schedule.Tick);
        }

        (double[] held, int heldTick) = Run(0.1, "y_pre*(1-y)");
        (double[] inKernel, int kernelTick) = Run(0.1, "y_pre*max(1-y,-99)");
        Assert.True(heldTick > 1 && kernelTick == 1);
        Assert.InRange(Apart(held, inKernel), 0, 0.1 * Apart(held, Run(0, "y_pre").Ends));
    }

    [Fact]
    public void A_held_coupling_with_no_value_stops_the_run()
    {
        RunSettings settings = Expect.Paper with { Model = ModelKind.Jump, Paths = 3, Duration = 20 };
        var error = Assert.Throws<NoAnswerException>(() =>
            new CoupledRun(settings, new Coupling(0.01) { Formulas = ["y: sqrt(y_pre)"] }, Expect.Shared)
        );
        Assert.Contains("no finite value", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("sin(x_pre-x)", 2 * 3)]
    [InlineData("tanh(0.01*sin(x_pre-x))+sin(x_pre-x)/1e9", 3 * 3)]
    [InlineData("sin(30*x_pre-30*x)", 2 * 61)]
    public void The_averaged_model_sends_the_harmonics_that_it_needs(string formula, int signals)
    {
        var settings = new RunSettings(Problem.Of(Systems.Of("x'=1; @ fold=x"))) { Model = ModelKind.Averaged };
        var trial = new CoupledTrial(settings, new Coupling(0.01) { Formulas = [$"x: {formula}"] }, Expect.Shared);
        Assert.Equal(signals, trial.Ensemble.Coupling!.Plan.Signals.Length);
    }

    // Long before the next spike, the synapse has lowered v by μ e^(−(t − τ))/(1 − 0.002).
    [Fact]
    public void A_fast_synapse_that_only_the_coupling_reads_is_resolved()
    {
        OdeSystem cell = Systems.Of("v'=1.5-v; s'=-s/0.002; global 1 v-1 {v=0;s=s+500}").WithNoise("v", 1e-8);
        var coupling = new Coupling(-0.2) { Formulas = ["v: s_pre"], Delay = 0.3 };
        var run = new NetworkRun(
            new(Problem.Of(cell)) { Duration = 60 },
            new Graph(1, [new(0, 0)], true),
            [Problem.Of(cell)],
            coupling,
            Expect.Shared
        );
        Expect.Relative(Math.Tau / Math.Log((1.5 + (0.2 * Math.Exp(0.3) / 0.998)) / 0.5), run.FrequencyMean, 2e-3);
        Assert.InRange(run.PeriodVariation!.Value, 0, 0.005);
    }

    [Fact]
    public void A_pulse_of_a_few_cells_has_its_true_area_in_the_phase_model()
    {
        var coupling = new Coupling(1) { Formulas = ["x: 100*heav(cos(x_pre-1)-cos(0.002))"] };
        var theory = new CouplingTheory(new(Problem.Of(Systems.Of("x'=1; @ fold=x"))), coupling, Expect.Shared);
        Expect.Relative(0.4 / Math.Tau, theory.Gamma(1).At(2), 0.015);
    }

    [Fact]
    public void A_ring_s_local_order_tells_a_smooth_wave_from_disorder()
    {
        double[] phases = [.. Enumerable.Range(0, 200).Select(node => node < 100 ? 1 : Math.PI * node)];
        RingPoint[] points = [.. RingPattern.At(0, phases)];
        Assert.Equal(1, points[50].LocalOrder, 1e-12);
        Assert.Equal(1.0 / 11, points[150].LocalOrder, 1e-12);
    }

    private static double Apart(double[] one, double[] other) =>
        MathNet.Numerics.Statistics.Statistics.Median(
            one.Zip(other, (first, second) => Math.Abs(Angle.Signed(first - second)))
        );
}
