using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Inputs;
using SisrPhase.Experiments.Models;
using SisrPhase.Experiments.Runs;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>Oscillators on a graph, from independent uniform phases.</summary>
/// <remarks>A run is one realisation. Its errors come from its own course in time, if it is long enough.</remarks>
public sealed partial class NetworkRun
{
    // The step shrinks with μ Σ_j w_ij. Beyond this, the coupling is as fast as x, and y is no slow variable.
    private const double FastestCoupling = 1000;

    private readonly NetworkTrial trial;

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
        Problem[] distinct = [.. nodes.Distinct()];
        var connection = new Connection(coupling, [first, .. distinct.Skip(1)], graph);
        var kinds = new NodeKinds(distinct, connection, settings, runner);
        RequireSlowCoupling(connection, kinds.All[0].Rate, first.Units);
        Edges = connection.Graph.Edges;
        Cycle = settings.Model.HasStates() || kinds.Sensitivity != Sensitivity.Hybrid ? null : first.Cycle;

        var wiring = new Wiring(connection, [.. nodes.Select(kinds.Of)], kinds.All);
        trial = Run(connection.Posed(settings), wiring, runner, onSpike);
        Diagnostics = WarningLists.Found([
            .. connection.Warnings,
            .. kinds.Warnings(trial.Clock.Schedule.Step, hasInput: connection.Pull > 0),
            trial.Bias?.Warning,
            trial.CheckDuration(),
            .. trial.Levels.Warnings,
            .. trial.HasRotors ? [] : CheckSilence(trial.Clock, trial.LastSpikes),
        ]);
    }

    /// <summary>The cycle that the first node's phase model stands on, if it stands on one.</summary>
    public CycleKind? Cycle { get; }

    /// <summary>The first node's spike levels, if the coupling has moved its cycle off the free system's.</summary>
    public (double Rearm, double Threshold)? MovedLevels => trial.Levels.Moved;

    /// <summary>The times of the series.</summary>
    public IReadOnlyList<double> Times => trial.Clock.SeriesTimes();

    /// <summary>How long it ran, which <see cref="RunSettings.MayExtend"/> lets be more than was asked.</summary>
    public double Duration => trial.Settings.Duration;

    /// <summary>
    /// R = |⟨e^(iθ)⟩| at each of the times. Unless the nodes are phases or even rotors, θ grows evenly from each spike
    /// of a node to its next.
    /// </summary>
    public IReadOnlyList<double> Order => trial.Order;

    /// <summary>The mean of R over the last fifth of the run.</summary>
    public double OrderMean => trial.OrderFrom(fifth: 5).Mean;

    /// <summary>Its standard error. Null if the run is too short to show that it lasts.</summary>
    public double? OrderError => trial.IsDelayOutlasted ? trial.Settling.OrderError : null;

    /// <summary>The standard deviation of R over that fifth.</summary>
    public double OrderDeviation => trial.OrderFrom(fifth: 5).StandardDeviation;

    /// <summary>Each node's mean dθ/dt after the first fifth of the run, with less weight at both ends.</summary>
    public IReadOnlyList<double> Frequencies => trial.Frequencies;

    /// <summary>Their mean.</summary>
    public double FrequencyMean => ArrayStatistics.Mean([.. Frequencies]);

    /// <summary>The standard error of that mean. Null if the run is too short to show that it lasts.</summary>
    public double? FrequencyError => trial.IsDelayOutlasted ? trial.Settling.FrequencyError : null;

    /// <summary>The standard deviation of the nodes' frequencies.</summary>
    public double FrequencyDeviation => ArrayStatistics.PopulationStandardDeviation([.. Frequencies]);

    /// <summary>Each node's θ at the end, from 0 to 2π.</summary>
    public IReadOnlyList<double> FinalPhases => field ??= [.. Phases.Select(Angle.Positive)];

    /// <summary>Each node's number of spikes.</summary>
    public IReadOnlyList<long> SpikeCounts => trial.SpikeCounts;

    /// <summary>
    /// The CV of all nodes' intervals together, after the first fifth of the run. Null with fewer than two.
    /// </summary>
    public double? PeriodVariation => trial.Variation?.Value;

    /// <summary>The edges that act. Those from a node to itself do only under a formula or a delay.</summary>
    public long Edges { get; }

    /// <summary>
    /// The phases and local order of a <see cref="Graph.Ring"/> over time. Empty for any other graph.
    /// </summary>
    public IReadOnlyList<RingPoint> Ring => trial.Ring;

    /// <summary>Why the step is too long or a model out of its range, each at the first node where it is.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; }

    /// <summary>Each node's unwrapped θ at the end.</summary>
    internal double[] Phases => trial.Phases;

    private static void RequireSlowCoupling(Connection connection, double rate, Units units)
    {
        double most = FastestCoupling / units.Time / connection.Strength / rate;
        if (Math.Abs(connection.Coupling.Mu) > most)
        {
            throw new ParameterException(
                "mu",
                Invariant($"must be at most {most:G3} in size where a node's weights add up to ")
                    + Invariant($"{connection.Strength:G3}, but is {connection.Coupling.Mu}.")
            );
        }
    }

    private static IEnumerable<Warning> CheckSilence(Clock clock, double[] lastSpikes)
    {
        double settled = clock.TimeOf(clock.SamplesPerFifth());
        int silent = lastSpikes.Count(time => time <= settled);
        if (silent > 0)
        {
            int example = Array.FindIndex(lastSpikes, time => time <= settled);
            yield return new Warning(
                WarningCode.SilentNodes,
                $"{silent} of {lastSpikes.Length} nodes, such as the one with index {example}, did not spike after the "
                    + "first fifth of the run, so their frequencies and phases mean little.",
                $"If they should, run for longer, or give {SettingNames.Levels}."
            );
        }
    }

    // A run that checks itself may be discarded, so its spikes are handed on only once it stands.
    private static NetworkTrial Run(RunSettings settings, Wiring wiring, Runner runner, Action<Spike>? onSpike)
    {
        bool mustWait = onSpike is not null && (settings.MeasuresStepBias || settings.MayLastLonger);
        NetworkTrial Plan(RunSettings own) =>
            new(own, wiring, runner, mustWait ? null : onSpike) { Store = mustWait && !own.IsCheck ? new() : null };

        NetworkTrial done = SelfCheck.Run(settings, Plan);
        if (done.Store?.Spikes is { } spikes)
        {
            foreach (Spike spike in spikes)
            {
                onSpike!(spike);
            }
        }
        else if (mustWait)
        {
            new NetworkTrial(done.Settings, wiring, runner, onSpike).Start()();
        }

        return done;
    }
}
