using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SisrPhase.Cli.Sweeps;

/// <summary>
/// Finished points, one JSON line each, appended as they finish. Each ends with its checksum, and one that is torn or
/// damaged is computed again.
/// </summary>
/// <remarks>Only the place of each line is kept in memory, and its result is read again when it is asked for.</remarks>
internal sealed class Journal : IDisposable
{
    private const int EndingBytes = 26;

    // The checksum is the first SumBytes of a SHA-256. With its key and the closing brace, it fills EndingBytes.
    private const int SumBytes = 8;

    private readonly Lock gate = new();
    private readonly Dictionary<string, (long Offset, int Length)> places = [];
    private readonly FileStream file;

    /// <summary>The file is locked, so that two runs of one shard cannot interleave.</summary>
    public Journal(string path)
    {
        file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        long offset = 0;
        bool hasSums = false;
        foreach (byte[] line in Lines(file))
        {
            bool isIntact = IsIntact(line);
            hasSums |= isIntact;
            if (isIntact || (!hasSums && IsOfFirstRelease(line)))
            {
                places[KeyIn(JsonElement.Parse(line))] = (offset, line.Length);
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
        JsonElement? entry = IsIntact(line) || IsOfFirstRelease(line) ? JsonElement.Parse(line) : null;
        return entry is { } whole && KeyIn(whole) == key
            ? whole.GetProperty("result")
            : throw new IOException(
                $"{file.Name} was changed during the sweep, perhaps by a second one in the same folder. Run it again."
            );
    }

    public void Add(string key, JsonObject result)
    {
        // The line break comes first, so that it also closes a torn line.
        var entry = new JsonObject { ["key"] = key, ["result"] = result };
        byte[] unclosed = Encoding.UTF8.GetBytes(entry.ToJsonString()[..^1]);
        byte[] bytes = [(byte)'\n', .. unclosed, .. EndingOf(unclosed)];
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

    private static byte[] EndingOf(ReadOnlySpan<byte> unclosed) =>
        Encoding.UTF8.GetBytes($$""","sum":"{{Convert.ToHexStringLower(SHA256.HashData(unclosed), 0, SumBytes)}}"}""");

    private static bool IsIntact(byte[] line) =>
        line.Length > EndingBytes && line.AsSpan().EndsWith(EndingOf(line.AsSpan(..^EndingBytes)));

    // The first release wrote lines with no checksum, which end with their result.
    private static bool IsOfFirstRelease(byte[] line)
    {
        try
        {
            return line.AsSpan().EndsWith("}}"u8)
                && JsonNode.Parse(line) is JsonObject { Count: 2 } entry
                && entry["key"] is JsonValue
                && entry["result"] is JsonObject;
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException)
        {
            // The parser has no other way to tell of a torn line.
            return false;
        }
    }

    private static string KeyIn(JsonElement entry) => entry.GetProperty("key").ToString();
}
