using System.Text.Json;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;

namespace SisrPhase.Cli.Claims;

/// <summary>Reads a list of claims, as in configs/claims.json.</summary>
internal static class ClaimFile
{
    private static readonly string[] Keys = ["id", "statement", "ours", "relation", "paper", "tolerance", "reason", "wrong", "resolution", "known"];

    public static IReadOnlyList<Claim> BuiltIn() => Parse(Build.Resource("claims.json"), "claims.json");

    public static IReadOnlyList<Claim> Parse(string text, string source)
    {
        JsonElement root = LenientJson.Parse(text, source);
        if (root.ValueKind != JsonValueKind.Array || root.GetArrayLength() == 0)
        {
            throw new UsageException($"{source} must hold a JSON list of at least one claim.");
        }

        OrderedDictionary<string, Claim> claims = [];
        foreach (JsonElement entry in root.EnumerateArray())
        {
            try
            {
                Claim claim = Read(new Fields(entry, Keys));
                if (!claims.TryAdd(claim.Id, claim))
                {
                    throw new UsageException($"the id '{claim.Id}' is repeated.");
                }
            }
            catch (Exception error) when (error is UsageException or InvalidOperationException)
            {
                throw new UsageException($"{source}, claim {claims.Count + 1}: {error.Message}");
            }
        }

        return claims.Values;
    }

    private static Claim Read(Fields fields)
    {
        string id = fields.Text("id");
        if (id.Length > 60 || !id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-' or '.'))
        {
            throw new UsageException($"the id must be at most 60 letters, digits and _ - . signs, but is '{Quote.Short(id)}'.");
        }

        Relation relation = fields.Text("relation").ToLowerInvariant() switch
        {
            "near" => Relation.Near,
            "below" => Relation.Below,
            "above" => Relation.Above,
            string other => throw new UsageException($"the relation must be near, below or above, but is '{Quote.Short(other)}'."),
        };
        Fields? known = fields.Has("known") ? new Fields(fields["known"], ["up_to", "evidence"]) : null;
        double? wrong = fields.Has("wrong") ? fields.Size("wrong") : null;
        if (wrong <= fields.Size("tolerance"))
        {
            throw new UsageException("'wrong' must be larger than 'tolerance'.");
        }

        return new Claim(id, fields.Text("statement"), Formula.Parse(fields.Text("ours")), relation, Formula.Parse(fields.Text("paper")), fields.Size("tolerance"), fields.Text("reason"))
        {
            Wrong = wrong,
            Resolution = fields.Has("resolution") ? fields.Size("resolution") : double.PositiveInfinity,
            Known = known is null ? null : new Discrepancy(known.Size("up_to"), known.Text("evidence")),
        };
    }

    /// <summary>One JSON object. As in a config, keys may be in any letter case and numbers may be quoted.</summary>
    private sealed class Fields
    {
        private readonly Dictionary<string, JsonElement> values = [];

        public Fields(JsonElement entry, string[] valid)
        {
            if (entry.ValueKind != JsonValueKind.Object)
            {
                throw new UsageException($"expected an object with the keys {string.Join(", ", valid)}.");
            }

            foreach (JsonProperty property in entry.EnumerateObject())
            {
                string key = property.Name.Trim().ToLowerInvariant();
                if (!valid.Contains(key) || !values.TryAdd(key, property.Value))
                {
                    throw new UsageException(valid.Contains(key) ? $"the key '{key}' is repeated. Keep one." : Spelling.Unknown("key", property.Name, valid));
                }
            }
        }

        public JsonElement this[string key] => Has(key) ? values[key] : throw new UsageException($"the key '{key}' is missing.");

        public bool Has(string key) => values.ContainsKey(key);

        // Control characters would garble a terminal, and XML cannot hold them.
        public string Text(string key) =>
            this[key].ValueKind is JsonValueKind.String or JsonValueKind.Number
            && string.Concat(this[key].ToString().Select(letter => char.IsControl(letter) || letter >= '\uFFFE' ? ' ' : letter)).Trim() is [_, ..] text
                ? text
                : throw new UsageException($"'{key}' must be text or a number, and not empty.");

        public double Size(string key) => Csv.Number(Text(key)) is >= 0 and < double.PositiveInfinity and double size
            ? size
            : throw new UsageException($"'{key}' must be a number from 0 up, but is '{Quote.Short(Text(key))}'.");
    }
}
