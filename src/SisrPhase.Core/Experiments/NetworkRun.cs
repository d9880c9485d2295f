using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>Neurons on a graph, from independent uniform phases. dy_i/dt gains μ Σ_j w_ij (y_j − y_i).</summary>
/// <remarks>A run is one realisation, so it has no standard errors.</remarks>
public sealed class NetworkRun
{
    // The step shrinks with μ Σ_j w_ij. Beyond this, the coupling is as fast as x, and y is no slow variable.
    private const double StrongestPull = 1000;

    private readonly double[] order = new double[Sampling.Intervals + 1];
    private readonly RunningStatistics lateOrder = new();
    private readonly double[] phases;
    private readonly long[] spikeCounts;

    /// <summary>Runs the network.</summary>
    /// <param name="settings">Gives the model, sensitivity, step, duration and seed.</param>
    /// <param name="graph">The weights.</param>
    /// <param name="neurons">One for each node. They must share ε.</param>
    /// <param name="mu">The strength of the coupling.</param>
    /// <param name="runner">What runs it.</param>
    /// <param name="onSpike">Is handed the spikes in order of time. They are not kept.</param>
    /// <exception cref="NoAnswerException">A node has no reduced model of this kind, or y runs away.</exception>
    public NetworkRun(
        RunSettings settings,
        Graph graph,
        IReadOnlyList<Neuron> neurons,
        double mu,
        Runner runner,
        Action<Spike>? onSpike = null
    )
        : this(settings with { Equations = null }, graph, Alike(neurons), mu, runner, onSpike) { }

    /// <summary>Runs a network of a user's system, whose nodes may differ in their parameters.</summary>
    /// <exception cref="NoAnswerException">
    /// A node has no reduced model of this kind, or a solution diverges.
    /// </exception>
    public static NetworkRun Of(
        RunSettings settings,
        Graph graph,
        IReadOnlyList<OdeSystem> systems,
        double mu,
        Runner runner,
        Action<Spike>? onSpike = null
    ) => new(settings, graph, Alike(systems), mu, runner, onSpike);

    private NetworkRun(
        RunSettings given,
        Graph graph,
        IReadOnlyList<ISystem> nodes,
        double mu,
        Runner runner,
        Action<Spike>? onSpike
    )
    {
        if (nodes.Count != graph.Size)
        {
            throw new ParameterException("neurons", $"must be as many as the {graph.Size} nodes, not {nodes.Count}.");
        }

        RunSettings settings = given.For(nodes[0]);
        var kinds = new NodeKinds(nodes, settings, runner);
        Units units = runner.UnitsOf(settings);
        double pull = PullOf(graph, Limit.Mu.For(nodes[0]).Check(mu), units);

        // The graph's Laplacian has no eigenvalue beyond twice the largest strength.
        StepSchedule schedule = kinds
            .All.Select(kind => kind.Dynamics.ScheduleFor(2 * pull))
            .MinBy(own => (own.Step, own.Tick));
        Clock clock = Sampling.ClockFor(schedule, settings.Duration, units);
        IEnumerable<string?> ofStep = kinds.All.Select(kind =>
            kind.Dynamics.DoubtAbout(schedule.Step, hasInput: pull > 0)
        );
        Warnings = [.. ofStep.OfType<string>().Take(1).Append(kinds.Warning).OfType<string>()];

        Seed seed = new Seed(settings.Seed).Child("network");
        Oscillator Member(int node)
        {
            Seed own = seed.Child(node);
            return new Oscillator(kinds.Of(nodes[node]).Dynamics, own, Math.Tau * own.Child("start").Uniform);
        }

        Exchange exchange = settings.Model.Model().Connect(graph, mu, nodes.Select(kinds.Of), units);
        var network = new Network(graph.Size, Member, exchange, clock, runner.Threads, runner.Cancellation);
        Times = clock.SeriesTimes();
        phases = new double[graph.Size];
        spikeCounts = new long[graph.Size];
        Frequencies = Observe(network, clock, runner, onSpike);
    }

    /// <summary>The times of the series.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>R = |⟨e^(iθ)⟩| at each of the times.</summary>
    public IReadOnlyList<double> Order => order;

    /// <summary>The mean of R over the last fifth of the run.</summary>
    public double OrderMean => lateOrder.Mean;

    /// <summary>Its standard deviation over that time.</summary>
    public double OrderDeviation => lateOrder.StandardDeviation;

    /// <summary>Each node's mean dθ/dt after the first fifth of the run.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>Their mean.</summary>
    public double FrequencyMean => ArrayStatistics.Mean([.. Frequencies]);

    /// <summary>Their standard deviation.</summary>
    public double FrequencyDeviation => ArrayStatistics.PopulationStandardDeviation([.. Frequencies]);

    /// <summary>Each node's θ at the end, from 0 to 2π.</summary>
    public IReadOnlyList<double> FinalPhases => field ??= [.. phases.Select(Angle.Positive)];

    /// <summary>Each node's number of spikes.</summary>
    public IReadOnlyList<long> SpikeCounts => spikeCounts;

    /// <summary>Why the step is too long or a model out of its range, each at the first node where it is.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Each node's unwrapped θ at the end.</summary>
    internal double[] Phases => phases;

    private static IReadOnlyList<ISystem> Alike(IReadOnlyList<Neuron> neurons) =>
        neurons.All(neuron => neuron.Epsilon == neurons[0].Epsilon)
            ? neurons
            : throw new ParameterException("eps", "must be the same for all nodes.");

    private static IReadOnlyList<ISystem> Alike(IReadOnlyList<OdeSystem> systems) =>
        systems.All(system =>
            system.Model == systems[0].Model && system.IsSinglePrecision == systems[0].IsSinglePrecision
        )
            ? systems
            : throw new ParameterException("systems", "must all be made from one system, by changing its parameters.");

    // The largest Σ_j |μ w_ij|.
    private static double PullOf(Graph graph, double mu, Units units)
    {
        double strength = Enumerable.Range(0, graph.Size).Max(graph.AbsoluteStrength);
        double pull = Math.Abs(mu) * strength;
        if (pull * units.Time > StrongestPull)
        {
            throw new ParameterException(
                "mu",
                Invariant($"must be at most {StrongestPull / units.Time / strength:G3} in size ")
                    + Invariant($"where a node's weights add up to {strength:G3}, but is {mu}.")
            );
        }

        return pull;
    }

    // Returns the frequencies.
    private double[] Observe(Network network, Clock clock, Runner runner, Action<Spike>? onSpike)
    {
        long settled = clock.SamplesPerFifth();
        double[] settledPhases = [];
        for (long sample = 0; sample <= clock.Samples; sample++)
        {
            foreach (Spike spike in network.AdvanceTo(clock.StepOf(sample)))
            {
                spikeCounts[spike.Index]++;
                onSpike?.Invoke(spike);
            }

            ReadOrder(network, clock, sample);
            if (sample == settled)
            {
                settledPhases = [.. phases];
            }

            runner.Report("network", (double)sample / clock.Samples);
        }

        double span = clock.Duration - clock.TimeOf(settled);
        return [.. phases.Zip(settledPhases, (last, first) => (last - first) / span)];
    }

    private void ReadOrder(Network network, Clock clock, long sample)
    {
        int? point = clock.SeriesPoint(sample);
        if (point is null && !clock.InLastFifth(sample))
        {
            return;
        }

        double now = network.Read(phases);
        if (point is { } at)
        {
            order[at] = now;
        }

        if (clock.InLastFifth(sample))
        {
            lateOrder.Push(now);
        }
    }
}
