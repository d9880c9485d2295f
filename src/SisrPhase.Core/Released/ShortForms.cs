using System.ComponentModel;
using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

// Earlier releases took a bare μ, or neurons in place of problems.
public sealed partial class Batch
{
    /// <summary>
    /// Short for planning a run under the <see cref="PeriodicForce"/> of this strength and frequency.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Lazy<ForcedRun> Forced(RunSettings settings, double mu, double frequency) =>
        Forced(settings, new PeriodicForce(mu, frequency));

    /// <summary>Short for planning a run with the <see cref="Coupling"/> of this strength.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Lazy<CoupledRun> Coupled(RunSettings settings, double mu) => Coupled(settings, new Coupling(mu));
}

public sealed partial class CoupledRun
{
    /// <summary>Short for a run with the <see cref="Coupling"/> of this strength.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CoupledRun(RunSettings settings, double mu, Runner runner)
        : this(settings, new Coupling(mu), runner) { }
}

public sealed partial class ForcedRun
{
    /// <summary>Short for a run under the <see cref="PeriodicForce"/> of this strength and frequency.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ForcedRun(RunSettings settings, double mu, double frequency, Runner runner)
        : this(settings, new PeriodicForce(mu, frequency), runner) { }
}

public sealed partial class ForcingPrediction
{
    /// <summary>Short for the prediction for the force of this strength and frequency.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static ForcingPrediction AtFrequency(RunSettings settings, double mu, double frequency, Runner runner) =>
        Of(settings, new PeriodicForce(mu, frequency), runner);
}

public sealed partial class NetworkRun
{
    /// <summary>
    /// Short for a network of the neurons' problems, with the <see cref="Coupling"/> of this strength.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public NetworkRun(
        RunSettings settings,
        Graph graph,
        IReadOnlyList<Neuron> neurons,
        double mu,
        Runner runner,
        Action<Spike>? onSpike = null
    )
        : this(settings, graph, ProblemsOf(neurons, Problem.Of), new Coupling(mu), runner, onSpike) { }

    /// <summary>
    /// Short for a network of the systems' problems, with the <see cref="Coupling"/> of this strength.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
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
}

public sealed partial class PairPrediction
{
    /// <summary>Short for the prediction for the <see cref="Coupling"/> of this strength.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public PairPrediction(RunSettings settings, double mu, Runner runner)
        : this(settings, new Coupling(mu), runner) { }
}
