using System.Text.Json;

namespace SisrPhase.Tests.Draws;

/// <summary>What one verb printed about a system whose unit of time is given.</summary>
internal sealed record VerbAnswer(string Verb, Tool Run, double TimeUnit)
{
    private const int NoResult = 3;

    public bool HasResult => Run.Code == 0;

    public string[] Codes => (Text("warning_codes") ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The run's length in natural units. It is NaN for a verb that has none.</summary>
    public double Duration => Time("duration");

    /// <summary>NaN if the key is missing or null, and so within no bound.</summary>
    public double Number(string key) => Find(key, JsonValueKind.Number)?.GetDouble() ?? double.NaN;

    public string? Text(string key) => Find(key, JsonValueKind.String)?.GetString();

    /// <summary>In natural units.</summary>
    public double Time(string key) => Number(key) / TimeUnit;

    /// <summary>In natural units.</summary>
    public double Rate(string key) => Number(key) * TimeUnit;

    public bool Warns(params string[] codes) => Codes.Intersect(codes).Any();

    /// <summary>Whether a warning, a refusal or the closing remark holds these words.</summary>
    public bool Says(string words) => $"{Run.Error} {Text("remark")}".Contains(words, StringComparison.Ordinal);

    /// <summary>Whether it declined to answer, with any of these reasons.</summary>
    public bool Refuses(params string[] reasons) => Run.Code == NoResult && reasons.Any(Says);

    private JsonElement? Find(string key, JsonValueKind kind) =>
        HasResult && Run.Json.TryGetProperty(key, out JsonElement value) && value.ValueKind == kind ? value : null;
}
