using System.Text.Json.Nodes;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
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
    // Defaults that the verb chose when it asked, kept for the manifest.
    private readonly Dictionary<Option, object> chosen = [];

    public SystemInput System => field ??= SystemInput.Of(this, Files);

    public PictureStyle PictureStyle => new(Get(Options.Format), Get(Options.Dpi), (string?)Given(Options.Font));

    /// <summary>Is told at once what was read. The points of a sweep have none.</summary>
    public Terminal? Terminal { get; set; }

    public Stepper Stepper =>
        Stepper.All.FirstOrDefault(stepper => stepper.Name.Equals(Given(Options.Method)), System.DefaultStepper);

    public bool Quick => Get(Options.Quick);

    /// <summary>Everything that shapes the results, as a config that gives them again.</summary>
    public JsonObject Resolved
    {
        get
        {
            JsonObject resolved = [];
            foreach (Option option in accepted.Where(option => option.ShapesResults))
            {
                if ((Given(option) ?? chosen.GetValueOrDefault(option) ?? option.Default) is { } value)
                {
                    resolved[option.Name] = ToJson(value);
                }
            }

            System.RecordIn(resolved);
            return resolved;
        }
    }

    private Dictionary<Option, object>? Assumed { get; init; }

    private HashSet<Option> Dropped { get; init; } = [];

    private SystemFiles Files { get; init; } = new();

    /// <summary>Whether the user gave it, by flag or config.</summary>
    public bool Has(Option option) => Given(option) is not null;

    public bool Accepts(Option option) => accepted.Contains(option);

    /// <summary>Whether a manifest gives it.</summary>
    public bool IsRecorded(Option option) => config?.IsManifest == true && Has(option) && !HasFlag(option);

    /// <summary>Records a default that only the run itself could choose.</summary>
    public void Choose(Option<double> option, double value) => chosen[option] = value;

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
        chosen[option] = found;
        return found;
    }

    /// <summary>The member that an option names, or null if it was not given.</summary>
    public T? Choice<T>(Option<string> option)
        where T : struct, Enum =>
        Has(option) ? Enum.GetValues<T>().First(member => Options.NameOf(member) == Get(option)) : null;

    /// <summary>Forgets a value from the config that a flag for another option has overruled.</summary>
    public void Drop(Option option) => Dropped.Add(option);

    /// <summary>Drops what other settings have dropped, and takes the defaults that they have chosen.</summary>
    public Settings Following(Settings other)
    {
        Dropped.UnionWith(other.Dropped);
        foreach ((Option option, object value) in other.chosen)
        {
            chosen[option] = value;
        }

        return this;
    }

    /// <summary>The same settings with one more flag.</summary>
    public Settings With(Option option, string text)
    {
        object value = Joined(option.Parse(text), flags.GetValueOrDefault(option));
        var more = new Dictionary<Option, object>(flags) { [option] = value };
        return new Settings(accepted, more, config, record) { Files = Files, Dropped = [.. Dropped] };
    }

    /// <summary>
    /// The same settings, with a value for options that the user left out. It conflicts with no flag.
    /// </summary>
    public Settings Assuming(IEnumerable<Option> options, object value) =>
        new(accepted, flags, config, record)
        {
            Files = Files,
            Dropped = [.. Dropped],
            Assumed = options.ToDictionary(option => option, _ => value),
        };

    /// <summary>The same flags and config, as another verb or figure reads them.</summary>
    public Settings For(IReadOnlyList<Option> options, string? recordName = null) =>
        new(options, flags, config, recordName ?? record) { Files = Files };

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
            Model = Choice<ModelKind>(Options.Model) ?? ModelKind.Full,
            Stepper = Stepper,
            MayExtend = Accepts(Options.Duration) && !Has(Options.Duration),
            Sensitivity = Choice<Sensitivity>(Options.Sensitivity),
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
                : flag ?? config?.Value(option, record) ?? Assumed?.GetValueOrDefault(option);
        if (value is double number && option.NeuronLimit is { } limit)
        {
            System.Problem.RangeOf(limit).Check(number);
        }

        return value;
    }
}
