using System.Text.RegularExpressions;
using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Tests;

/// <summary>The examples of docs/library.md.</summary>
public class LibraryExampleTests
{
    [Fact]
    public void Theory_matches_simulation()
    {
        var runner = new Runner();
        Problem problem = Problem.Of(new Neuron(a: 0.9, epsilon: 1e-4, noise: 0.02));

        // Two theories: the paper's hybrid cycle with its critical detuning, and the kinetic frequency.
        Theories theories = runner.TheoriesOf(problem);
        double criticalDetuning = theories.Profile(Sensitivity.Hybrid).Value.Forcing().Maximum().Value;
        double predicted = theories.Kinetic.Value.Frequency;

        // A simulation to hold them against.
        var settings = new RunSettings(problem)
        {
            Stepper = Stepper.Euler,
            Paths = 32,
            Duration = 50,
        };
        Estimate measured = new FreeRun(settings, runner).Frequency!.Value;
        Console.WriteLine($"Δc = {criticalDetuning}, ω = {predicted}, simulated {measured}");

        Expect.Agrees(predicted, measured);
    }

    [Fact]
    public void A_theory_answers_or_says_why_not()
    {
        Problem silent = Problem.Of(new Neuron(a: 1.5, epsilon: 1e-4, noise: 0.01));
        Answer<KineticTheory> kinetic = new Runner().TheoriesOf(silent).Kinetic;
        Console.WriteLine(kinetic.OrNull is { } theory ? $"ω = {theory.Frequency}" : kinetic.Reason);

        var run = new FreeRun(new RunSettings(silent) { Paths = 8, Duration = 10 }, new Runner());
        foreach (Warning warning in run.Diagnostics)
        {
            Console.WriteLine($"{warning.Code}: {warning.Message} {warning.Remedy}");
        }

        Assert.Equal("no_spikes", Assert.Single(run.Diagnostics).Code);
        Assert.Contains("rests at its fixed point", kinetic.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_table_of_Z_predicts_its_own_run()
    {
        // Z = 1 − cos θ, at the centres of 100 equal cells.
        double[] z = [.. Enumerable.Range(0, 100).Select(cell => 1 - Math.Cos(Math.Tau * (cell + 0.5) / 100))];
        var model = new PhaseModel(new Estimate(3, 0), new Estimate(0.001, 0), PhaseProfile.OfTable(z));

        var force = new PeriodicForce(mu: 0.05, frequency: 2.99);
        ForcingPrediction locking = ForcingPrediction.Of(model, force);
        var settings = new RunSettings(Problem.Of(model)) { Paths = 64, Duration = 1000 };
        var forced = new ForcedRun(settings, force, new Runner());
        Console.WriteLine($"vector strength: {locking.VectorStrength} against {forced.VectorStrength}");

        // The prediction is of first order in μ/ω.
        Expect.Agrees(locking.VectorStrength!.Value, forced.VectorStrength, 0.05 / 3);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Predictions_match_the_averaged_model()
    {
        var runner = new Runner();
        var settings = new RunSettings(Problem.Of(Neuron.Paper))
        {
            Model = ModelKind.Averaged,
            Sensitivity = Sensitivity.Kinetic,
            Duration = 2000,
        };

        ForcingPrediction locking = ForcingPrediction.AtDetuning(settings, mu: 0.05, detuning: 2, runner);
        var forced = new ForcedRun(settings, locking.Force, runner);
        Console.WriteLine($"drift: {locking.Drift} against {forced.Drift}");

        var coupling = new Coupling(mu: 0.05);
        var synchrony = new PairPrediction(settings, coupling, runner);
        var pairs = new CoupledRun(settings, coupling, runner);
        Console.WriteLine($"antiphase: {synchrony.AntiphaseShare} against {pairs.AntiphaseShare}");

        Expect.Agrees(locking.Drift!.Value, forced.Drift);
        Expect.Agrees(synchrony.AntiphaseShare, pairs.AntiphaseShare);
    }

    [Fact]
    public void Paths_are_recorded()
    {
        var settings = new RunSettings(Problem.Of(Neuron.Paper)) { Model = ModelKind.Jump, Paths = 100 };
        var log = new PathLog(sampledPaths: 2, samples: 1000);
        var trains = new SpikeTrains(settings.Paths);
        var run = new FreeRun(settings, new Runner(), [log, trains]);

        PathPoint last = log.Points[^1];
        double peak = trains.Spectrum().MaxBy(line => line.Power.Value).Frequency;
        Console.WriteLine($"{log.Spikes.Count} spikes; y = {last.State![1]} at t = {last.Time}; peak at ω = {peak}");

        Assert.Equal(run.Spikes, log.Spikes.Count);
        Assert.Equal((1, settings.Duration), (last.Path, last.Time));
        Assert.Equal(run.Frequency!.Value.Value, peak, Math.Tau / settings.Duration);
    }

    [Fact]
    public void A_network_is_run()
    {
        var graph = new Graph(size: 3, [new Edge(0, 1), new Edge(1, 2, Weight: 0.5f)], directed: false);
        Problem usual = Problem.Of(Neuron.Paper);
        Problem[] nodes = [usual, usual, usual.WithParameter("noise", 0.03)];
        var settings = new RunSettings(usual) { Model = ModelKind.Jump };
        List<Spike> spikes = [];
        var network = new NetworkRun(settings, graph, nodes, new Coupling(mu: 0.05), new Runner(), spikes.Add);
        Console.WriteLine($"R = {network.OrderMean}, frequencies {string.Join(", ", network.Frequencies)}");

        Assert.NotEmpty(spikes);
        Assert.Equal(network.SpikeCounts.Sum(), spikes.Count);
        Assert.Equal(network.Frequencies.Max(), network.Frequencies[2]);
        Assert.Throws<ParameterException>(() => new NetworkRun(settings, graph, nodes[..2], new(0.05), new Runner()));
        Assert.Throws<ParameterException>(() => new Graph(size: 2, [new Edge(0, 2)], directed: false));
    }

    [Fact]
    public void Small_runs_share_a_batch()
    {
        var batch = new Batch(new Runner());
        RunSettings At(double noise) => new(Problem.Of(new Neuron(1.01, 1e-4, noise))) { Paths = 8, Duration = 50 };
        Lazy<FreeRun> quiet = batch.Free(At(0.01));
        Lazy<FreeRun> noisy = batch.Free(At(0.02));
        Console.WriteLine($"{quiet.Value.Frequency} and {noisy.Value.Frequency}");

        Assert.NotEqual(quiet.Value.Frequency, noisy.Value.Frequency);
        Assert.Equal(new FreeRun(At(0.02), new Runner()).Frequency, noisy.Value.Frequency);
    }

    [Fact]
    public void A_system_from_text_takes_the_same_theories_and_runs()
    {
        const string text = """
            par a=1.05, eps=1e-3, noise=0.03
            wiener w
            x'=(abs(x+1)-abs(x-1)-x-y)/eps+sqrt(noise/eps)*w
            y'=x+a
            @ meth=euler, dt=5e-5, total=200
            """;
        var runner = new Runner();
        Problem problem = runner.Resolve(Problem.Of(OdeSystem.Parse(text).With("noise", 0.04)));
        Console.WriteLine($"Spikes pass {problem.Levels?.Threshold}; a weak force is {problem.Scales.Force}.");

        double predicted = runner.TheoriesOf(problem).Kinetic.Value.Frequency;
        var run = new FreeRun(new RunSettings(problem) { Paths = 32 }, runner);
        Console.WriteLine($"ω = {predicted}, simulated {run.Frequency} with dt = {run.Step}");

        Expect.Agrees(predicted, run.Frequency);
    }

    [Fact]
    public void The_docs_show_the_code_that_runs_above()
    {
        static string Flat(string code) => string.Join('\n', code.Split('\n').Select(line => line.Trim()));
        string source = File.ReadAllText(Path.Combine(Tool.Root, "tests", "SisrPhase.Tests", "LibraryExampleTests.cs"));
        string page = File.ReadAllText(Path.Combine(Tool.Root, "docs", "library.md"));
        MatchCollection examples = Regex.Matches(page, "```csharp\n(.*?)```", RegexOptions.Singleline);
        Assert.Equal(9, examples.Count);
        Assert.All(examples, shown =>
            Assert.Contains(Flat(shown.Groups[1].Value), Flat(source), StringComparison.Ordinal)
        );
    }
}
