using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SisrPhase.Cli.Sweeps;

/// <summary>
/// Finished points, one JSON line each, appended as they finish. A line torn by a kill is computed again.
/// </summary>
/// <remarks>Only the place of each line is kept in memory, and its result is read again when it is asked for.</remarks>
internal sealed class Journal : IDisposable
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, (long Offset, int Length)> places = [];
    private readonly FileStream file;

    /// <summary>The file is locked, so that two runs of one shard cannot interleave.</summary>
    public Journal(string path)
    {
        file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        long offset = 0;
        foreach (byte[] line in Lines(file))
        {
            if (KeyIn(line) is { } key)
            {
                places[key] = (offset, line.Length);
            }

            offset += line.Length + 1;
        }
    }

    public bool Has(string key)
    {
        lock (gate)
        {
            return places.ContainsKey(key);
        }
    }

    /// <summary>The text of each cell by its column.</summary>
    public JsonElement ResultOf(string key)
    {
        (long offset, int length) = places[key];
        byte[] line = new byte[length];
        RandomAccess.Read(file.SafeFileHandle, line, offset);
        return JsonElement.Parse(line).GetProperty("result");
    }

    public void Add(string key, JsonObject result)
    {
        // The line break comes first, so that it also closes a torn line.
        var entry = new JsonObject { ["key"] = key, ["result"] = result };
        byte[] bytes = Encoding.UTF8.GetBytes("\n" + entry.ToJsonString());
        lock (gate)
        {
            long offset = file.Position + 1;
            file.Write(bytes);
            places[key] = (offset, bytes.Length - 1);
        }
    }

    public void Dispose() => file.Dispose();

    private static IEnumerable<byte[]> Lines(Stream stream)
    {
        List<byte> line = [];
        byte[] buffer = new byte[1 << 16];
        for (int read = stream.Read(buffer); read > 0; read = stream.Read(buffer))
        {
            for (int i = 0; i < read; i++)
            {
                if (buffer[i] == '\n')
                {
                    yield return [.. line];
                    line.Clear();
                }
                else
                {
                    line.Add(buffer[i]);
                }
            }
        }

        yield return [.. line];
    }

    // Null unless the line is a whole entry.
    private static string? KeyIn(byte[] line)
    {
        if (line.Length == 0)
        {
            return null;
        }

        try
        {
            bool IsWhole(JsonObject entry) => entry["key"] is JsonValue && entry["result"] is JsonObject;
            return JsonNode.Parse(line) is JsonObject entry && IsWhole(entry) ? entry["key"]!.ToString() : null;
        }
        catch (JsonException)
        {
            // The parser has no other way to tell of a torn line.
            return null;
        }
    }
}
