using System.Text.Json;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>The file given as --config: one set of options, or a manifest with a set for each of its records.</summary>
internal sealed class Config
{
    // A plain config is kept as one record with no name.
    private const string Plain = "";

    private readonly string path;
    private readonly IReadOnlyList<string> validKeys;
    private readonly Dictionary<string, Dictionary<string, JsonElement>> records = [];

    // Empty for a plain config.
    private readonly SortedDictionary<string, ManifestRecord> manifest = [];

    /// <summary>The valid keys are those of all verbs, so that one config can serve a whole study.</summary>
    public Config(string path, IReadOnlyList<string> validKeys)
    {
        this.path = path;
        this.validKeys = validKeys;
        string advice = Path.GetFileName(path) == Manifest.FileName ? Manifest.Recovery : "";
        JsonElement root = LenientJson.Parse(TextFile.Read(path), path, advice);
        if (!Manifest.IsOne(root))
        {
            records[Plain] = Keys(root);
            return;
        }

        manifest = Manifest.From(root, path).Records;
        foreach ((string name, ManifestRecord record) in manifest)
        {
            records[name] = Keys(JsonElement.Parse(record.Settings.ToJsonString()));
        }
    }

    public string Folder => Path.GetDirectoryName(path)!;

    /// <summary>The keys of a plain config. A manifest has none.</summary>
    public IEnumerable<string> PlainKeys => records.TryGetValue(Plain, out var keys) ? keys.Keys : [];

    /// <summary>A manifest's record of a verb or figure. For a sweep, that of one of its shards will do.</summary>
    public ManifestRecord? RecordOf(string name) =>
        manifest.GetValueOrDefault(name)
        ?? manifest.FirstOrDefault(one => one.Key.StartsWith($"{name}_shard_", StringComparison.Ordinal)).Value;

    /// <summary>
    /// The option's value in the named record or, if there is none of that name, the value on which all records agree.
    /// </summary>
    public object? Value(Option option, string record)
    {
        string[] texts = DistinctTexts(option, record);
        if (texts.Length == 0)
        {
            return null;
        }

        if (texts.Length > 1)
        {
            throw new UsageException(
                $"{path}: it has no record of {record}, and its other records differ in {option.Name}. "
                    + $"Give --{option.Name}."
            );
        }

        string text = texts[0];
        if (option.NamesFile?.Invoke(text) ?? (option.IsPath && text.Length > 0 && !option.Choices.Contains(text)))
        {
            text = Locate(text, record);
        }

        try
        {
            return option.Parse(text);
        }
        catch (UsageException error)
        {
            throw new UsageException($"{path}: {error.Message}");
        }
        catch (ParameterException error)
        {
            throw new UsageException($"{path}: {error.Explained()}");
        }
    }

    // Finds an input file, which may have been moved together with the manifest. Older manifests do not record where
    // their folder was.
    private string Locate(string recorded, string record)
    {
        string stated = Path.Combine(Folder, recorded);
        if (manifest.Count == 0 || !Path.IsPathFullyQualified(recorded) || recorded.Contains('\0'))
        {
            return stated;
        }

        string name = Path.GetFileName(recorded);
        string? origin = RecordOf(record)?.Folder
            ?? manifest.Values.Select(any => any.Folder).FirstOrDefault(any => any is not null);
        string[] places =
            origin is not null && Path.IsPathFullyQualified(origin)
                ? [Path.GetRelativePath(origin, recorded), stated, name]
                : [stated, name, Path.Combine("..", name)];
        return places.Select(place => Path.Combine(Folder, place)).FirstOrDefault(File.Exists, stated);
    }

    private string[] DistinctTexts(Option option, string record)
    {
        Dictionary<string, JsonElement>[] searched = records.TryGetValue(record, out var own)
            ? [own]
            : [.. records.Values];
        var values = searched.Where(keys => keys.ContainsKey(option.Name)).Select(keys => keys[option.Name]);
        return [.. values.Select(value => Text(value, option)).Distinct()];
    }

    private static string Text(JsonElement value, Option option) =>
        value.ValueKind switch
        {
            JsonValueKind.Array => string.Join(
                option.Repeats ? '\n' : ',',
                value.EnumerateArray().Select(item => Text(item, option))
            ),
            JsonValueKind.Object when option is Option<Assignments> => string.Join(
                '\n',
                value.EnumerateObject().Select(pair => $"{pair.Name}={Text(pair.Value, option)}")
            ),
            JsonValueKind.String => value.GetString()!,
            _ => value.GetRawText(),
        };

    private Dictionary<string, JsonElement> Keys(JsonElement settings)
    {
        if (settings.ValueKind != JsonValueKind.Object)
        {
            throw new UsageException($"{path} must hold one JSON object, such as {{\"noise\": 0.02}}.");
        }

        var keys = new Dictionary<string, JsonElement>();
        foreach (JsonProperty property in settings.EnumerateObject())
        {
            string name = property.Name.Trim().TrimStart('-').Replace('_', '-').ToLowerInvariant();
            if (!validKeys.Contains(name))
            {
                throw new UsageException($"{path}: {Spelling.Unknown("key", property.Name, validKeys)}");
            }

            if (!keys.TryAdd(name, property.Value))
            {
                throw new UsageException($"{path}: the key '{name}' is repeated. Keep one.");
            }
        }

        return keys;
    }
}
