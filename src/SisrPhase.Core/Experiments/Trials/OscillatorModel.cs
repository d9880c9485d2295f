using SisrPhase.Experiments.Inputs;
using SisrPhase.Experiments.Models;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Trials;

/// <summary>
/// All that the experiments know of a model. The defaults are those of one with an x and a y, whose input adds to
/// dy/dt. To add a model, derive from this and list it in <see cref="OscillatorModels"/>.
/// </summary>
internal abstract class OscillatorModel
{
    /// <summary>A node's share of its block.</summary>
    public virtual double BytesPerNode => 900;

    /// <summary>The tables of each distinct node.</summary>
    public virtual double BytesPerKind => 1e3;

    /// <summary>Its dynamics under an input to y, or a kick.</summary>
    public abstract Dynamics Build(RunSettings settings, Runner runner);

    /// <summary>Its dynamics with no input at all.</summary>
    public virtual Dynamics BuildFree(RunSettings settings, Runner runner, bool readsStates) => Build(settings, runner);

    /// <summary>Its dynamics under a force, and how that force acts on it.</summary>
    public virtual (Dynamics, Drive) BuildDriven(RunSettings settings, PeriodicForce force, Runner runner) =>
        (Build(settings, runner), force.Drive());

    /// <summary>The distinct nodes of a network, which differ only in their systems.</summary>
    public virtual NodeModel[] BuildNodes(IReadOnlyList<RunSettings> kinds, Connection connection, Runner runner) =>
        NodeTheories.Build(
            kinds,
            (kind, theories) => Coupled(BuildNode(kind, theories, runner), kind, theories, connection, runner),
            runner
        );

    /// <summary>The node with this coupling, and with any warning that the coupling is too strong for it.</summary>
    public abstract NodeModel Coupled(
        NodeModel node,
        RunSettings settings,
        Theories theories,
        Connection connection,
        Runner runner
    );

    /// <summary>One of them, from its own theories.</summary>
    public abstract NodeModel BuildNode(RunSettings settings, Theories theories, Runner runner);

    /// <summary>
    /// The rate that <see cref="Dynamics.ScheduleFor"/> must resolve under a force of this frequency.
    /// </summary>
    public virtual double ForcingRate(double frequency) => frequency;

    /// <summary>
    /// The ω_e and D_e that it takes as input, whose errors its results inherit. Null if it takes none.
    /// </summary>
    public virtual Rhythm? AssumedRhythm(RunSettings settings, Runner runner) => null;

    /// <summary>Where the theory behind it is out of its range.</summary>
    public virtual IReadOnlyList<Warning> Warnings(RunSettings settings, Runner runner) => [];

    /// <summary>Why it may not follow this force.</summary>
    public virtual IEnumerable<Warning> ForceWarnings(RunSettings settings, PeriodicForce force, Runner runner) => [];

    /// <summary>A node that sends only its slow variable, and holds its input for a tick.</summary>
    protected static NodeModel ThroughSlowVariable(NodeModel node, double[] parameters, Connection connection) =>
        node with
        {
            Coupling = new SlowVariableCoupling(
                connection.Terms,
                parameters,
                [.. connection.CommonNoise.Select(noise => Math.Sqrt(noise.Intensity))]
            ),
            Rate = connection.Size.Rate,
        };
}
