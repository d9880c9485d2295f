using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SisrPhase.Cli.Sweeps;

/// <summary>Finished points, one JSON line each, appended as they finish. A line torn by a kill is computed again.</summary>
internal sealed class Journal : IDisposable
{
    private readonly Dictionary<string, JsonObject> finished = [];
    private readonly FileStream file;

    /// <summary>The file is locked, so that two runs of one shard cannot interleave.</summary>
    public Journal(string path)
    {
        file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        using var reader = new StreamReader(file, leaveOpen: true);
        while (reader.ReadLine() is { } line)
        {
            try
            {
                if (line.Length > 0 && JsonNode.Parse(line) is JsonObject entry && entry["key"] is JsonValue key && entry["result"] is JsonObject result)
                {
                    finished[key.ToString()] = result;
                }
            }
            catch (JsonException)
            {
                // A torn line.
            }
        }
    }

    public JsonObject? Find(string key) => finished.GetValueOrDefault(key);

    /// <summary>The line break comes first, so that it also closes a torn line.</summary>
    public void Add(string key, JsonObject result)
    {
        lock (finished)
        {
            finished[key] = result;
            file.Write(Encoding.UTF8.GetBytes($"\n{new JsonObject { ["key"] = key, ["result"] = result }.ToJsonString()}"));
        }
    }

    public void Dispose() => file.Dispose();
}
