using System.Text.Json.Nodes;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Input;

/// <summary>
/// The value of each option that a verb accepts: from a flag, else from the config, else its default.
/// </summary>
/// <param name="accepted">The verb's options.</param>
/// <param name="flags">What the command line gives.</param>
/// <param name="config">What --config gives.</param>
/// <param name="record">Which record to read, if the config is a manifest.</param>
internal sealed class Settings(
    IReadOnlyList<Option> accepted,
    IReadOnlyDictionary<Option, object> flags,
    Config? config = null,
    string record = ""
)
{
    // Defaults that the verb asked for. A manifest has them among its settings, as if the user had given them.
    private readonly Dictionary<Option, object> defaults = [];

    public SystemInput System => field ??= SystemInput.Of(this, Files);

    public PictureStyle PictureStyle => new(Get(Options.Format), Get(Options.Dpi), (string?)Given(Options.Font));

    /// <summary>Is told at once what was read. The points of a sweep have none.</summary>
    public Terminal? Terminal { get; set; }

    public Stepper Stepper =>
        Stepper.All.FirstOrDefault(stepper => stepper.Name.Equals(Given(Options.Method)), System.DefaultStepper);

    public bool Quick => Get(Options.Quick);

    /// <summary>Each <see cref="Choice"/> that the run has made so far, by its name.</summary>
    public SortedDictionary<string, string> Choices { get; } = [];

    /// <summary>Where this run has chosen otherwise than the version that wrote its manifest.</summary>
    public IEnumerable<Warning> ReplayWarnings => Replay?.Differences(this) ?? [];

    /// <summary>Everything that shapes the results, as a config that gives them again.</summary>
    public JsonObject Resolved
    {
        get
        {
            JsonObject resolved = [];
            foreach (Option option in accepted.Where(option => option.ShapesResults))
            {
                if ((Given(option) ?? defaults.GetValueOrDefault(option) ?? option.Default) is { } value)
                {
                    resolved[option.Name] = ToJson(value);
                }
            }

            System.RecordIn(resolved);
            return resolved;
        }
    }

    private Replay? Replay { get; init; } = Replay.Of(config, record, flags.Keys);

    private Dictionary<Option, object>? Assumed { get; init; }

    private HashSet<Option> Dropped { get; init; } = [];

    private SystemFiles Files { get; init; } = new();

    /// <summary>Whether the user gave it, by flag or config.</summary>
    public bool Has(Option option) => Given(option) is not null;

    public bool Accepts(Option option) => accepted.Contains(option);

    /// <summary>
    /// If another version wrote the manifest and did not choose <paramref name="ours"/>, its choice counts as given.
    /// </summary>
    public void KeepEarlier(Choice choice, Func<string> ours) => Replay?.Keep(choice, this, ours);

    /// <summary>Records what the run has chosen, if anything.</summary>
    public void Record(Choice choice, string? value)
    {
        if (value is not null)
        {
            Choices[choice.Name] = value;
        }
    }

    /// <summary>Records the choices that pose the problem, as far as the verb has options for them.</summary>
    public void RecordChoicesOf(Problem problem)
    {
        Record(Choice.Spike, Accepts(Choice.Spike.Option) ? problem.SpikeName : null);
        Record(Choice.Input, Accepts(Choice.Input.Option) ? problem.Variables[problem.Input] : null);
        Record(Choice.Method, Accepts(Choice.Method.Option) ? Stepper.Name : null);
    }

    /// <summary>Records what the run's Z came from: a cycle, a measurement, or neither.</summary>
    public void RecordReduction(CycleKind? cycle, bool isMeasured)
    {
        Record(Choice.Cycle, cycle is null ? null : Options.NameOf(cycle));
        if (Accepts(Options.Sensitivity) && (cycle is not null || isMeasured))
        {
            Record(Choice.Sensitivity, Options.NameOf(cycle is null ? Sensitivity.Measured : Sensitivity.Hybrid));
        }
    }

    /// <summary>Records a default that only the run itself could choose.</summary>
    public void Choose(Option<double> option, double value) => defaults[option] = value;

    public bool HasFlag(Option option) => flags.ContainsKey(option);

    public T Get<T>(Option<T> option)
        where T : notnull
    {
        if ((Given(option) ?? option.Default) is { } value)
        {
            return (T)value;
        }

        string name = option.IsArgument ? $"The {option.Name}" : $"--{option.Name}";
        throw new UsageException($"{name} is missing: give {option.Placeholder}.");
    }

    public T Get<T>(Option<T> option, T fallback)
        where T : notnull => Get(option, () => fallback);

    /// <summary>The value given, or else a default that takes work to find.</summary>
    public T Get<T>(Option<T> option, Func<T> fallback)
        where T : notnull
    {
        if (Given(option) is { } value)
        {
            return (T)value;
        }

        T found = fallback();
        defaults[option] = found;
        return found;
    }

    /// <summary>The member that an option names, or null if it was not given.</summary>
    public T? Member<T>(Option<string> option)
        where T : struct, Enum =>
        Has(option) ? Enum.GetValues<T>().First(member => Options.NameOf(member) == Get(option)) : null;

    /// <summary>Forgets a value from the config that a flag for another option has overruled.</summary>
    public void Drop(Option option) => Dropped.Add(option);

    /// <summary>Drops what other settings have dropped, and takes the defaults that they have chosen.</summary>
    public Settings Following(Settings other)
    {
        Dropped.UnionWith(other.Dropped);
        foreach ((Option option, object value) in other.defaults)
        {
            defaults[option] = value;
        }

        return this;
    }

    /// <summary>The same settings with one more flag.</summary>
    public Settings With(Option option, string text)
    {
        object value = Joined(option.Parse(text), flags.GetValueOrDefault(option));
        var more = new Dictionary<Option, object>(flags) { [option] = value };
        return new Settings(accepted, more, config, record)
        {
            Files = Files,
            Replay = Replay,
            Dropped = [.. Dropped],
        };
    }

    /// <summary>
    /// The same settings, with a value for options that the user left out. It conflicts with no flag.
    /// </summary>
    public Settings Assuming(IEnumerable<Option> options, object value) =>
        new(accepted, flags, config, record)
        {
            Files = Files,
            Replay = Replay,
            Dropped = [.. Dropped],
            Assumed = options.ToDictionary(option => option, _ => value),
        };

    /// <summary>The same flags and config, as another verb or figure reads them.</summary>
    public Settings For(IReadOnlyList<Option> options, string? recordName = null) =>
        recordName is null
            ? new(options, flags, config, record) { Files = Files, Replay = Replay }
            : new(options, flags, config, recordName) { Files = Files };

    /// <summary>The problem as a runner has resolved it, with this run's stepper.</summary>
    public Problem ProblemIn(Runner runner) => runner.Resolve(Run().Problem);

    /// <summary>What every simulation takes, but for its size.</summary>
    public RunSettings Run()
    {
        if (Has(Options.OmegaE) != Has(Options.Diffusion))
        {
            throw new UsageException(
                "--omega-e and --diffusion go together: give both, or neither to have them measured."
            );
        }

        return new RunSettings(System.Problem)
        {
            Model = Member<ModelKind>(Options.Model) ?? ModelKind.Full,
            Stepper = Stepper,
            MayExtend = Accepts(Options.Duration) && !Has(Options.Duration),
            Sensitivity = Member<Sensitivity>(Options.Sensitivity),
            Step = (double?)Given(Options.Step),
            Seed = Get(Options.Seed),
            Rhythm = Has(Options.OmegaE) ? new Rhythm(Get(Options.OmegaE), Get(Options.Diffusion)) : null,
            CalibrationPaths = Quick ? 128 : 512,
            CalibrationSeed = (ulong?)Given(Options.CalibrationSeed),
        };
    }

    private static JsonNode ToJson(object value) =>
        value switch
        {
            double number => number,
            int count => count,
            ulong seed => seed,
            bool on => on,
            Assignments pairs => ToJson(pairs.Texts),
            Array items => new JsonArray([.. items.Cast<object>().Select(ToJson)]),
            _ => value.ToString()!,
        };

    // Pairs from a flag overrule only those of the same names.
    private static object Joined(object value, object? earlier) =>
        value is Assignments pairs ? pairs.Over(earlier as Assignments) : value;

    private object? Given(Option option)
    {
        if (!accepted.Contains(option) || Dropped.Contains(option))
        {
            return null;
        }

        object? flag = flags.GetValueOrDefault(option);
        object? value =
            flag is Assignments
                ? Joined(flag, config?.Value(option, record))
                : flag ?? config?.Value(option, record) ?? Replay?.Kept(option) ?? Assumed?.GetValueOrDefault(option);
        if (value is double number && option.NeuronLimit is { } limit)
        {
            System.Problem.RangeOf(limit).Check(number);
        }

        return value;
    }
}
