using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace SisrPhase.Cli.Sweeps;

/// <summary>One point's cells by column. They are kept as text, since a merge holds every row at once.</summary>
[JsonConverter(typeof(Converter))]
internal sealed class SweepRow
{
    private readonly byte[] text;

    public SweepRow(JsonObject cells)
        : this(Encoding.UTF8.GetBytes(cells.ToJsonString())) { }

    private SweepRow(byte[] text) => this.text = text;

    /// <summary>A checksum of the rows' cells, which does not depend on the spacing in a file.</summary>
    public static string Checksum(IEnumerable<SweepRow> rows)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (SweepRow row in rows)
        {
            hash.AppendData(row.text);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public JsonElement Parse() => JsonElement.Parse(text);

    internal sealed class Converter : JsonConverter<SweepRow>
    {
        public override bool HandleNull => true;

        public override SweepRow Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonNode.Parse(ref reader) is JsonObject cells ? new SweepRow(cells) : throw new JsonException();

        public override void Write(Utf8JsonWriter writer, SweepRow value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value.text);
    }
}
