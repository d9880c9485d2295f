using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// One node of a network: its dynamics, why it is doubtful, and what an averaged coupling needs of it.
/// </summary>
internal sealed record NodeModel(Dynamics Dynamics, IEnumerable<string?> Warnings, FourierModes? FourierModes = null);

/// <summary>
/// All that the experiments know of a model. The defaults are those of one with an x and a y, whose input adds to
/// dy/dt. To add a model, derive from this and name the class in <see cref="ModelKind"/>.
/// </summary>
internal abstract class OscillatorModel
{
    public abstract string Title { get; }

    public virtual bool HasStates => true;

    public virtual bool HasStepCheck => false;

    /// <summary>A node's share of its block.</summary>
    public virtual double BytesPerNode => 900;

    /// <summary>The tables of each distinct node.</summary>
    public virtual double BytesPerKind => 1e3;

    /// <summary>Its dynamics under an input to y, or a kick.</summary>
    public abstract Dynamics Build(RunSettings settings, Runner runner);

    /// <summary>Its dynamics with no input at all.</summary>
    public virtual Dynamics BuildFree(RunSettings settings, Runner runner, bool readsStates) => Build(settings, runner);

    /// <summary>Its dynamics under its own <see cref="Forcing"/> or <see cref="Coupling"/>.</summary>
    public virtual Dynamics BuildDriven(RunSettings settings, Runner runner) => Build(settings, runner);

    /// <summary>The distinct nodes of a network, which differ only in their systems.</summary>
    public virtual NodeModel[] BuildNodes(IReadOnlyList<RunSettings> kinds, Runner runner) =>
        NodeTheories.Build(kinds, runner);

    /// <summary>One of them, from its own theories.</summary>
    public abstract NodeModel BuildNode(RunSettings settings, Theories theories, Runner runner);

    public virtual Drive Forcing(RunSettings settings, double mu, double frequency, Runner runner) =>
        Drive.Forcing(mu, frequency);

    public virtual Drive Coupling(RunSettings settings, double mu, Runner runner) =>
        Drive.Pairs(mu, runner.UnitsOf(settings));

    public virtual Exchange Connect(Graph graph, double mu, IEnumerable<NodeModel> nodes, Units units) =>
        new Exchange<Diffusive>(graph, (float)mu, default, units.Furthest);

    /// <summary>The rate that <see cref="Dynamics.ScheduleFor"/> must resolve under a force of this frequency.</summary>
    public virtual double ForcingRate(double frequency) => frequency;

    /// <summary>The ω_e and D_e that the settings give, or else the model's own.</summary>
    public Answer<Rhythm> RhythmOf(RunSettings settings, Runner runner) =>
        settings.Rhythm is { } given ? new(given) : OwnRhythm(settings, runner);

    /// <summary>
    /// The ω_e and D_e that it takes as input, whose errors its results inherit. Null if it takes none.
    /// </summary>
    public virtual Rhythm? AssumedRhythm(RunSettings settings, Runner runner) => null;

    /// <summary>Where the theory behind it is out of its range.</summary>
    public virtual IReadOnlyList<string> Warnings(RunSettings settings, Runner runner) => [];

    /// <summary>What else is doubtful in a run that reports phases, under an input of this strength.</summary>
    public virtual IEnumerable<string?> InputWarnings(RunSettings settings, double strength, Runner runner) =>
        [runner.TheoriesOf(settings.System).Frame.OrNull?.Doubt];

    /// <summary>Why it cannot follow a force of this frequency, or null.</summary>
    public virtual string? DoubtAboutForce(RunSettings settings, double frequency, Runner runner) => null;

    protected abstract Answer<Rhythm> OwnRhythm(RunSettings settings, Runner runner);
}
