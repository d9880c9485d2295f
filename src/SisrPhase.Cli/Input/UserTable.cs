using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>A table as people save it: any common separator and decimal mark, with or without a header, a title or empty rows.</summary>
internal sealed partial class UserTable
{
    private readonly string text;
    private readonly string[][] columns;
    private readonly int required;
    private readonly Layout layout;
    private readonly int[] places;
    private (char Mark, long Line)? decimalMark;

    /// <summary>Each column is given by the names it may have. The first ones are required, and without a header they stand in this order.</summary>
    public UserTable(string path, string[][] columns, int required)
    {
        (Path, this.columns, this.required) = (path, columns, required);
        string saved = TextFile.Read(path, 512 * TextFile.Megabyte);
        Sha256 = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(saved)));
        text = saved.Contains('\0')
            ? throw new UsageException($"{path} holds NUL bytes, so it is not plain text. Save it as CSV.")
            : saved.TrimEnd('\x1a').Replace("\uFEFF", "").ReplaceLineEndings("\n");
        layout = Layout.Of(text, columns, required);
        Line = layout.HeaderLine;
        places = [.. columns.Select((names, index) => HasHeader ? Place(names) : index)];
        if (layout.Header.Where((name, place) => name.Length > 0 && !places.Contains(place)).ToArray() is [_, ..] unused)
        {
            Warnings.Add($"{path}: the columns '{Quote.Short(string.Join("', '", unused))}' are not used. The known ones are {Expected}.");
        }
    }

    public string Path { get; }

    /// <summary>Of the text in UTF-8, which for a plain UTF-8 file is the file's own.</summary>
    public string Sha256 { get; }

    public List<string> Warnings { get; } = [];

    public bool HasHeader => layout.HeaderLine > 0;

    /// <summary>The line of the row in hand.</summary>
    public long Line { get; private set; }

    private string Expected => string.Join(',', columns.Select(names => names[0]));

    /// <summary>Each row's cells in the order of the columns, trimmed, and empty where it has none.</summary>
    public IEnumerable<string[]> Rows()
    {
        using CsvReader reader = CsvReader.FromText(text, new CsvReaderOptions { Separator = layout.Separator, HasHeader = false, TrackLineNumbers = true });
        bool begun = HasHeader;
        while (Next(reader) is { } cells)
        {
            if (Line <= layout.HeaderLine || cells.Count == 0 || IsComment(cells[0]) || (HasHeader && cells.Select(Layout.Key).SequenceEqual(layout.Header)))
            {
                continue;
            }

            if (!begun && cells.Count < required)
            {
                Warnings.Add($"{Path}, line {Line}: '{Quote.Short(cells[0])}' is taken for a title.");
                continue;
            }

            if (!begun && cells.Select(Layout.Key).Intersect(columns.Select(names => names[0])).Any(name => name.Length > 1))
            {
                throw Refuse($"this looks like a header, but a header must name {string.Join(" and ", columns.Take(required).Select(names => names[0]))}.");
            }

            begun = true;
            int most = HasHeader ? layout.Header.Length : columns.Length;
            if (cells.Count > most)
            {
                throw Refuse($"there are {cells.Count} cells, but only {most} columns{(HasHeader ? "" : $" ({Expected})")}. Quote a cell that holds '{layout.Separator}', and start a title with '# '.");
            }

            string[] row = [.. places.Select(place => place >= 0 && place < cells.Count ? cells[place] : "")];
            yield return Array.IndexOf(row, "", 0, required) is >= 0 and int missing ? throw Refuse($"the {columns[missing][0]} is missing. The columns are {Expected}.") : row;
        }
    }

    /// <summary>The number in a cell of the row in hand, or null if the cell is empty.</summary>
    public double? Number(string cell, Limit limit)
    {
        if (cell.Length == 0)
        {
            return null;
        }

        string problem = $"{limit.Name} must be a number {limit.Range}, but is '{Quote.Short(cell)}'.";
        if (!double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !limit.Holds(value))
        {
            throw Refuse(HasHeader ? problem : $"{problem} If this line is a header, name the columns {Expected}.");
        }

        if (cell.IndexOfAny([',', '.']) is >= 0 and int at)
        {
            // Semicolons go with decimal commas, and other separators with decimal points. The other mark may group thousands.
            if ((cell[at] == ',') != (layout.Separator == ';') && decimalMark is null && Grouped().IsMatch(cell) && limit.Holds(1000 * value))
            {
                throw Refuse(FormattableString.Invariant($"the {limit.Name} '{cell}' may be {value} or {1000 * value:F0}. Write {cell}0 for the first, or leave out the '{cell[at]}'."));
            }

            decimalMark ??= (cell[at], Line);
            if (decimalMark.Value.Mark != cell[at])
            {
                throw Refuse($"'{Quote.Short(cell)}' has a '{cell[at]}', but line {decimalMark.Value.Line} has '{decimalMark.Value.Mark}' as its decimal mark. Use one throughout, and no thousands separator.");
            }
        }

        return value;
    }

    public UsageException Refuse(string problem) => new($"{Path}, line {Line}: {problem}");

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Grouped();

    [GeneratedRegex("""['"]?weight['"]?: *(?:np\.\w+\()?([^,})]*)""")]
    private static partial Regex WeightEntry();

    // In a spreadsheet's file, #1 is a name. A Markdown fence comes along when a table is pasted.
    private bool IsComment(string first) => first is "#" or ['#', ' ' or '#', ..] or ['`', '`', '`', ..] || (layout.Separator == ' ' && first.StartsWith('#'));

    private int Place(string[] names) => names.FirstOrDefault(layout.Header.Contains) is not { } name ? -1
        : layout.Header.Count(name.Equals) == 1 ? Array.IndexOf(layout.Header, name)
        : throw Refuse($"the column '{name}' is repeated. Keep one.");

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
        List<string> cells = [.. Enumerable.Range(0, reader.FieldCount).Select(i => reader.GetString(i).Trim()).Where(cell => layout.Separator != ' ' || cell.Length > 0)];
        if (Line > layout.HeaderLine && places.Any(place => place >= 0 && place < cells.Count && cells[place].Contains('\n')))
        {
            throw Refuse("a cell runs on into the next line. Close its quotation mark.");
        }

        // NetworkX ends an edge with its attributes: {'weight': 2.0, 'colour': 'red'}.
        if (required == 2 && !HasHeader && cells is [_, _, ['{', ..], ..])
        {
            cells = [cells[0], cells[1], WeightEntry().Match(string.Join(layout.Separator, cells[2..])).Groups[1].Value];
        }

        return cells[..(cells.FindLastIndex(cell => cell.Length > 0) + 1)];
    }
}
