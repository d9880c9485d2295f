using System.Text.Json.Nodes;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>The value of each option that a verb accepts: from a flag, else from the config, else its default.</summary>
internal sealed class Settings(IReadOnlyList<Option> accepted, IReadOnlyDictionary<Option, object> flags, Config? config = null, string record = "")
{
    // Defaults that the verb chose when it asked, kept for the manifest.
    private readonly Dictionary<Option, object> chosen = [];
    private readonly HashSet<Option> dropped = [];

    public IReadOnlyList<Option> Accepted => accepted;

    public Neuron Neuron => new(Get(Options.A), Get(Options.Epsilon), Get(Options.Noise));

    public PictureStyle PictureStyle => new(Get(Options.Format), Get(Options.Dpi), Has(Options.Font) ? Get(Options.Font) : null);

    public bool Quick => Get(Options.Quick);

    /// <summary>Everything that shapes the results, as a config that gives them again.</summary>
    public JsonObject Resolved => new(
        from option in accepted
        where option.ShapesResults
        let value = Given(option) ?? chosen.GetValueOrDefault(option) ?? option.Default
        where value is not null
        select KeyValuePair.Create(option.Name, (JsonNode?)ToJson(value)));

    private Dictionary<Option, object>? Assumed { get; init; }

    /// <summary>Whether the user gave it, by flag or config.</summary>
    public bool Has(Option option) => Given(option) is not null;

    public bool HasFlag(Option option) => flags.ContainsKey(option);

    public T Get<T>(Option<T> option)
        where T : notnull =>
        (T)(Given(option) ?? option.Default ?? throw new UsageException($"{(option.IsArgument ? "The " : "--")}{option.Name} is missing: give {option.Placeholder}."));

    public T Get<T>(Option<T> option, T fallback)
        where T : notnull => (T)(Given(option) ?? (chosen[option] = fallback));

    /// <summary>Forgets a value from the config that a flag for another option has overruled.</summary>
    public void Drop(Option option) => dropped.Add(option);

    /// <summary>The same settings with one more flag.</summary>
    public Settings With(string name, string text)
    {
        Option option = accepted.FirstOrDefault(known => known.Name == name) ?? throw new UsageException(Spelling.Unknown("option", name, accepted.Select(known => known.Name)));
        return new Settings(accepted, new Dictionary<Option, object>(flags) { [option] = option.Parse(text) }, config, record);
    }

    /// <summary>The same settings, with values for options that the user left out. They are no flags, so they conflict with none.</summary>
    public Settings Assuming(IEnumerable<Option> options, object value) => new(accepted, flags, config, record) { Assumed = options.ToDictionary(option => option, _ => value) };

    /// <summary>The same flags and config, as another verb or figure reads them. Of a manifest, that is the record of this name.</summary>
    public Settings For(IReadOnlyList<Option> options, string? recordName = null) => new(options, flags, config, recordName ?? record);

    /// <summary>The model, step and seed.</summary>
    public RunSettings Run()
    {
        if (Has(Options.OmegaE) != Has(Options.Diffusion))
        {
            throw new UsageException("--omega-e and --diffusion go together: give both, or neither to have them measured.");
        }

        ulong seed = Get(Options.Seed);
        return new RunSettings(Neuron)
        {
            Model = Enum.Parse<ModelKind>(Get(Options.Model), ignoreCase: true),
            Step = (double?)Given(Options.Step),
            Seed = seed,
            Rhythm = Has(Options.OmegaE) ? new Rhythm(Get(Options.OmegaE), Get(Options.Diffusion)) : null,
            Calibration = (Quick ? 128 : 512, 200, (ulong?)Given(Options.CalibrationSeed) ?? seed),
        };
    }

    private static JsonNode ToJson(object value) => value switch
    {
        double number => number,
        int count => count,
        ulong seed => seed,
        bool on => on,
        Array items => new JsonArray([.. items.Cast<object>().Select(ToJson)]),
        _ => value.ToString()!,
    };

    private object? Given(Option option) => accepted.Contains(option) && !dropped.Contains(option) ? flags.GetValueOrDefault(option) ?? config?.Value(option, record) ?? Assumed?.GetValueOrDefault(option) : null;
}
