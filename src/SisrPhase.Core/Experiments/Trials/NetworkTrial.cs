using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>A network's graph, coupling and node models, which are the same at any step and duration.</summary>
/// <param name="Graph">The weights.</param>
/// <param name="Nodes">Each node's problem.</param>
/// <param name="Kinds">Their models.</param>
/// <param name="Coupling">How they feel each other.</param>
/// <param name="Rate">The largest Σ_j |μ w_ij|.</param>
internal sealed record Wiring(
    Graph Graph,
    IReadOnlyList<Problem> Nodes,
    NodeKinds Kinds,
    Coupling Coupling,
    double Rate
);

/// <summary>Sets up a <see cref="NetworkRun"/>, and gathers its order parameter, phases and spikes.</summary>
internal sealed class NetworkTrial : Trial
{
    // The step may move R by the first. A smaller trend of R than the second is no transient to speak of.
    private const double OrderTolerance = 0.02;
    private const double SettledOrder = 0.005;

    // Nor is a smaller trend of the mean frequency, as a share of it.
    private const double SettledFrequency = 0.003;

    // An edge costs so many instructions in each tick.
    private const double EdgeWork = 10;

    private readonly Wiring wiring;
    private readonly Action<Spike>? onSpike;
    private readonly double[] meanPhase = new double[Sampling.Intervals + 1];

    public NetworkTrial(RunSettings settings, Wiring wiring, Runner runner, Action<Spike>? onSpike)
        : base(settings, runner)
    {
        this.wiring = wiring;
        this.onSpike = onSpike;
        Dynamics = wiring.Kinds.All[0].Dynamics;

        // The graph's Laplacian has no eigenvalue beyond twice the largest strength.
        StepSchedule schedule = wiring
            .Kinds.All.Select(kind => kind.Dynamics.ScheduleFor(2 * wiring.Rate))
            .MinBy(own => (own.Step, own.Tick));
        Clock = Sampling.ClockFor(schedule.Scaled(settings.StepFactor), settings.Duration, Problem.Units);
        (Phases, SpikeCounts, LastSpikes) = (new double[Size], new long[Size], new double[Size]);
    }

    public override Clock Clock { get; }

    public override double Work =>
        Dynamics.Work(Clock, Size) + (EdgeWork * wiring.Graph.Edges * Clock.Steps / Clock.Schedule.Tick);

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

    /// <summary>Its spikes, if it was to keep them and they were not too many.</summary>
    public SpikeStore? Store { get; init; }

    private int Size => wiring.Graph.Size;

    // Without coupling, R only shows how the phases happen to lie.
    private Trend? OrderTrend => wiring.Rate > 0 ? new Trend(Order[1..]) : null;

    private Trend FrequencyTrend =>
        new([.. meanPhase.Zip(meanPhase.Skip(1), (one, next) => (next - one) * Sampling.Intervals / Clock.Duration)]);

    public override Action Start() => Run;

    /// <summary>Why the run does not show a lasting state, or null.</summary>
    public Warning? CheckTransient()
    {
        Warning Moving(string what, Trend trend) =>
            new(
                "transient",
                Invariant($"The transient has not died: {what} still changed by ")
                    + Invariant($"{trend.Change.Value:G2} over the last three fifths of the run."),
                $"Run for longer to see the lasting state."
            );

        if (OrderTrend is { } order && order.IsBeyond(SettledOrder))
        {
            return Moving("the order parameter", order);
        }

        Trend frequency = FrequencyTrend;
        return frequency.IsBeyond(SettledFrequency * Math.Abs(frequency.Mean.Value))
            ? Moving("the mean frequency", frequency)
            : null;
    }

    protected override IEnumerable<Gauge> ReadGauges() =>
        [
            Gauge.Relative("the mean frequency", FrequencyTrend.Mean, Settings.StepTolerance),
            new("the order parameter", OrderTrend?.Mean, OrderTolerance),
        ];

    private void Run()
    {
        Network network = Build();
        long settled = Clock.SamplesPerFifth();
        double[] settledPhases = [];
        for (long sample = 0; sample <= Clock.Samples; sample++)
        {
            foreach (Spike spike in network.AdvanceTo(Clock.StepOf(sample)))
            {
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

            Runner.Report(Label("network"), (double)sample / Clock.Samples);
        }

        double span = Clock.Duration - Clock.TimeOf(settled);
        Frequencies = [.. Phases.Zip(settledPhases, (last, first) => (last - first) / span)];
    }

    private Network Build()
    {
        Seed seed = new Seed(Settings.Seed).Child("network");
        Oscillator Member(int node)
        {
            Seed own = seed.Child(node);
            return new Oscillator(
                wiring.Kinds.Of(wiring.Nodes[node]).Dynamics,
                own,
                Math.Tau * own.Child("start").Uniform
            );
        }

        Drive drive = Model.Connect(wiring.Coupling, Problem, wiring.Graph, wiring.Nodes.Select(wiring.Kinds.Of));
        return new Network(Size, Member, new Exchange(wiring.Graph, drive), Clock, Runner.Parallel);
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
        }

        if (Clock.InLastFifth(sample))
        {
            LateOrder.Push(now);
        }
    }
}
