using System.Text.RegularExpressions;
using CsvHelper;

namespace SisrPhase.Cli.Input;

/// <summary>Splits a text into rows of cells. A space as the separator stands for any run of spaces and tabs.</summary>
internal static partial class Cells
{
    public const int LinesSearched = 100;

    // The separators in order of preference. The earlier ones are less likely to be part of a name or a number.
    public const string Separators = "\t;,| ";

    /// <summary>The first separator that at least half of the first lines hold, or else a comma.</summary>
    public static char CommonSeparator(InputText file)
    {
        string[] rows = [.. file.Lines().Take(LinesSearched).Where(IsRow).Select(Masked)];
        bool IsCommon(char separator) =>
            rows.Length > 0 && 2 * rows.Count(row => row.Contains(separator)) >= rows.Length;
        return Separators.FirstOrDefault(IsCommon, ',');
    }

    /// <summary>The length of a row without the empty cells at its end.</summary>
    public static int Filled(List<string> row) => row.FindLastIndex(cell => cell.Length > 0) + 1;

    /// <summary>Whether a line may hold data.</summary>
    public static bool IsRow(string line) => line.Any(char.IsLetterOrDigit) && line.TrimStart()[0] is not ('#' or '%');

    /// <summary>
    /// Replaces quoted text and NetworkX's attributes by a letter, so that separators inside them are not counted.
    /// </summary>
    public static string Masked(string line) => NotSeparating().Replace(line, "x").Trim(' ');

    /// <summary>
    /// The trimmed cells of each row, with the file's current line set to that row. Comments go to skip instead.
    /// </summary>
    public static IEnumerable<List<string>> Of(InputText file, char separator, Action<List<string>>? skip = null)
    {
        var options = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrackLineNumbers = true,
        };
        using CsvReader reader = CsvReader.Create(new StringReader(Plain(file.Text, separator)), options);
        while (Next(reader, file) is { } cells)
        {
            if (separator == ' ')
            {
                cells.RemoveAll(cell => cell.Length == 0);
            }

            if (cells.Count > 0 && IsComment(cells[0], separator))
            {
                skip?.Invoke(cells);
            }
            else if (cells.Any(cell => cell.Length > 0))
            {
                int remark = separator == ' ' ? cells.IndexOf("#") : -1;
                yield return remark < 0 ? cells : cells[..remark];
            }
        }
    }

    // A quotation mark in a comment must not open a cell.
    private static string Plain(string text, char separator)
    {
        string spaced = separator == ' ' ? text.Replace('\t', ' ') : text;
        return spaced.Contains('"') ? Remark().Replace(spaced, "#") : spaced;
    }

    private static List<string>? Next(CsvReader reader, InputText file)
    {
        try
        {
            if (!reader.Read())
            {
                return null;
            }
        }
        catch (CsvFormatException error)
        {
            file.Line = (int)error.LineNumber;
            throw file.Refuse(error.Message);
        }

        file.Line = (int)reader.LineNumber;
        return [.. Enumerable.Range(0, reader.FieldCount).Select(i => reader.GetString(i).Trim())];
    }

    private static bool IsComment(string first, char separator)
    {
        // In a spreadsheet's file, #1 is a name.
        bool isRemark =
            separator == ' ' ? first is ['#' or '%', ..] : first is ['#' or '%'] or ['#' or '%', ' ' or '#' or '%', ..];

        // A Markdown fence comes along when a table is pasted.
        return isRemark || first.StartsWith("```", StringComparison.Ordinal);
    }

    // Quoted text, and the dictionary that NetworkX writes after an edge.
    [GeneratedRegex("\"[^\"]*\"|\\{.*")]
    private static partial Regex NotSeparating();

    [GeneratedRegex("^[#%] .*", RegexOptions.Multiline)]
    private static partial Regex Remark();
}
