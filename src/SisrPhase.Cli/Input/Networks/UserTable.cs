using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>
/// A table as people save it: any common separator and decimal mark, with or without a header, a title or empty rows.
/// </summary>
internal sealed class UserTable
{
    private const int Absent = -1;

    private readonly InputText file;
    private readonly string[][] columns;
    private readonly int required;
    private readonly int[] places;
    private readonly bool areChosen;

    /// <param name="file">The text of the table.</param>
    /// <param name="layout">The separator and header that were detected.</param>
    /// <param name="columns">The names that each column may have. Without a header, this is their order.</param>
    /// <param name="required">The number of leading columns that every row must fill.</param>
    /// <param name="chosen">Where the source, the target and any weight are, if that is known.</param>
    public UserTable(InputText file, Layout layout, string[][] columns, int required, params int[] chosen)
    {
        (this.file, Layout, this.columns, this.required) = (file, layout, columns, required);
        file.Line = layout.HeaderLine;
        areChosen = chosen.Length > 0;
        int Guessed(string[] names, int index) =>
            areChosen && index == required ? Absent
            : HasHeader ? Place(names)
            : index;
        places = [.. columns.Select((names, index) => index < chosen.Length ? chosen[index] : Guessed(names, index))];
        Numbers = new CellNumbers(file, layout.Separator)
        {
            Advice = HasHeader ? "" : $" If this line is a header, {NamingAdvice}.",
        };
        string[] unused = [.. layout.Header.Where((name, place) => name.Length > 0 && !places.Contains(place))];
        if (unused.Length > 0 && !areChosen)
        {
            string listed = Quote.Brief(string.Join("', '", unused));
            file.Warn(
                ToolCodes.GraphUnusedColumns,
                $"{file.Path}: the columns '{listed}' are not used, only {Expected}. To choose, {NamingAdvice}."
            );
        }
    }

    public Layout Layout { get; }

    public CellNumbers Numbers { get; }

    public bool HasHeader => Layout.HeaderLine > 0;

    /// <summary>Changes the cells of each row before they are put in order.</summary>
    public Func<List<string>, List<string>> Prepare { get; init; } = cells => cells;

    private IEnumerable<string> UsualNames => columns.Select(names => names[0]);

    // Only an edge list has two required columns.
    private string NamingAdvice =>
        required > 1 ? "give --columns (by name, if there is a header)" : $"name the columns {Expected} in a header";

    private string Expected => string.Join(',', UsualNames);

    /// <summary>What the header calls a column, or null if it has none such.</summary>
    public string? NameOf(int column) =>
        HasHeader && places[column] != Absent ? Layout.Header.ElementAtOrDefault(places[column]) : null;

    /// <summary>Where a column is in a row, counted from 0.</summary>
    public int PlaceOf(int column) => places[column];

    /// <summary>Each row's cells in the order of the columns, trimmed, and empty where it has none.</summary>
    public IEnumerable<string[]> Rows()
    {
        bool begun = HasHeader;
        int widest = Layout.Header.Length;
        foreach (List<string> saved in Cells.Of(file, Layout.Separator, CheckComment))
        {
            List<string> cells = Prepare(saved[..Cells.Filled(saved)]);
            if (file.Line < Layout.HeaderLine && cells.Count == Layout.Header.Length && cells.Any(CellNumbers.IsNumber))
            {
                file.WarnOfLine(
                    ToolCodes.GraphAbove,
                    "this row is skipped, since the header comes after it. If it is data, put the header first."
                );
            }

            if (file.Line <= Layout.HeaderLine || RepeatsHeader(cells))
            {
                continue;
            }

            if (!begun && cells.Count < required)
            {
                file.Warn(
                    ToolCodes.GraphTitleLine,
                    $"{file.Path}, line {file.Line}: '{Quote.Brief(cells[0])}' is taken for a title."
                );
                continue;
            }

            if (!begun && LooksLikeHeader(cells))
            {
                throw file.Refuse($"this looks like a header whose names are not known. If it is, {NamingAdvice}.");
            }

            widest = Math.Max(widest, saved.Count);
            begun = true;
            yield return InColumnOrder(cells);
        }

        if (areChosen && places.Max() >= widest)
        {
            throw new UsageException(
                $"{file.Path} has {widest} columns, but --columns names column {places.Max() + 1}."
            );
        }
    }

    private static bool Has(List<string> cells, int place) => place != Absent && place < cells.Count;

    private void CheckComment(List<string> cells)
    {
        bool startsWithName = cells[0] is ['#', not ('#' or ' '), ..];
        bool hasShapeOfRow =
            cells.Count >= required
            && cells.Count <= columns.Length
            && cells.Skip(required).All(cell => CellNumbers.IsNumber(cell) || cell == "{}");
        if (startsWithName && hasShapeOfRow && file.Line > Layout.HeaderLine)
        {
            file.WarnOfLine(
                ToolCodes.GraphComment,
                $"this is skipped as a comment, but '{Quote.Brief(cells[0])}' may be a node. "
                    + "If it is, rename it or separate the cells with commas."
            );
        }
    }

    private bool RepeatsHeader(List<string> cells) =>
        HasHeader && cells.Select(Layout.Key).SequenceEqual(Layout.Header);

    // A single letter, such as a, may well be a node's name.
    private bool LooksLikeHeader(List<string> cells) =>
        cells.Select(Layout.Key).Intersect(UsualNames).Any(name => name.Length > 1);

    private string[] InColumnOrder(List<string> cells)
    {
        int most = HasHeader ? Layout.Header.Length : columns.Length;
        if (cells.Count > most && (HasHeader || !areChosen))
        {
            string remedy = HasHeader ? "" : $". To choose among them, {NamingAdvice}";
            throw file.Refuse(
                $"there are {cells.Count} cells, but only {most} columns{remedy}. "
                    + $"Quote a cell that holds '{Layout.Separator}', and start a title with '# '."
            );
        }

        string[] row = Array.ConvertAll(places, place => Has(cells, place) ? cells[place] : "");
        if (row.Any(cell => cell.Contains('\n')))
        {
            throw file.Refuse("a cell runs on into the next line. Close its quotation mark.");
        }

        int missing = Array.IndexOf(row, "", 0, required);
        if (missing >= 0 && places[missing] != Absent)
        {
            throw file.Refuse($"the {columns[missing][0]} is missing. If the columns are others, {NamingAdvice}.");
        }

        return row;
    }

    /// <summary>Where the header has the column of these names.</summary>
    private int Place(string[] names)
    {
        string? name = names.FirstOrDefault(Layout.Header.Contains);
        if (name is { Length: > 0 } && Layout.Header.Count(name.Equals) > 1)
        {
            throw file.Refuse($"the column '{name}' is repeated. Keep one.");
        }

        return name is null ? Absent : Array.IndexOf(Layout.Header, name);
    }
}
