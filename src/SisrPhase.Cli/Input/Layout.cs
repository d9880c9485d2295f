using System.Text.RegularExpressions;

namespace SisrPhase.Cli.Input;

/// <summary>How a user's table is laid out, as its first lines show.</summary>
/// <param name="Separator">A space stands for any run of spaces.</param>
/// <param name="HeaderLine">The header's line, counted from 1, or 0 if there is none.</param>
/// <param name="Header">Its cells, in lower case.</param>
internal sealed partial record Layout(char Separator, int HeaderLine, string[] Header)
{
    private const int LinesSearched = 100;

    // The earlier ones are less likely to be part of a name or a number.
    private const string Separators = "\t;,| ";

    /// <summary>Each column is given by the names it may have, and a header holds at least the required first ones.</summary>
    public static Layout Of(string text, string[][] columns, int required)
    {
        using var reader = new StringReader(text);
        string[] lines = [.. Enumerable.Range(0, LinesSearched).Select(_ => reader.ReadLine() ?? "")];
        string[] rows = [.. lines.Select(line => NotSeparating().Replace(line, "x").Trim(' ')).Where(line => line.Any(char.IsLetterOrDigit) && !line.StartsWith('#'))];
        char common = Separators.FirstOrDefault(separator => 2 * rows.Count(row => row.Contains(separator)) >= Math.Max(rows.Length, 1), ',');
        IEnumerable<Layout> headers =
            from line in lines.Index()
            from separator in Separators
            let cells = line.Item.TrimStart('#').Split(separator, separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.None).Select(Key).ToArray()
            let known = columns.Count(names => names.Intersect(cells).Any())

            // A title such as "Node list" is no header.
            where columns.Take(required).All(names => names.Intersect(cells).Any()) && (separator != ' ' || known == cells.Length || (known > 1 && common == ' '))
            orderby known descending
            select new Layout(cells.Length > 1 ? separator : ',', line.Index + 1, cells);
        return headers.FirstOrDefault() ?? new Layout(common == ' ' && required == 1 && !rows.Any(row => row.Contains('.')) ? ',' : common, 0, []);
    }

    /// <summary>A header cell as it is compared.</summary>
    public static string Key(string cell) => cell.Trim().Trim('"', '\'', '\uFEFF').Trim().ToLowerInvariant();

    // Quoted text, and the dictionary that NetworkX writes after an edge.
    [GeneratedRegex("\"[^\"]*\"|\\{.*")]
    private static partial Regex NotSeparating();
}
