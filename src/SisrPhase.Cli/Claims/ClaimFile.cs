using System.Text.Json;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Claims;

/// <summary>Reads a list of claims, as in configs/claims.json.</summary>
internal static class ClaimFile
{
    private const int LongestId = 60;

    private static readonly string[] Keys =
    [
        "id",
        "statement",
        "ours",
        "relation",
        "paper",
        "tolerance",
        "reason",
        "wrong",
        "resolution",
        "known",
    ];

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
        if (id.Length > LongestId || !id.All(IsIdLetter))
        {
            throw new UsageException(
                $"the id must be at most {LongestId} letters, digits and _ - . signs, but is '{Quote.Brief(id)}'."
            );
        }

        Relation relation = fields.Text("relation").ToLowerInvariant() switch
        {
            "near" => Relation.Near,
            "below" => Relation.Below,
            "above" => Relation.Above,
            string other => throw new UsageException(
                $"the relation must be near, below or above, but is '{Quote.Brief(other)}'."
            ),
        };
        Fields? known = fields.Has("known") ? new Fields(fields["known"], ["up_to", "evidence"]) : null;
        double? wrong = fields.Has("wrong") ? fields.Size("wrong") : null;
        double tolerance = fields.Size("tolerance");
        if (wrong <= tolerance)
        {
            throw new UsageException("'wrong' must be larger than 'tolerance'.");
        }

        string statement = fields.Text("statement");
        Formula ours = Formula.Parse(fields.Text("ours"));
        Formula paper = Formula.Parse(fields.Text("paper"));
        return new Claim(id, statement, ours, relation, paper, tolerance, fields.Text("reason"))
        {
            Wrong = wrong,
            Resolution = fields.Has("resolution") ? fields.Size("resolution") : double.PositiveInfinity,
            Known = known is null ? null : new Discrepancy(known.Size("up_to"), known.Text("evidence")),
        };
    }

    private static bool IsIdLetter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-' or '.';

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
                if (!valid.Contains(key))
                {
                    throw new UsageException(Spelling.Unknown("key", property.Name, valid));
                }

                if (!values.TryAdd(key, property.Value))
                {
                    throw new UsageException($"the key '{key}' is repeated. Keep one.");
                }
            }
        }

        public JsonElement this[string key] =>
            Has(key) ? values[key] : throw new UsageException($"the key '{key}' is missing.");

        public bool Has(string key) => values.ContainsKey(key);

        public string Text(string key)
        {
            JsonElement value = this[key];
            bool isTextOrNumber = value.ValueKind is JsonValueKind.String or JsonValueKind.Number;
            string text = isTextOrNumber ? string.Concat(value.ToString().Select(Printable)).Trim() : "";
            if (text.Length == 0)
            {
                throw new UsageException($"'{key}' must be text or a number, and not empty.");
            }

            return text;
        }

        public double Size(string key)
        {
            string text = Text(key);
            double size = Csv.Number(text);
            if (!double.IsFinite(size) || size < 0)
            {
                throw new UsageException($"'{key}' must be a number from 0 up, but is '{Quote.Brief(text)}'.");
            }

            return size;
        }

        // Control characters would garble a terminal, and XML cannot hold them.
        private static char Printable(char letter) => char.IsControl(letter) || letter >= '\uFFFE' ? ' ' : letter;
    }
}
