using System.Text.Json.Nodes;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static SisrPhase.Cli.Input.SystemOptions;

namespace SisrPhase.Cli.Input;

/// <summary>The problem that the options pose. Nothing after this asks whether it came from a file.</summary>
internal abstract class SystemInput(Settings settings)
{
    public Problem Problem => field ??= PoseWithEarlierChoices();

    /// <summary>
    /// Whether the keys that say what was chosen come last. Scripts count on the places of a sweep's earlier columns.
    /// </summary>
    public virtual bool ListsChoicesLast => false;

    public virtual Stepper DefaultStepper => Stepper.Euler;

    /// <summary>About the equations themselves.</summary>
    public virtual IEnumerable<Warning> Warnings => [];

    /// <summary>
    /// About the config, and not about any result. A sweep gives them once, and keeps them out of its rows.
    /// </summary>
    public virtual IEnumerable<Warning> SettingWarnings => [];

    /// <summary>What the nodes of a network may differ in.</summary>
    public abstract IEnumerable<(Limit Range, double Value)> NodeParameters { get; }

    protected Settings Settings => settings;

    public static SystemInput Of(Settings settings, SystemFiles files) =>
        settings.Has(SystemOptions.System) || settings.Has(SystemText)
            ? new FileInput(settings, files)
            : new NeuronInput(settings);

    /// <summary>Makes resolved settings enough to pose it again.</summary>
    public virtual void RecordIn(JsonObject resolved) { }

    /// <summary>The problem that the options pose so far, on its usual cycle.</summary>
    public abstract Problem Pose();

    protected bool Differs(Option<string> option, string usual) =>
        settings.Has(option) && !settings.Get(option).Equals(usual, StringComparison.OrdinalIgnoreCase);

    protected Problem WithOptions(OdeSystem equations)
    {
        IEnumerable<KeyValuePair<string, double>> Pairs(Option<Assignments> option) =>
            settings.Has(option) ? settings.Get(option).Values : [];
        double? Level(Option<double> option) => settings.Has(option) ? settings.Get(option) : null;

        OdeSystem system = Pairs(Set).Aggregate(equations, (sum, pair) => sum.With(pair.Key, pair.Value));
        system = Pairs(AddNoise).Aggregate(system, (sum, pair) => sum.WithNoise(pair.Key, pair.Value));
        system = settings.Has(AtTime) ? system.AtTime(settings.Get(AtTime)) : system;
        system = (settings.Has(Wall) ? settings.Get(Wall) : []).Aggregate(system, (sum, wall) =>
            sum.WithWalls(wall.Name, wall.Low, wall.High)
        );
        system = settings.Has(SystemOptions.Input) ? system.WithInput(settings.Get(SystemOptions.Input)) : system;
        system = settings.Has(SystemOptions.Spike) ? system.WithSpike(settings.Get(SystemOptions.Spike)) : system;
        return Problem.Of(
            system with
            {
                Threshold = Level(Threshold),
                Rearm = Level(Rearm),
                IsSinglePrecision = Differs(Precision, "double"),
            }
        );
    }

    // The input is by default the spike variable, so that is settled first.
    private Problem PoseWithEarlierChoices()
    {
        static string InputOf(Problem problem) => problem.Variables[problem.Input];

        settings.KeepEarlier(Choice.Spike, () => Pose().SpikeName);
        settings.KeepEarlier(Choice.Input, () => InputOf(Pose()));
        settings.KeepEarlier(Choice.Method, () => DefaultStepper.Name);
        return settings.Member<CycleKind>(Options.Cycle) is { } cycle ? Pose().On(cycle) : Pose();
    }
}
