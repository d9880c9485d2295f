using CsCheck;
using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Experiments.Inputs;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class NetworkRunTests
{
    private static readonly Runner Shared = new();
    private static readonly Neuron Noisier = new(1.01, 1e-4, 0.012);

    public static TheoryData<ModelKind> AllModels => [.. Enum.GetValues<ModelKind>()];

    [Theory]
    [InlineData(ModelKind.Full, null)]
    [InlineData(ModelKind.Jump, null)]
    [InlineData(ModelKind.Phase, Sensitivity.Hybrid)]
    [InlineData(ModelKind.Phase, Sensitivity.Kinetic)]
    [InlineData(ModelKind.Averaged, Sensitivity.Hybrid)]
    [InlineData(ModelKind.Averaged, Sensitivity.Kinetic)]
    [Trait("Category", "Slow")]
    public void Identical_pairs_agree_with_the_coupled_experiment(ModelKind model, Sensitivity? sensitivity)
    {
        int pairs = model == ModelKind.Full ? 512 : 4096;
        RunSettings settings = Settings(model, 40) with { Paths = pairs, Sensitivity = sensitivity };
        NetworkRun network = Pairs(settings, pairs, Neuron.Paper, 0.1);
        double[] near =
        [
            .. network
                .Phases.Chunk(2)
                .Select(pair => Math.Abs(Angle.Signed(pair[0] - pair[1])) < Math.PI / 4 ? 1.0 : 0),
        ];
        double share =
            new CoupledRun(settings, 0.1, Shared).Density.Skip(12).Take(8).Sum(bin => bin.Value)
            * Math.Tau
            / CoupledRun.Bins;

        // A time average varies no more than a snapshot. Uncoupled pairs would give 1/4.
        double error = Math.Sqrt(2 * share * (1 - share) / pairs);
        Assert.InRange(near.Mean() - share, -4 * error, 4 * error);
        Assert.True(share - (4 * error) > 0.25);
    }

    [Theory]
    [MemberData(nameof(AllModels))]
    public void Unlike_pairs_keep_their_own_frequencies_until_coupling_locks_them(ModelKind model)
    {
        double[] Gaps(double mu) =>
            [.. Pairs(Settings(model, 100), 32, Noisier, mu).Frequencies.Chunk(2).Select(pair => pair[1] - pair[0])];
        double natural =
            Shared.TheoriesOf(Noisier).Kinetic.Value.Frequency
            - Shared.TheoriesOf(Neuron.Paper).Kinetic.Value.Frequency;
        (double[] free, double[] locked) = (Gaps(0), Gaps(0.5));
        Assert.InRange(Math.Abs(free.Mean() - natural), 0, 4 * free.StandardDeviation() / Math.Sqrt(free.Length));

        // Half of the gap is a drift of 2 rad in this run.
        Assert.InRange(Math.Abs(locked.Median()), 0, natural / 2);
    }

    [Theory]
    [MemberData(nameof(AllModels))]
    public void All_to_all_is_the_complete_graph(ModelKind model)
    {
        const int size = 70;
        var complete = new Graph(
            size,
            from i in Enumerable.Range(0, size)
            from j in Enumerable.Range(0, i)
            select new Edge(i, j, 1f / (size - 1)),
            directed: false
        );
        double[] Phases(Graph graph, double mu) =>
            new NetworkRun(Settings(model, 0.5), graph, Mixed(size), mu, Shared).Phases;
        double Distance(double[] other) => Phases(complete, 0.5).Zip(other, (one, two) => Math.Abs(one - two)).Median();
        Assert.InRange(Distance(Phases(Graph.AllToAll(size), 0.5)), 0, 1e-4);
        Assert.True(Distance(Phases(Graph.AllToAll(size), 0)) > 1e-2);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(ModelKind.Full, true, 0.2)]
    [InlineData(ModelKind.Jump, false, 1)]
    [InlineData(ModelKind.Phase, true, 0.3)]
    [InlineData(ModelKind.Averaged, false, 1)]
    public void Threads_change_nothing(ModelKind model, bool allToAll, double duration)
    {
        int size = model is ModelKind.Full or ModelKind.Averaged ? 2001 : 13_001;
        Graph graph = allToAll ? Graph.AllToAll(size) : Graph.Random(size, 6, seed: 1);
        (double[] Numbers, List<Spike> Spikes) Run(int threads)
        {
            List<Spike> spikes = [];
            var run = new NetworkRun(
                Settings(model, duration),
                graph,
                Mixed(size),
                0.05,
                new Runner(threads),
                spikes.Add
            );
            return ([.. run.Phases, .. run.Order], spikes);
        }

        var (one, three) = (Run(1), Run(3));
        Assert.Equal(one.Numbers, three.Numbers);
        Assert.Equal(one.Spikes, three.Spikes);
        Assert.NotEmpty(one.Spikes);
        Assert.Equal(one.Spikes.OrderBy(spike => spike.Time), one.Spikes);
    }

    [Theory]
    [MemberData(nameof(AllModels))]
    public void A_negative_weight_is_a_negative_mu(ModelKind model)
    {
        double[] Phases(float weight, double mu) =>
            new NetworkRun(
                Settings(model, 5),
                new Graph(2, [new Edge(0, 1, weight)], directed: false),
                Mixed(2),
                mu,
                Shared
            ).Phases;
        Assert.Equal(Phases(1, -0.1), Phases(-1, 0.1));
        Assert.NotEqual(Phases(1, 0.1), Phases(-1, 0.1));
    }

    [Fact]
    public void Spikes_that_are_reported_late_are_still_in_order()
    {
        List<Spike> spikes = [];
        var neuron = new Neuron(1.2, 0.03, 0.3);
        _ = new NetworkRun(
            new RunSettings(neuron) { Duration = 30 },
            Graph.AllToAll(64),
            [.. Enumerable.Repeat(neuron, 64)],
            0.05,
            Shared,
            spikes.Add
        );
        Assert.NotEmpty(spikes);
        Assert.Equal(spikes.OrderBy(spike => spike.Time), spikes);
    }

    [Fact]
    public void A_directed_edge_moves_only_its_target()
    {
        double[] Phases(double mu) =>
            new NetworkRun(
                Settings(ModelKind.Jump, 20),
                new Graph(2, [new Edge(0, 1)], directed: true),
                Mixed(2),
                mu,
                Shared
            ).Phases;
        Assert.Equal(Phases(0)[0], Phases(0.2)[0]);
        Assert.NotEqual(Phases(0)[1], Phases(0.2)[1]);
    }

    [Fact]
    public void The_averaged_interaction_is_the_mean_over_a_cycle_of_the_unaveraged_one()
    {
        const int cells = 4096;
        PhaseProfile own = Shared.TheoriesOf(Neuron.Paper).Profile(Sensitivity.Kinetic).Value;
        PhaseProfile other = Shared.TheoriesOf(new Neuron(0.9, 1e-4, 0.03)).Profile(Sensitivity.Kinetic).Value;
        CouplingTerms difference = CouplingTerms.Diffusive(0);
        AveragedCoupling CouplingOf(PhaseProfile profile) =>
            new CouplingOnCycle(
                difference,
                new PhaseModel(new(1, 0), null, "y", new() { ["y"] = profile }),
                ["y"],
                [],
                [],
                []
            ).Averaged();
        AveragedCoupling[] couplings = AveragedCoupling.Truncated([CouplingOf(own), CouplingOf(other)]);
        Dynamics still = new PhaseDynamics(frequency: 0, diffusion: 0, 0, profile: null, step: null, 1);
        var clock = new Clock(new(1), 1, 1);
        double EffectAt(double lead)
        {
            Oscillator[] pair =
            [
                new(still, default, 1 + lead) { Coupling = couplings[0] },
                new(still, default, 1) { Coupling = couplings[1] },
            ];
            var edges = new EdgeCoupling(couplings[0].Plan, Parameters: [], Mu: 1, Delay: 0);
            var exchange = new SignalExchange([ICoupledBlock.Of(pair, clock)], Graph.AllToAll(2), edges, clock);
            using var thread = new WorkerPool(1, 1);
            exchange.AdvanceTo(1, thread, default);
            return exchange.Blocks[0].Phase(0, 0) - pair[0].Phase;
        }

        for (int shift = 0; shift < cells; shift += 128)
        {
            double mean = Enumerable
                .Range(0, cells)
                .Average(i =>
                    own.Sensitivity[(i + shift) % cells] * (other.Waveform[i] - own.Waveform[(i + shift) % cells])
                );
            Assert.Equal(mean, EffectAt(Math.Tau * shift / cells), 1e-3);
        }
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(0.0031)]
    [InlineData(0.0107)]
    [InlineData(0.05)]
    public void Interpolated_wells_give_the_solved_rhythm(double noise)
    {
        var neuron = new Neuron(1.01, 1e-4, noise);
        var interpolated = KineticTheory
            .Solve(new NeuronWells(neuron, _ => new(NodeTheories.InterpolatedWells(noise, Shared))))
            .Value;
        Assert.Equal(1, interpolated.Frequency / Shared.TheoriesOf(neuron).Kinetic.Value.Frequency, 1e-4);
        Assert.Equal(1, interpolated.Diffusion / Shared.TheoriesOf(neuron).Kinetic.Value.Diffusion, 1e-2);
    }

    [Fact]
    public void A_run_reports_progress_and_can_be_cancelled()
    {
        using var stop = new CancellationTokenSource();
        void StopOnceItMoves(string label, double share)
        {
            if (label == "network" && share > 0)
            {
                stop.Cancel();
            }
        }

        var runner = new Runner(2, StopOnceItMoves, stop.Token);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new NetworkRun(Settings(ModelKind.Full, 1e6), Graph.AllToAll(2), Mixed(2), 0.05, runner)
        );
    }

    private static RunSettings Settings(ModelKind model, double duration) =>
        new(Neuron.Paper)
        {
            Model = model,
            Duration = duration,
            Step = model == ModelKind.Full ? 2e-5 : null,
        };

    private static Neuron[] Mixed(int size) =>
        [.. Enumerable.Range(0, size).Select(i => i % 3 == 0 ? Noisier : Neuron.Paper)];

    private static NetworkRun Pairs(RunSettings settings, int pairs, Neuron second, double mu) =>
        new(
            settings,
            new Graph(2 * pairs, Enumerable.Range(0, pairs).Select(i => new Edge(2 * i, (2 * i) + 1)), directed: false),
            [.. Enumerable.Range(0, 2 * pairs).Select(i => i % 2 == 0 ? Neuron.Paper : second)],
            mu,
            Shared
        );
}
