using System.Collections;
using System.Text.Encodings.Web;
using SisrPhase.Model;

namespace SisrPhase.Cli.Tables;

/// <summary>
/// A verb's results as flat keys, in order. A value is a number, text, a truth value or null, and never NaN.
/// </summary>
internal sealed class Summary : IEnumerable<KeyValuePair<string, object?>>
{
    public const string WarningCodes = "warning_codes";

    /// <summary>The key of a sentence, which a table leaves out.</summary>
    public const string Remark = "remark";

    private const string ErrorSuffix = "_se";

    private readonly List<KeyValuePair<string, object?>> entries = [];

    public object? this[string key] => entries.Find(entry => entry.Key == key).Value;

    public void Add(string key, object? value)
    {
        bool isMissing = value is double number && !double.IsFinite(number);
        entries.Add(new(key, isMissing ? null : value));
    }

    /// <summary>Adds the key, and the key with _se for its standard error.</summary>
    public void Add(string key, Estimate? estimate)
    {
        Add(key, estimate?.Value);
        Add(key + ErrorSuffix, estimate?.StandardError);
    }

    public void Replace(string key, double value) =>
        entries[entries.FindIndex(entry => entry.Key == key)] = new(key, value);

    // A flat object of known keys needs no JSON writer, and short verbs start faster without loading one.
    public string ToJson(IEnumerable<string> warningCodes)
    {
        IEnumerable<string> lines = entries
            .Append(new(WarningCodes, string.Join(' ', warningCodes)))
            .Select(entry => $"  {Quoted(entry.Key)}: {Json(entry.Value)}");
        return "{\n" + string.Join(",\n", lines) + "\n}\n";
    }

    public TextTable ToText()
    {
        // An error is shown beside its value, and gets no line of its own. Nor does a value that does not exist.
        HashSet<string> hidden = [Remark, .. entries.Select(entry => entry.Key + ErrorSuffix)];
        var listed = entries.Where(entry => entry.Value is not null && !hidden.Contains(entry.Key));
        return new TextTable(
            Header: null,
            [.. listed.Select(entry => new[] { entry.Key, Shown(entry.Key, entry.Value) })]
        );
    }

    public IEnumerator<KeyValuePair<string, object?>> GetEnumerator() => entries.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private string Shown(string key, object? value) =>
        value is double number
            ? Rounding.ToError(new Estimate(number, (double?)this[key + ErrorSuffix]), exactDigits: 7)
            : Csv.Format(value);

    private static string Json(object? value) =>
        value switch
        {
            string text => Quoted(text),
            null => "null",
            _ => Csv.Format(value),
        };

    private static string Quoted(string text) => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"";
}
