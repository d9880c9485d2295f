using System.Text.RegularExpressions;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>How a user's table is laid out, as its first lines show.</summary>
/// <param name="Separator">A space stands for any run of spaces.</param>
/// <param name="HeaderLine">The header's line, counted from 1, or 0 if there is none.</param>
/// <param name="Header">The header's cells, in lower case.</param>
internal sealed partial record Layout(char Separator, int HeaderLine, string[] Header)
{
    /// <summary>Whether the header is a comment, as NumPy writes it.</summary>
    public bool IsCommented { get; private init; }

    /// <summary>R's V1, V2 and V3, which after the unnamed column of its row names cannot be nodes.</summary>
    public string[] ColumnsOfR => Header is ["", "v1", "v2"] or ["", "v1", "v2", "v3"] ? Header[1..] : [];

    /// <summary>
    /// Detects the layout, given the names that each column may have. A header must name all required columns, and at
    /// least one column. If the user has chosen columns by name, it is the first line that has them.
    /// </summary>
    public static Layout Of(InputText file, string[][] columns, int required, params string[] chosen)
    {
        string[] lines = [.. file.Lines().Take(Cells.LinesSearched)];
        char common = Cells.CommonSeparator(file);
        int Known(Layout layout) => columns.Count(names => names.Intersect(layout.Header).Any());
        bool IsHeader(Layout layout) =>
            Known(layout) > 0
            && columns.Take(required).All(names => names.Intersect(layout.Header).Any())
            && layout.FitsRows(lines, Known(layout), common);

        Layout[] candidates =
        [
            .. InRows(lines),
            .. InComments(lines, common),
            .. required > 1 ? InSpaces(lines, common) : [],
        ];
        if (chosen.Where(column => !int.TryParse(column, out _)).ToArray() is [_, ..] named)
        {
            IEnumerable<Layout> naming = candidates.Where(layout => named.All(layout.Header.Contains));
            string listed = Quote.Brief(string.Join("', '", named));
            return naming.MinBy(layout => (layout.HeaderLine, layout.Separator != common))?.WithRowNames(lines)
                ?? throw new UsageException($"{file.Path} has no header with the columns '{listed}'.");
        }

        if (
            (candidates.Where(IsHeader).MaxBy(Known) ?? Array.Find(candidates, one => one.ColumnsOfR.Length > 0)) is
            { } headed
        )
        {
            return headed.WithRowNames(lines);
        }

        // Where one column is enough and no row has a decimal point, the spaces are inside names.
        bool spacesAreInNames =
            common == ' ' && required < 2 && !lines.Where(Cells.IsRow).Any(row => Cells.Masked(row).Contains('.'));
        return new Layout(spacesAreInNames ? ',' : common, HeaderLine: 0, Header: []);
    }

    /// <summary>A header cell without quotes or spaces and in lower case, for comparison.</summary>
    public static string Key(string cell) => cell.Trim().Trim('"', '\'', '\uFEFF').Trim().ToLowerInvariant();

    /// <summary>Where a column is, counted from 0, that is given by name or by number from 1.</summary>
    public int PlaceOf(string column) =>
        int.TryParse(column, out int number) ? number - 1 : Array.IndexOf(Header, column);

    // A header that was typed with spaces, above rows that have as many cells between another separator.
    private static IEnumerable<Layout> InSpaces(string[] lines, char common) =>
        from line in lines.Index()
        where Cells.IsRow(line.Item) && !line.Item.Contains(common)
        let layout = new Layout(common, line.Index + 1, Split(line.Item, ' '))
        where layout.RowsBelow(lines).FirstOrDefault()?.Length == layout.Header.Length
        select layout;

    private static IEnumerable<Layout> InRows(string[] lines) =>
        from line in lines.Index()
        where Cells.IsRow(line.Item)
        from separator in Cells.Separators
        let cells = Split(line.Item, separator)
        select new Layout(cells.Length > 1 ? separator : ',', line.Index + 1, cells);

    // A header in a comment may use another separator than the rows, as in: # columns = ['i', 'j', 'weight'].
    private static IEnumerable<Layout> InComments(string[] lines, char common) =>
        from line in lines.TakeWhile(line => !Cells.IsRow(line)).Index().Reverse()
        let names = Preamble().Replace(line.Item, "").Trim().Trim('[', ']', '(', ')', '.')
        from separator in Cells.Separators
        select new Layout(common, line.Index + 1, Split(names, separator)) { IsCommented = true };

    private static string[] Split(string line, char separator)
    {
        var options = separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.None;
        return [.. line.Split(separator, options).Select(Key)];
    }

    [GeneratedRegex(@"^\s*[#%]+([^:=]*[:=])?")]
    private static partial Regex Preamble();

    private string[][] RowsBelow(string[] lines) =>
        [.. lines.Skip(HeaderLine).Where(Cells.IsRow).Select(line => Split(Cells.Masked(line), Separator))];

    private bool FitsRows(string[] lines, int known, char common)
    {
        string[][] rows = RowsBelow(lines);
        bool hasOtherWords = known != Header.Length;

        // A remark such as "edges from A to B" has not as many words as the rows have cells.
        if (IsCommented)
        {
            return !hasOtherWords
                || (rows.Length > 0 && rows[0].Length == Header.Length && (known > 1 || Separator != ' '));
        }

        // Single letters, such as a, or u and v, may well be the names of nodes.
        if (Header.All(name => name.Length <= 1))
        {
            int named = Header.Count(name => name.Length > 0);
            IEnumerable<string> cells = rows.SelectMany(row => row.TakeLast(named));
            return rows.Length > 0 && cells.All(cell => cell.Length == 0 || CellNumbers.IsNumber(cell));
        }

        // A title such as "Node list" is no header.
        bool isTitle = Separator == ' ' && hasOtherWords && !(known > 1 && common == ' ');
        return !isTitle && !Header.Any(CellNumbers.IsNumber);
    }

    // R's write.table numbers the rows, and gives that column no name.
    private Layout WithRowNames(string[] lines)
    {
        string[] rows = [.. lines.Skip(HeaderLine).Where(Cells.IsRow)];
        bool areLonger = RowsBelow(lines).All(row => row.Length == Header.Length + 1 && row[^1].Length > 0);
        bool areNumbered = rows.Index().All(row => Split(row.Item, Separator)[0] == $"{row.Index + 1}");
        bool areQuoted = rows.All(row => row.StartsWith('"')) && lines[HeaderLine - 1].StartsWith('"');
        return areLonger && !IsCommented && Separator != ',' && (areNumbered || areQuoted)
            ? new Layout(Separator, HeaderLine, ["", .. Header])
            : this;
    }
}
