using SisrPhase.Cli.Input;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Experiments.Surveying;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Tests;

/// <summary>Users' systems for the tests.</summary>
internal static class Systems
{
    /// <summary>
    /// The paper's neuron in millivolts and other odd units, turned over, with its slow variable first.
    /// </summary>
    public const string TurnedNeuron = """
        par a=1.01, eps=1e-4, noise=0.01, k=250
        wiener w
        x=(5-v)/30
        y=(7-q)*1000
        q'=-0.001*(x+a)/k
        v'=-30*((x-x^3/3-y)/(eps*k)+sqrt(noise/(eps*k))*w)
        init v=0, q=7
        @ dt=0.0025, total=50000, meth=euler
        """;

    public const string LeakyIntegrator = """
        par drive=0.9, d=0.1
        wiener w
        v'=drive-v+sqrt(d)*w
        global 1 v-1 {v=0}
        @ dt=0.01, total=500, meth=euler
        """;

    public static NodeColumn[] NeuronColumns =>
        [NodeColumn.Of((Limit.A, Neuron.Paper.A)), NodeColumn.Of((Limit.Noise, Neuron.Paper.Noise))];

    public static NeuronDynamics Tuned(Neuron neuron, double? step = null) =>
        (NeuronDynamics)Problem.Of(neuron).DrivenDynamics(step);

    /// <summary>Paths from the initial values, stepped by the method that the system names.</summary>
    public static OdePopulation Block(this OdeSystem system, double step, int lanes) =>
        Pilot.Start(
            Enumerable.Repeat(new Subject(system, SpikeRule.WithoutLevels(0)), lanes),
            new PilotPlan(new Scheme((FixedStepper)Stepper.Of(system.Method), step), step, default)
        );

    public static OdeSystem Example(string name) => OdeSystem.Parse(Examples.Text(name), name);

    /// <summary>A semicolon and a space stand for a line end.</summary>
    public static OdeSystem Of(string text) =>
        OdeSystem.Parse(text.Replace("; ", "\n", StringComparison.Ordinal), "test.ode");

    public static double[] StartingRates(this OdeSystem system) => system.Drift(system.InitialState());

    /// <summary>A free run of the system's own duration.</summary>
    public static FreeRun Run(this OdeSystem system, int paths, double? step = null)
    {
        var settings = new RunSettings(system)
        {
            Paths = paths,
            Step = step,
            Duration = Expect.Shared.SurveyOf(system).Duration,
        };
        return new FreeRun(settings, Expect.Shared);
    }

    /// <summary>The states of its first path after each of so many steps, and at the start.</summary>
    public static double[][] Path(this OdeSystem system, double step, int steps)
    {
        OdePopulation path = system.Block(step, lanes: 1);
        List<double[]> states = [path.State(0, 0)];
        for (int taken = 0; taken < steps; taken++)
        {
            path.Advance(taken, 1);
            states.Add(path.State(0, 0));
        }

        return [.. states];
    }
}
