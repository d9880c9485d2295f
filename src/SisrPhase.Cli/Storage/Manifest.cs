using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Storage;

/// <summary>A warning as it was printed.</summary>
internal sealed record StoredWarning(string Code, string Text);

/// <summary>How one figure or run was made, and the SHA-256 of each of its files.</summary>
internal sealed record ManifestRecord(
    JsonObject Settings,
    string ToolVersion,
    string? Commit,
    string Runtime,
    string CpuPath,
    SortedDictionary<string, string> Files
)
{
    /// <summary>How its latest picture was drawn.</summary>
    public string? Picture { get; init; }

    /// <summary>Where the folder was, if the settings name files. They may have moved along with it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Folder { get; init; }

    /// <summary>A figure's warnings, which are given again when it is reused.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredWarning[]? Warnings { get; init; }

    /// <summary>What the tool chose where the settings leave it open. The first releases did not record that.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SortedDictionary<string, string>? Choices { get; init; }

    [JsonIgnore]
    public bool IsOfThisVersion => ToolVersion == Build.Version && Commit == Build.Commit;

    /// <summary>A record of files that were just made, which does not list them yet.</summary>
    public static ManifestRecord Of(JsonObject settings, FileSet files)
    {
        string[] tool = files.Tool.Split('+');
        return new(settings, tool[0], tool.ElementAtOrDefault(1), Build.Runtime, Build.CpuPath, [])
        {
            Warnings = files.Warnings,
            Choices = files.Choices,
        };
    }

    public ManifestRecord MadeIn(string? folder)
    {
        bool namesFiles = Settings.Any(setting =>
            setting.Value is JsonValue value && Path.IsPathFullyQualified(value.ToString())
        );
        return namesFiles && folder is not null ? this with { Folder = folder } : this;
    }

    /// <summary>A copy with these files added or replaced, and with their picture's style if there is one.</summary>
    public ManifestRecord Including(IReadOnlyDictionary<string, string> hashes, string? picture)
    {
        var files = new SortedDictionary<string, string>(Files);
        foreach ((string fileName, string hash) in hashes)
        {
            files[fileName] = hash;
        }

        return this with
        {
            Files = files,
            Picture = picture ?? Picture,
        };
    }
}

/// <summary>manifest.json: a record for each figure or verb that has written into a folder.</summary>
internal sealed record Manifest(double FormatVersion, SortedDictionary<string, ManifestRecord> Records)
{
    public const string FileName = "manifest.json";

    public const string Recovery =
        " The other files are untouched. Restore the manifest from a copy, or run again with another --out.";

    private const int CurrentFormat = 1;

    /// <summary>Files about to be moved into place. If a kill comes first, they are still known to be ours.</summary>
    public SortedSet<string> Pending { get; init; } = [];

    public static bool IsOne(JsonElement root) =>
        root.ValueKind == JsonValueKind.Object
        && root.TryGetProperty("format_version", out _)
        && root.TryGetProperty("records", out _);

    /// <summary>The manifest of a folder, which is empty if there is none yet.</summary>
    public static Manifest In(string folder)
    {
        string path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
        {
            return new Manifest(CurrentFormat, []);
        }

        return From(LenientJson.Parse(TextFile.Read(path), path, Recovery), path);
    }

    public static Manifest From(JsonElement root, string path)
    {
        if (!IsOne(root))
        {
            throw new UsageException($"{path} was not written by sisr, and is left as it is. Choose another --out.");
        }

        // A program that has saved the file again may write the version as 1.0, or in quotes.
        string format = $"{root.GetProperty("format_version")}";
        if (Csv.Number(format) != CurrentFormat)
        {
            throw new UsageException(
                $"{path} has format version {Quote.Brief(format)}, "
                    + $"and this sisr reads version {CurrentFormat}. Update sisr."
            );
        }

        Manifest manifest;
        try
        {
            manifest = root.Deserialize(ManifestJson.Default.Manifest)!;
        }
        catch (JsonException error)
        {
            throw new UsageException($"{path} is damaged: {error.Message}{Recovery}");
        }

        if (!manifest.Records.Values.All(IsSound))
        {
            throw new UsageException(
                $"{path} is damaged: A record or a choice is empty, or a file lies outside the folder.{Recovery}"
            );
        }

        return manifest;
    }

    public bool Owns(string fileName) =>
        Pending.Contains(fileName) || Records.Values.Any(record => record.Files.ContainsKey(fileName));

    public void WriteTo(Stream stream)
    {
        JsonSerializer.Serialize(stream, this, ManifestJson.Default.Manifest);
        stream.WriteByte((byte)'\n');
    }

    private static bool IsSound(ManifestRecord? record) =>
        record is not null
        && record.Files.Keys.All(name => name == Path.GetFileName(name))
        && record.Choices?.ContainsValue(null!) != true;
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    NumberHandling = JsonNumberHandling.AllowReadingFromString,
    WriteIndented = true,
    NewLine = "\n",
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(Manifest))]
internal sealed partial class ManifestJson : JsonSerializerContext;
