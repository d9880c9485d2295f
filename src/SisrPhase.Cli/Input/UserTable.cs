using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>
/// A table as people save it: any common separator and decimal mark, with or without a header, a title or empty rows.
/// </summary>
internal sealed partial class UserTable
{
    private const int Absent = -1;

    private readonly string text;
    private readonly string[][] columns;
    private readonly int required;
    private readonly Layout layout;
    private readonly int[] places;
    private (char Mark, long Line)? decimalMark;

    /// <summary>
    /// Each column is given by the names it may have. The first ones are required, and without a header they stand in
    /// this order.
    /// </summary>
    public UserTable(string path, string[][] columns, int required)
    {
        Path = path;
        this.columns = columns;
        this.required = required;
        string saved = TextFile.Read(path, 512 * TextFile.Megabyte);
        Sha256 = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(saved)));
        if (saved.Contains('\0'))
        {
            throw new UsageException($"{path} holds NUL bytes, so it is not plain text. Save it as CSV.");
        }

        text = saved.TrimEnd('\x1a').Replace("\uFEFF", "").ReplaceLineEndings("\n");
        layout = Layout.Of(text, columns, required);
        Line = layout.HeaderLine;
        places = [.. columns.Select((names, index) => HasHeader ? Place(names) : index)];
        string[] unused = [.. layout.Header.Where((name, place) => name.Length > 0 && !places.Contains(place))];
        if (unused.Length > 0)
        {
            string listed = Quote.Brief(string.Join("', '", unused));
            Warnings.Add($"{path}: the columns '{listed}' are not used. The known ones are {Expected}.");
        }
    }

    public string Path { get; }

    /// <summary>Of the text in UTF-8, which for a plain UTF-8 file is the file's own.</summary>
    public string Sha256 { get; }

    public List<string> Warnings { get; } = [];

    public bool HasHeader => layout.HeaderLine > 0;

    /// <summary>The line of the row in hand.</summary>
    public long Line { get; private set; }

    private IEnumerable<string> UsualNames => columns.Select(names => names[0]);

    private string Expected => string.Join(',', UsualNames);

    /// <summary>Each row's cells in the order of the columns, trimmed, and empty where it has none.</summary>
    public IEnumerable<string[]> Rows()
    {
        var options = new CsvReaderOptions
        {
            Separator = layout.Separator,
            HasHeader = false,
            TrackLineNumbers = true,
        };
        using CsvReader reader = CsvReader.FromText(text, options);
        bool begun = HasHeader;
        while (Next(reader) is { } cells)
        {
            if (Line <= layout.HeaderLine || cells.Count == 0 || IsComment(cells[0]) || RepeatsHeader(cells))
            {
                continue;
            }

            if (!begun && cells.Count < required)
            {
                Warnings.Add($"{Path}, line {Line}: '{Quote.Brief(cells[0])}' is taken for a title.");
                continue;
            }

            if (!begun && LooksLikeHeader(cells))
            {
                string needed = string.Join(" and ", UsualNames.Take(required));
                throw Refuse($"this looks like a header, but a header must name {needed}.");
            }

            begun = true;
            yield return InColumnOrder(cells);
        }
    }

    /// <summary>The number in a cell of the row in hand, or null if the cell is empty.</summary>
    public double? Number(string cell, Limit limit)
    {
        if (cell.Length == 0)
        {
            return null;
        }

        string withPoint = cell.Replace(',', '.');
        bool isNumber = double.TryParse(withPoint, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (!isNumber || !limit.Holds(value))
        {
            string problem = $"{limit.Name} must be a number {limit.Range}, but is '{Quote.Brief(cell)}'.";
            throw Refuse(HasHeader ? problem : $"{problem} If this line is a header, name the columns {Expected}.");
        }

        int markAt = cell.IndexOfAny([',', '.']);
        if (markAt >= 0)
        {
            CheckDecimalMark(cell, cell[markAt], value, limit);
        }

        return value;
    }

    public UsageException Refuse(string problem) => new($"{Path}, line {Line}: {problem}");

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Grouped();

    [GeneratedRegex("""['"]?weight['"]?: *(?:np\.\w+\()?([^,})]*)""")]
    private static partial Regex WeightEntry();

    private static bool Has(List<string> cells, int place) => place != Absent && place < cells.Count;

    private bool IsComment(string first)
    {
        // In a spreadsheet's file, #1 is a name.
        bool isRemark = layout.Separator == ' ' ? first.StartsWith('#') : first is "#" or ['#', ' ' or '#', ..];

        // A Markdown fence comes along when a table is pasted.
        return isRemark || first.StartsWith("```", StringComparison.Ordinal);
    }

    private bool RepeatsHeader(List<string> cells) =>
        HasHeader && cells.Select(Layout.Key).SequenceEqual(layout.Header);

    // A single letter, such as a, may well be a node's name.
    private bool LooksLikeHeader(List<string> cells) =>
        cells.Select(Layout.Key).Intersect(UsualNames).Any(name => name.Length > 1);

    private string[] InColumnOrder(List<string> cells)
    {
        int most = HasHeader ? layout.Header.Length : columns.Length;
        if (cells.Count > most)
        {
            string which = HasHeader ? "" : $" ({Expected})";
            throw Refuse(
                $"there are {cells.Count} cells, but only {most} columns{which}. "
                    + $"Quote a cell that holds '{layout.Separator}', and start a title with '# '."
            );
        }

        string[] row = [.. places.Select(place => Has(cells, place) ? cells[place] : "")];
        int missing = Array.IndexOf(row, "", 0, required);
        if (missing >= 0)
        {
            throw Refuse($"the {columns[missing][0]} is missing. The columns are {Expected}.");
        }

        return row;
    }

    private void CheckDecimalMark(string cell, char mark, double value, Limit limit)
    {
        if (decimalMark is { } earlier)
        {
            if (mark != earlier.Mark)
            {
                throw Refuse(
                    $"'{Quote.Brief(cell)}' has a '{mark}', but line {earlier.Line} has '{earlier.Mark}' "
                        + "as its decimal mark. Use one throughout, and no thousands separator."
                );
            }

            return;
        }

        // Semicolons go with decimal commas, and other separators with decimal points.
        // The other mark may group thousands.
        char usualMark = layout.Separator == ';' ? ',' : '.';
        double ifGrouped = 1000 * value;
        if (mark != usualMark && Grouped().IsMatch(cell) && limit.Holds(ifGrouped))
        {
            string readings = FormattableString.Invariant($"{value} or {ifGrouped:F0}");
            throw Refuse(
                $"the {limit.Name} '{cell}' may be {readings}. Write {cell}0 for the first, or leave out the '{mark}'."
            );
        }

        decimalMark = (mark, Line);
    }

    /// <summary>Where the header has the column of these names.</summary>
    private int Place(string[] names)
    {
        string? name = names.FirstOrDefault(layout.Header.Contains);
        if (name is null)
        {
            return Absent;
        }

        if (layout.Header.Count(name.Equals) > 1)
        {
            throw Refuse($"the column '{name}' is repeated. Keep one.");
        }

        return Array.IndexOf(layout.Header, name);
    }

    private List<string>? Next(CsvReader reader)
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
            Line = error.LineNumber;
            throw Refuse(error.Message);
        }

        Line = reader.LineNumber;
        List<string> cells = [.. Enumerable.Range(0, reader.FieldCount).Select(i => reader.GetString(i).Trim())];
        if (layout.Separator == ' ')
        {
            cells.RemoveAll(cell => cell.Length == 0);
        }

        bool RunsOn(int place) => Has(cells, place) && cells[place].Contains('\n');
        if (Line > layout.HeaderLine && places.Any(RunsOn))
        {
            throw Refuse("a cell runs on into the next line. Close its quotation mark.");
        }

        // NetworkX ends an edge with its attributes: {'weight': 2.0, 'colour': 'red'}.
        if (required == 2 && !HasHeader && cells is [_, _, ['{', ..], ..])
        {
            string attributes = string.Join(layout.Separator, cells[2..]);
            string weight = WeightEntry().Match(attributes).Groups[1].Value;
            cells = [cells[0], cells[1], weight];
        }

        int lastFilled = cells.FindLastIndex(cell => cell.Length > 0);
        return cells[..(lastFilled + 1)];
    }
}
