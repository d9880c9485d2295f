using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using SisrPhase.Cli.Text;

namespace SisrPhase.Cli.Sweeps;

/// <summary>The rows of one part of a sweep: points Index, Index + Count, and so on.</summary>
internal sealed record Shard(int FormatVersion, string Tool, JsonObject Settings, string Inputs, int Index, int Count, int Points, JsonObject[] Rows)
{
    public const int CurrentFormat = 1;

    public const string FilePattern = "sweep_shard_*_of_*.json";

    public static string NameOf(int index, int count) => $"sweep_shard_{index}_of_{count}";

    public static Shard Read(string path)
    {
        JsonElement root = LenientJson.Parse(TextFile.Read(path, 900 * TextFile.Megabyte), path);
        try
        {
            Shard shard = root.Deserialize(ShardJson.Default.Shard) ?? throw new JsonException();
            bool whole = shard.Index >= 0 && shard.Index < shard.Count && shard.Rows.Length == ((long)shard.Points - shard.Index + shard.Count - 1) / shard.Count;
            return shard.FormatVersion == CurrentFormat && whole ? shard : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new UsageException($"{path} is not a whole shard of format version {CurrentFormat}. Compute it again, or update sisr.");
        }
    }

    /// <summary>The rows of the whole sweep, in order.</summary>
    public static JsonObject[] Join(IReadOnlyList<(string Path, Shard Shard)> found)
    {
        (string firstPath, Shard first) = found[0];
        foreach ((string path, Shard shard) in found)
        {
            if (first.DifferenceFrom(shard) is { } difference)
            {
                throw new UsageException($"{firstPath} and {path} are shards of different sweeps: they differ in {difference}.");
            }
        }

        Dictionary<int, Shard> shards = found.DistinctBy(item => item.Shard.Index).ToDictionary(item => item.Shard.Index, item => item.Shard);
        string[] missing = [.. Enumerable.Range(0, first.Count).Where(index => !shards.ContainsKey(index)).Select(index => $"{index}/{first.Count}")];
        return missing.Length == 0
            ? [.. Enumerable.Range(0, first.Points).Select(point => shards[point % first.Count].Rows[point / first.Count])]
            : throw new UsageException($"Missing shards: {string.Join(", ", missing)}. Compute each with --shard, then merge again.");
    }

    public void WriteTo(Stream stream) => JsonSerializer.Serialize(stream, this, ShardJson.Default.Shard);

    private string? DifferenceFrom(Shard other) =>
        Settings.Concat(other.Settings).Select(setting => setting.Key).FirstOrDefault(key => !JsonNode.DeepEquals(Settings[key], other.Settings[key]))
        ?? (Tool != other.Tool ? "the version of sisr" : Inputs != other.Inputs ? "an input file" : (Count, Points) != (other.Count, other.Points) ? "the number of shards" : null);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Shard))]
internal sealed partial class ShardJson : JsonSerializerContext;
