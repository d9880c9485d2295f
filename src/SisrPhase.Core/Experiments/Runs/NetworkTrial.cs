using MathNet.Numerics.Statistics;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Inputs;
using SisrPhase.Experiments.Models;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Runs;

/// <summary>A network's graph, coupling and node models, which are the same at any step and duration.</summary>
/// <param name="Connection">The graph, and how its nodes feel each other.</param>
/// <param name="Nodes">Each node's model.</param>
/// <param name="Kinds">The distinct ones.</param>
internal sealed record Wiring(Connection Connection, NodeModel[] Nodes, IReadOnlyList<NodeModel> Kinds)
{
    public Graph Graph => Connection.Graph;
}

/// <summary>Sets up a <see cref="NetworkRun"/>, and gathers its order parameter, phases and spikes.</summary>
internal sealed class NetworkTrial : Trial
{
    // The step may move R by OrderTolerance. A trend of R below SettledOrder is no transient to speak of.
    private const double OrderTolerance = 0.02;
    private const double SettledOrder = 0.005;

    // R leaves incoherence slowly and unevenly, so a change as large as this needs less proof.
    private const double LargeChangeOfOrder = 0.1;

    // Where R has fallen to this share of its random start, the coupling has shown that it repels.
    private const double RepelledShare = 0.25;

    // A smaller trend of the mean frequency, as a share of it, is no transient.
    private const double SettledFrequency = 0.003;

    // The step may move the intervals' CV by this much.
    private const double VariationTolerance = 0.002;

    // A link costs so many instructions in each exchange.
    private const double LinkWork = 5;

    // A network of ManyNodes or more shows the step's bias early. Its checks end after CheckedShare of the run, or
    // after CheckedUnits units of time if that is later.
    private const int ManyNodes = 1000;
    private const double CheckedShare = 0.125;
    private const double CheckedUnits = 20;

    private readonly Wiring wiring;
    private readonly EdgeCoupling edges;
    private readonly Action<Spike>? onSpike;
    private readonly double[] meanPhase = new double[Sampling.Intervals + 1];

    // Each node's θ at the start of the run, and halfway through it.
    private double[] startPhases = [];
    private double[] middlePhases = [];

    public NetworkTrial(RunSettings settings, Wiring wiring, Runner runner, Action<Spike>? onSpike)
        : base(settings, settings.Model.Model(), runner)
    {
        this.wiring = wiring;
        this.onSpike = onSpike;
        Dynamics = wiring.Kinds[0].Dynamics;
        edges = wiring.Connection.EdgesOf(wiring.Kinds[0], Settings.Model.HasStates());
        StepSchedule schedule = wiring
            .Kinds.Select(kind => kind.ScheduleUnder(wiring.Connection.Pull))
            .MinBy(own => (own.Step, own.Tick));
        Clock = Sampling.ClockFor(schedule.Scaled(settings.StepFactor), settings.Duration, Problem.Units);
        (Phases, SpikeCounts, LastSpikes) = (new double[Size], new long[Size], new double[Size]);
    }

    public override Clock Clock { get; }

    public override double Work =>
        Dynamics.Work(Clock, Size) + (LinkWork * edges.LinksVisited(wiring.Graph) * Clock.Steps / Clock.Schedule.Tick);

    public override Need Need => CheckTransient() is null ? Need.None : Need.Must;

    /// <summary>R at each time of the series.</summary>
    public double[] Order { get; } = new double[Sampling.Intervals + 1];

    /// <summary>R at each sample of the last fifth.</summary>
    public RunningStatistics LateOrder { get; } = new();

    /// <summary>Each node's unwrapped θ at the end.</summary>
    public double[] Phases { get; }

    public double[] Frequencies { get; private set; } = [];

    public long[] SpikeCounts { get; }

    public double[] LastSpikes { get; }

    /// <summary>The intervals of all nodes that begin after the first fifth.</summary>
    public RunningStatistics Intervals { get; } = new();

    /// <summary>Their CV. Its error is that of one node's, since the nodes may fire together.</summary>
    public Estimate? Variation =>
        Intervals.Count > 1 && Intervals.StandardDeviation / Intervals.Mean is var variation
            ? new Estimate(variation, variation * Math.Sqrt((double)Size / Intervals.Count))
            : null;

    /// <summary>At every second time of the series, if the graph is a ring.</summary>
    public List<RingPoint> Ring { get; } = [];

    /// <summary>Its spikes, if it was to keep them and they were not too many.</summary>
    public SpikeStore? Store { get; init; }

    private int Size => wiring.Graph.Size;

    // Without coupling, R only shows how the phases happen to lie.
    private bool IsCoupled => wiring.Connection is { Pull: > 0 } or { CommonNoise.Length: > 0 };

    // The last point of the series that a check of the step reaches.
    private int LastChecked
    {
        get
        {
            double share =
                Size < ManyNodes ? 1 : Math.Max(CheckedShare, CheckedUnits * Problem.Units.Time / Settings.Duration);
            return (int)Math.Ceiling(Math.Min(share, 1) * Sampling.Intervals);
        }
    }

    public override Action Start() => Run;

    /// <summary>Why the run does not show a lasting state, or null.</summary>
    public Warning? CheckTransient()
    {
        Warning Transient(string sign) =>
            new(
                WarningCode.Transient,
                $"The transient has not died: {sign}.",
                $"Run for longer to see the lasting state."
            );
        Warning Moving(string what, Trend trend) =>
            Transient(
                Invariant($"{what} still changed by {trend.Change.Value:G2} over the last three fifths of the run")
            );

        if (
            OrderTrend(Sampling.Intervals) is { } order
            && (order.IsBeyond(SettledOrder) || order.IsLikelyBeyond(LargeChangeOfOrder))
        )
        {
            return Moving("the order parameter", order);
        }

        Trend frequency = FrequencyTrend(Sampling.Intervals);
        if (frequency.IsBeyond(SettledFrequency * Math.Abs(frequency.Mean.Value)))
        {
            return Moving("the mean frequency", frequency);
        }

        bool mayYetSynchronise = IsCoupled && LateOrder.Mean > RepelledShare * Order[0];
        return mayYetSynchronise && StartingPhases.AreStillFading(startPhases, middlePhases, Phases)
            ? Transient("the nodes' phases still lie much as they did at their random start")
            : null;
    }

    protected override IEnumerable<ConvergenceMetric> ReadMetrics() =>
        [
            ConvergenceMetric.Relative("the mean frequency", FrequencyTrend(LastChecked).Mean, Settings.StepTolerance),
            new("the order parameter", OrderTrend(LastChecked)?.Mean, OrderTolerance),
            new("the CV", LastChecked == Sampling.Intervals ? Variation : null, VariationTolerance),
        ];

    private Trend? OrderTrend(int lastPoint) => IsCoupled ? new Trend(Order[1..(lastPoint + 1)]) : null;

    private Trend FrequencyTrend(int lastPoint) =>
        new([
            .. meanPhase
                .Zip(meanPhase.Skip(1), (one, next) => (next - one) * Sampling.Intervals / Clock.Duration)
                .Take(lastPoint),
        ]);

    private void Run()
    {
        using var network = new Network(Build(), Clock, Runner.Parallel);
        long settled = Clock.SamplesPerFifth();
        double settledTime = Clock.TimeOf(settled);
        long last = Settings.IsCheck ? Clock.Samples / Sampling.Intervals * LastChecked : Clock.Samples;
        double[] settledPhases = [];
        for (long sample = 0; sample <= last; sample++)
        {
            foreach (Spike spike in network.AdvanceTo(Clock.StepOf(sample)))
            {
                if (LastSpikes[spike.Index] > settledTime)
                {
                    Intervals.Push(spike.Time - LastSpikes[spike.Index]);
                }

                SpikeCounts[spike.Index]++;
                LastSpikes[spike.Index] = spike.Time;
                Store?.Add(spike);
                onSpike?.Invoke(spike);
            }

            ReadOrder(network, sample);
            if (sample == settled)
            {
                settledPhases = [.. Phases];
            }

            Runner.Report(Label("network"), (double)sample / last);
        }

        double span = Clock.Duration - settledTime;
        Frequencies = [.. Phases.Zip(settledPhases, (end, start) => (end - start) / span)];
    }

    private SignalExchange Build()
    {
        Seed seed = new Seed(Settings.Seed).Child("network");
        Oscillator Member(int node)
        {
            Seed own = seed.Child(node);
            double phase = Math.Tau * own.Child("start").Uniform;
            return Levels.Fit(node, wiring.Nodes[node].Oscillator(own, phase, seed.Child("common")));
        }

        ICoupledBlock BlockOf(int[] nodes) => ICoupledBlock.Of([.. nodes.Select(Member)], Clock);
        int[][] blocks = [.. Enumerable.Range(0, Size).Chunk(LaneRows.Width)];
        return new SignalExchange(Runner.Map("nodes", blocks, BlockOf), wiring.Graph, edges, Clock);
    }

    private void ReadOrder(Network network, long sample)
    {
        int? point = Clock.SeriesPoint(sample);
        if (point is null && !Clock.InLastFifth(sample))
        {
            return;
        }

        double now = network.Read(Phases);
        if (point is { } at)
        {
            (Order[at], meanPhase[at]) = (now, Phases.Average());
            startPhases = at == 0 ? [.. Phases] : startPhases;
            middlePhases = at == Sampling.Intervals / 2 ? [.. Phases] : middlePhases;
            bool isDrawn = wiring.Graph.Reach is not null && int.IsEvenInteger(at) && !Settings.IsCheck;
            Ring.AddRange(isDrawn ? RingPattern.At(Clock.TimeOf(sample), Phases) : []);
        }

        if (Clock.InLastFifth(sample))
        {
            LateOrder.Push(now);
        }
    }
}
