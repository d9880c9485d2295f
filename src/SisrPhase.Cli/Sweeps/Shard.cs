using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using SisrPhase.Cli.Text;

namespace SisrPhase.Cli.Sweeps;

/// <summary>The rows of one part of a sweep: points Index, Index + Count, and so on.</summary>
internal sealed record Shard(
    int FormatVersion,
    string Tool,
    JsonObject Settings,
    string Inputs,
    int Index,
    int Count,
    int Points,
    IEnumerable<SweepRow> Rows
)
{
    public const int CurrentFormat = 1;

    /// <summary>The checksum of the rows. Earlier releases wrote none.</summary>
    public string? Checksum { get; init; }

    /// <summary>What the tool chose for the sweep's first point. Earlier releases did not record that.</summary>
    public SortedDictionary<string, string>? Choices { get; init; }

    public static string NameOf(int index, int count) => $"sweep_shard_{index}_of_{count}";

    /// <summary>Matches the files of so many shards, or of any number.</summary>
    public static string FilePattern(int? count) => $"sweep_shard_*_of_{(object?)count ?? "*"}.json";

    public static Shard Read(string path)
    {
        var damaged = new UsageException(
            $"{path} was changed, or is not a whole shard of format version {CurrentFormat}. "
                + "Compute it again, or update sisr."
        );
        try
        {
            return Parse(path) is { } shard && shard.IsWhole() ? shard : throw damaged;
        }
        catch (JsonException)
        {
            throw damaged;
        }
    }

    /// <summary>The rows of the whole sweep, in order.</summary>
    public static IEnumerable<SweepRow> Join(IReadOnlyList<(string Path, Shard Shard)> found)
    {
        (string firstPath, Shard first) = found[0];
        Dictionary<int, SweepRow[]> rows = [];
        foreach ((string path, Shard shard) in found)
        {
            if (first.DifferenceFrom(shard) is { } difference)
            {
                throw new UsageException(
                    $"{firstPath} and {path} are shards of different sweeps: they differ in {difference}."
                );
            }

            rows.TryAdd(shard.Index, [.. shard.Rows]);
        }

        string[] missing = [.. Enumerable.Range(0, first.Count).Except(rows.Keys).Select(i => $"{i}/{first.Count}")];
        if (missing.Length > 0)
        {
            throw new UsageException(
                $"Missing shards: {string.Join(", ", missing)}. Compute each with --shard, then merge again."
            );
        }

        return Enumerable.Range(0, first.Points).Select(point => rows[point % first.Count][point / first.Count]);
    }

    public bool IsOf(JsonObject settings) => JsonNode.DeepEquals(Settings, JsonNode.Parse(settings.ToJsonString()));

    public void WriteTo(Stream stream) => JsonSerializer.Serialize(stream, this, ShardJson.Default.Shard);

    // A file as sisr wrote it is read row by row. One that an editor has saved again is read whole, in any encoding.
    private static Shard? Parse(string path)
    {
        ReadOnlySpan<byte> opening = """{"format_version":"""u8;
        using FileStream file = File.OpenRead(path);
        byte[] start = new byte[opening.Length];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        if (opening.SequenceEqual(start))
        {
            return JsonSerializer.Deserialize(file, ShardJson.Default.Shard);
        }

        string text = TextFile.Read(path, 900 * TextFile.Megabyte);
        return LenientJson.Parse(text, path).Deserialize(ShardJson.Default.Shard);
    }

    private bool IsWhole()
    {
        if (FormatVersion != CurrentFormat || Index < 0 || Index >= Count)
        {
            return false;
        }

        long expected = ((long)Points - Index + Count - 1) / Count;
        return Rows.Count() == expected && (Checksum is null || Checksum == SweepRow.Checksum(Rows));
    }

    private string? DifferenceFrom(Shard other)
    {
        IEnumerable<string> keys = Settings.Concat(other.Settings).Select(setting => setting.Key);
        if (keys.FirstOrDefault(key => !JsonNode.DeepEquals(Settings[key], other.Settings[key])) is { } setting)
        {
            return setting;
        }

        if (Tool != other.Tool)
        {
            return "the version of sisr";
        }

        if (Inputs != other.Inputs)
        {
            return "an input file";
        }

        return (Count, Points) == (other.Count, other.Points) ? null : "the number of shards";
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(Shard))]
internal sealed partial class ShardJson : JsonSerializerContext;
