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
    private const double FastestCoupling = 1000;

    private readonly double[] order = new double[Sampling.Intervals + 1];
    private readonly RunningStatistics lateOrder = new();
    private readonly double[] phases;
    private readonly long[] spikeCounts;
    private readonly double[] lastSpikes;

    /// <summary>Runs the network.</summary>
    /// <param name="settings">Gives the model, stepper, sensitivity, step, duration and seed.</param>
    /// <param name="graph">The weights.</param>
    /// <param name="nodes">One problem at each node's own parameters. Neurons must share ε.</param>
    /// <param name="coupling">How the nodes feel each other.</param>
    /// <param name="runner">What runs it.</param>
    /// <param name="onSpike">Is handed the spikes in order of time. They are not kept.</param>
    /// <exception cref="NoAnswerException">
    /// A node has no reduced model of this kind, or a solution diverges.
    /// </exception>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("ApiDesign", "RS0026", Justification = "The types differ.")]
    public NetworkRun(
        RunSettings settings,
        Graph graph,
        IReadOnlyList<Problem> nodes,
        Coupling coupling,
        Runner runner,
        Action<Spike>? onSpike = null
    )
    {
        if (nodes.Count != graph.Size)
        {
            throw new ParameterException("neurons", $"must be as many as the {graph.Size} nodes, not {nodes.Count}.");
        }

        settings = runner.Resolve(settings with { Problem = nodes[0] });
        Problem first = settings.Problem;
        first.Portrait.RequireChosenCycle();
        var kinds = new NodeKinds(nodes, settings, runner);
        double rate = RateOf(graph, first.RangeOf(Limit.Mu).Check(coupling.Mu), first.Units);
        Cycle = settings.Model.HasStates() || kinds.Sensitivity != Sensitivity.Hybrid ? null : first.Cycle;

        // The graph's Laplacian has no eigenvalue beyond twice the largest strength.
        StepSchedule schedule = kinds
            .All.Select(kind => kind.Dynamics.ScheduleFor(2 * rate))
            .MinBy(own => (own.Step, own.Tick));
        Clock clock = Sampling.ClockFor(schedule, settings.Duration, first.Units);
        Seed seed = new Seed(settings.Seed).Child("network");
        Oscillator Member(int node)
        {
            Seed own = seed.Child(node);
            return new Oscillator(kinds.Of(nodes[node]).Dynamics, own, Math.Tau * own.Child("start").Uniform);
        }

        Drive drive = settings.Model.Model().Connect(coupling, first, graph, nodes.Select(kinds.Of));
        var network = new Network(graph.Size, Member, new Exchange(graph, drive), clock, runner.Parallel);
        Times = clock.SeriesTimes();
        phases = new double[graph.Size];
        spikeCounts = new long[graph.Size];
        lastSpikes = new double[graph.Size];
        Frequencies = Observe(network, clock, runner, onSpike);
        Diagnostics = [.. kinds.Warnings(schedule.Step, hasInput: rate > 0), .. CheckSilence(clock)];
    }

    /// <summary>
    /// Short for a network of the neurons' problems, with the <see cref="Coupling"/> of this strength.
    /// </summary>
    public NetworkRun(
        RunSettings settings,
        Graph graph,
        IReadOnlyList<Neuron> neurons,
        double mu,
        Runner runner,
        Action<Spike>? onSpike = null
    )
        : this(settings, graph, ProblemsOf(neurons, Problem.Of), new Coupling(mu), runner, onSpike) { }

    /// <summary>The cycle that the first node's phase model stands on, if it stands on one.</summary>
    public CycleKind? Cycle { get; }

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
    public IReadOnlyList<Warning> Diagnostics { get; }

    /// <summary>The text of each of the <see cref="Diagnostics"/>.</summary>
    public IReadOnlyList<string> Warnings => Diagnostics.Texts();

    /// <summary>Each node's unwrapped θ at the end.</summary>
    internal double[] Phases => phases;

    /// <summary>
    /// Short for a network of the systems' problems, with the <see cref="Coupling"/> of this strength.
    /// </summary>
    public static NetworkRun Of(
        RunSettings settings,
        Graph graph,
        IReadOnlyList<OdeSystem> systems,
        double mu,
        Runner runner,
        Action<Spike>? onSpike = null
    ) => new(settings, graph, ProblemsOf(systems, Problem.Of), new Coupling(mu), runner, onSpike);

    // Like nodes share one problem, as there may be millions.
    private static Problem[] ProblemsOf<T>(IReadOnlyList<T> nodes, Func<T, Problem> pose)
        where T : notnull
    {
        Dictionary<T, Problem> posed = nodes.Distinct().ToDictionary(node => node, pose);
        return [.. nodes.Select(node => posed[node])];
    }

    // The largest Σ_j |μ w_ij|.
    private static double RateOf(Graph graph, double mu, Units units)
    {
        double strength = Enumerable.Range(0, graph.Size).Max(graph.AbsoluteStrength);
        double rate = Math.Abs(mu) * strength;
        if (rate * units.Time > FastestCoupling)
        {
            throw new ParameterException(
                "mu",
                Invariant($"must be at most {FastestCoupling / units.Time / strength:G3} in size ")
                    + Invariant($"where a node's weights add up to {strength:G3}, but is {mu}.")
            );
        }

        return rate;
    }

    // Coupling may shrink an oscillation until it misses its levels, which no pilot of a free node can foresee.
    private IEnumerable<Warning> CheckSilence(Clock clock)
    {
        double settled = clock.TimeOf(clock.SamplesPerFifth());
        int silent = lastSpikes.Count(time => time <= settled);
        if (silent > 0)
        {
            int example = Array.FindIndex(lastSpikes, time => time <= settled);
            yield return new Warning(
                "silent_nodes",
                $"{silent} of {lastSpikes.Length} nodes, such as the one with index {example}, did not spike after the "
                    + "first fifth of the run, so their frequencies and phases mean little.",
                $"If they should, run for longer, or give {Means.Levels}."
            );
        }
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
                lastSpikes[spike.Index] = spike.Time;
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
