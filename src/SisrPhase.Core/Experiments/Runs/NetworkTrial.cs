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
    // Nodes without noise have a CV of 0, which the step's jitter would exceed by any share.
    private static readonly Tolerance VariationTolerance = Tolerance.Variation with { Size = 0.01 };

    // In instructions: a link in each exchange, and the exchange itself.
    private const double LinkWork = 5;
    private const double ExchangeWork = 1e4;

    // R is read at most so many times between two points of the series, which bounds its memory.
    private const int MostReadings = 128;

    // A run of fewer periods has too few spikes to tell the phases.
    private const double FewestPeriods = 5;

    // A network of ManyNodes or more shows the step's bias early. Its checks end after CheckedShare of the run, or
    // after CheckedUnits units of time if that is later.
    private const int ManyNodes = 1000;
    private const double CheckedShare = 0.125;
    private const double CheckedUnits = 20;

    private readonly Wiring wiring;
    private readonly EdgeCoupling edges;
    private readonly Action<Spike>? onSpike;
    private readonly double[] meanPhase = new double[Sampling.Intervals + 1];

    private readonly int readingsPerPoint;
    private readonly RunningStatistics lateIntervals = new();

    // R at each reading.
    private double[] readings;

    // Each node's advance in θ and the time that it took, both summed with the weights of a trend's mean.
    private readonly double[] advances;
    private double weightedTime;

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
        advances = new double[Size];
        readingsPerPoint = (int)Math.Min(Clock.Samples / Sampling.Intervals, MostReadings);
        readings = new double[(readingsPerPoint * Sampling.Intervals) + 1];
    }

    public override Clock Clock { get; }

    public override double Work
    {
        get
        {
            double ofExchange = ExchangeWork + (LinkWork * edges.LinksVisited(wiring.Graph));
            return Dynamics.Work(Clock, Size) + (ofExchange * Clock.Steps / Clock.Schedule.Tick);
        }
    }

    public override Need Need => IsDelayOutlasted ? Settling.Need : (CanOutlastDelay() ? Need.Must : Need.None);

    /// <summary>Once it has run, whether it shows a lasting state.</summary>
    public NetworkSettling Settling => field ??= new NetworkSettling(this);

    /// <summary>R at each time of the series.</summary>
    public double[] Order => field ??= [.. readings.Where((_, reading) => reading % readingsPerPoint == 0)];

    /// <summary>
    /// Whether a coupling, a common noise or a drive could order the phases. A t that only dates events is no drive.
    /// </summary>
    public bool MayOrder =>
        wiring.Connection is { Pull: > 0 } or { CommonNoise.Length: > 0 }
        || (Problem.DependsOnTime && Array.TrueForAll(Problem.Survey.Dependencies.Paces, pace => pace == 0));

    /// <summary>Whether all nodes are angles that turn evenly, and so have a phase without any spike.</summary>
    public bool HasRotors => wiring.Kinds.All(kind => kind.Dynamics.Reader is RotorReader);

    /// <summary>Until the longest delay has passed, nodes feel only each other's starting states.</summary>
    public bool IsDelayOutlasted => LongestDelay <= Clock.Duration / 5;

    /// <summary>Each node's unwrapped θ at the end.</summary>
    public double[] Phases { get; }

    public double[] Frequencies => field ??= [.. advances.Select(advance => advance / weightedTime)];

    public long[] SpikeCounts { get; }

    public double[] LastSpikes { get; }

    /// <summary>The intervals of all nodes that begin after the first fifth.</summary>
    public RunningStatistics Intervals { get; } = new();

    /// <summary>Their CV. Its error is that of one node's, since the nodes may fire together.</summary>
    public Estimate? Variation => VariationOf(Intervals);

    /// <summary>The CV against that of the last two fifths. A transient that R hides may dominate it.</summary>
    public Check VariationChange =>
        VariationOf(lateIntervals) is { } late && Variation is { Value: var whole }
            ? new Check(late with { Value = whole - late.Value }, VariationTolerance.ForOneCause(late))
            : default;

    /// <summary>At every second time of the series, if the graph is a ring.</summary>
    public List<RingPoint> Ring { get; } = [];

    /// <summary>Its spikes, if it was to keep them and they were not too many.</summary>
    public SpikeStore? Store { get; init; }

    private int Size => wiring.Graph.Size;

    private double LongestDelay =>
        wiring.Connection.Pull > 0 ? edges.DelaysOfLinks(wiring.Graph)?.DefaultIfEmpty().Max() ?? edges.Delay : 0;

    // A phase that is read from the state of a noisy or driven node is not uniform, and would show order where none is.
    private bool ReadsSpikes =>
        Settings.Model.HasStates()
        && !HasRotors
        && Clock.Duration >= FewestPeriods * Units.PerPeriod * Problem.Units.Time;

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
    public Warning? CheckDuration() =>
        IsDelayOutlasted
            ? Settling.Warning
            : new Warning(
                WarningCode.ShortRun,
                Invariant(
                    $"The delay of {LongestDelay:G4} is over a fifth of the run. Until it has passed, nodes feel "
                ) + "only each other's starting states, so the order parameter and the frequencies may yet change.",
                $"Run for many times the delay."
            );

    /// <summary>R at every reading from the start of one fifth of the run on. The last fifth is 5.</summary>
    public RunningStatistics OrderFrom(int fifth) => new(readings.Skip(1 + (readings.Length / 5 * (fifth - 1))));

    public Trend OrderTrend(int lastPoint) =>
        new([.. readings.Skip(1).Chunk(readingsPerPoint).Take(lastPoint).Select(some => some.Average())]);

    public Trend FrequencyTrend(int lastPoint)
    {
        // The points lie on whole steps, so only what is left of the mean advance is put on an even grid.
        double[] times = Clock.SeriesTimes();
        double mean = (meanPhase[lastPoint] - meanPhase[0]) / Math.Max(times[lastPoint], Clock.Schedule.Step);
        double Lead(int point) => meanPhase[point] - (mean * times[point]);
        double Between(int point) => mean + ((Lead(point + 1) - Lead(point)) * Sampling.Intervals / Clock.Duration);
        return new([.. Enumerable.Range(0, lastPoint).Select(Between)]);
    }

    protected override IEnumerable<ConvergenceMetric> ReadMetrics() =>
        [
            new("the mean frequency", FrequencyTrend(LastChecked).Mean, Tolerance.Frequency),
            new("the order parameter", MayOrder ? OrderTrend(LastChecked).Mean : null, Tolerance.Order),
            new("the CV", LastChecked == Sampling.Intervals ? Variation : null, VariationTolerance),
        ];

    private static double StartingPhase(Seed ofNode) => Math.Tau * ofNode.Child("start").Uniform;

    private Estimate? VariationOf(RunningStatistics intervals) =>
        intervals.Count > 1 && intervals.StandardDeviation / intervals.Mean is var variation
            ? new Estimate(variation, variation * Math.Sqrt((double)Size / intervals.Count))
            : null;

    private bool CanOutlastDelay()
    {
        double work = Work * 5 * LongestDelay / Clock.Duration;
        double bytes = History.BytesFor(edges.Plan.Signals, Size, LongestDelay / Clock.Schedule.TickLength);
        return work <= Budget.ForLongerRun(Need.Must) && bytes <= History.MostBytes;
    }

    private void Run()
    {
        using var network = new Network(Build(), Clock, Runner.Parallel);
        int lastPoint = Settings.IsCheck ? LastChecked : Sampling.Intervals;
        long last = Clock.Samples / Sampling.Intervals * lastPoint;
        SpikeOrder? ofSpikes = ReadsSpikes ? NewSpikeOrder(lastPoint) : null;
        double[] phases = new double[Size];
        for (long sample = 0, reading = 0; sample <= last; sample++)
        {
            Count(network.AdvanceTo(Clock.StepOf(sample), isLast: sample == last && ofSpikes is null), ofSpikes);
            int? point = Clock.SeriesPoint(sample);
            bool isReading = ofSpikes is null && sample == (Int128)reading * Clock.Samples / (readings.Length - 1);
            double order = isReading || point is not null ? network.Read(phases) : 0;
            if (isReading)
            {
                readings[reading++] = order;
            }

            if (point is not null)
            {
                KeepPhases(sample, point.Value, phases);
            }

            Runner.Report(Label("network"), (double)sample / last);
        }

        if (ofSpikes is not null)
        {
            AwaitNextSpikes(network, last, ofSpikes);
            readings = ofSpikes.Order();
        }
    }

    // A node's phase at the end is known at its next spike. So the network runs on, for at most a fifth as long.
    private void AwaitNextSpikes(Network network, long last, SpikeOrder ofSpikes)
    {
        long sample = last;
        while (sample < last + (last / 5) && ofSpikes.IsWaiting)
        {
            Count(network.AdvanceTo(Clock.StepOf(++sample), isLast: false), ofSpikes);
        }

        Count(network.AdvanceTo(Clock.StepOf(sample), isLast: true), ofSpikes);
    }

    private Seed SeedOfNetwork() => new Seed(Settings.Seed).Child("network");

    private SignalExchange Build()
    {
        Seed seed = SeedOfNetwork();
        Oscillator Member(int node)
        {
            Seed own = seed.Child(node);
            return Levels.Fit(node, wiring.Nodes[node].Oscillator(own, StartingPhase(own), seed.Child("common")));
        }

        ICoupledBlock BlockOf(int[] nodes) => ICoupledBlock.Of([.. nodes.Select(Member)], Clock);
        int[][] blocks = [.. Enumerable.Range(0, Size).Chunk(LaneRows.Width)];
        return new SignalExchange(Runner.Map("nodes", blocks, BlockOf), wiring.Graph, edges, Clock);
    }

    private SpikeOrder NewSpikeOrder(int lastPoint)
    {
        Seed seed = SeedOfNetwork();
        double SpikeBefore(NodeModel node, int index) =>
            node.Dynamics.Reader is SpikePhaseReader reader
                ? -reader.InitialConditionAt(StartingPhase(seed.Child(index)))?.SinceSpike ?? double.NaN
                : double.NaN;

        double spacing = Clock.Duration / (readings.Length - 1);
        return new SpikeOrder([.. wiring.Nodes.Select(SpikeBefore)], spacing, readingsPerPoint * lastPoint);
    }

    private void Count(List<Spike> spikes, SpikeOrder? ofSpikes)
    {
        double settled = Clock.TimeOf(Clock.SamplesPerFifth());
        foreach (Spike spike in spikes)
        {
            ofSpikes?.Add(spike);
            if (spike.Time > Clock.Duration)
            {
                continue;
            }

            if (LastSpikes[spike.Index] > settled)
            {
                Intervals.Push(spike.Time - LastSpikes[spike.Index]);
            }

            if (LastSpikes[spike.Index] > 3 * settled)
            {
                lateIntervals.Push(spike.Time - LastSpikes[spike.Index]);
            }

            SpikeCounts[spike.Index]++;
            LastSpikes[spike.Index] = spike.Time;
            Store?.Add(spike);
            onSpike?.Invoke(spike);
        }
    }

    private void KeepPhases(long sample, int point, double[] phases)
    {
        const int settled = Sampling.Intervals / 5;
        double weight = Trend.Taper((point - 0.5 - settled) / (Sampling.Intervals - settled));
        for (int node = 0; node < Size; node++)
        {
            advances[node] += weight * (phases[node] - Phases[node]);
        }

        long before = Math.Max(sample - (Clock.Samples / Sampling.Intervals), 0);
        weightedTime += weight * (Clock.StepOf(sample) - Clock.StepOf(before)) * Clock.Schedule.Step;
        phases.CopyTo(Phases, 0);
        meanPhase[point] = phases.Average();
        bool isDrawn = wiring.Graph.Reach is not null && int.IsEvenInteger(point) && !Settings.IsCheck;
        Ring.AddRange(isDrawn ? RingPattern.At(Clock.TimeOf(sample), phases) : []);
    }
}
