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

    /// <summary>
    /// Each column is given by the names it may have, and a header holds at least the required first ones.
    /// </summary>
    public static Layout Of(string text, string[][] columns, int required)
    {
        using var reader = new StringReader(text);
        string[] lines = [.. Enumerable.Range(0, LinesSearched).Select(_ => reader.ReadLine() ?? "")];
        string[] rows = [.. lines.Select(Masked).Where(IsRow)];
        char common = CommonSeparator(rows);
        if (FindHeader(lines, columns, required, common) is { } headed)
        {
            return headed;
        }

        // Where one column is enough and no row has a decimal point, the spaces are inside names.
        bool spacesAreInNames = common == ' ' && required == 1 && !rows.Any(row => row.Contains('.'));
        return new Layout(spacesAreInNames ? ',' : common, HeaderLine: 0, Header: []);
    }

    /// <summary>A header cell as it is compared.</summary>
    public static string Key(string cell) => cell.Trim().Trim('"', '\'', '\uFEFF').Trim().ToLowerInvariant();

    private static string Masked(string line) => NotSeparating().Replace(line, "x").Trim(' ');

    private static bool IsRow(string line) => line.Any(char.IsLetterOrDigit) && !line.StartsWith('#');

    /// <summary>The first separator that at least half of the rows hold, or else a comma.</summary>
    private static char CommonSeparator(string[] rows)
    {
        foreach (char separator in Separators)
        {
            int holding = rows.Count(row => row.Contains(separator));
            if (holding > 0 && 2 * holding >= rows.Length)
            {
                return separator;
            }
        }

        return ',';
    }

    /// <summary>
    /// The first line and separator that give the most known columns, or null if no line is a header.
    /// </summary>
    private static Layout? FindHeader(string[] lines, string[][] columns, int required, char common)
    {
        Layout? best = null;
        int mostKnown = 0;
        foreach ((int index, string line) in lines.Index())
        {
            foreach (char separator in Separators)
            {
                string[] cells = HeaderCells(line, separator);
                bool IsNamed(string[] names) => names.Intersect(cells).Any();
                int known = columns.Count(IsNamed);
                bool namesRequired = columns.Take(required).All(IsNamed);

                // A title such as "Node list" is no header.
                bool hasOtherWords = separator == ' ' && known != cells.Length;
                bool headsSpacedColumns = known > 1 && common == ' ';
                bool isTitle = hasOtherWords && !headsSpacedColumns;
                if (namesRequired && !isTitle && known > mostKnown)
                {
                    best = new Layout(cells.Length > 1 ? separator : ',', index + 1, cells);
                    mostKnown = known;
                }
            }
        }

        return best;
    }

    private static string[] HeaderCells(string line, char separator)
    {
        var options = separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.None;
        return [.. line.TrimStart('#').Split(separator, options).Select(Key)];
    }

    // Quoted text, and the dictionary that NetworkX writes after an edge.
    [GeneratedRegex("\"[^\"]*\"|\\{.*")]
    private static partial Regex NotSeparating();
}
