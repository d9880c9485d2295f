using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>
/// Reads a matrix, with or without labels above it and to its left. Row i, column j is what i feels from j.
/// </summary>
internal sealed class MatrixFile
{
    private readonly InputText file;
    private readonly char separator;
    private readonly int titleRows;
    private readonly List<string> top = [];
    private readonly List<string> firstColumn = [];

    // The most cells in a row below the first, without the empty ones at its end.
    private readonly int filled;

    public MatrixFile(InputText file)
    {
        this.file = file;
        separator = Cells.CommonSeparator(file);
        titleRows = TitleRows();
        foreach (List<string> row in Rows)
        {
            top = firstColumn.Count == 0 ? row[..Cells.Filled(row)] : top;
            filled = firstColumn.Count == 0 ? 0 : Math.Max(filled, Cells.Filled(row));
            firstColumn.Add(row[0]);
        }
    }

    private IEnumerable<List<string>> Rows => Cells.Of(file, separator).Skip(titleRows);

    private int Width => Math.Max(top.Count, filled);

    // Whether the first row holds labels. If labels are numbers, only the shape shows it. R leaves out the corner cell.
    private bool HasTop =>
        top.Skip(1).Any(IsWord)
        || (top is [_, _, ..] && IsCorner(top[0]) && firstColumn.Count == Width)
        || (firstColumn.Count == Width + 1 && MayBeLabels(top));

    private bool HasLeft =>
        firstColumn.Skip(1).Any(IsWord)
        || (Width == firstColumn.Count - (HasTop ? 1 : 0) + 1 && MayBeLabels(firstColumn[(HasTop ? 1 : 0)..]));

    /// <summary>
    /// Whether a file that was given as an edge list has the shape of a matrix, and could hardly be a list.
    /// </summary>
    public static bool IsOne(InputText file)
    {
        char separator = Cells.CommonSeparator(file);
        List<string>[] rows = [.. Cells.Of(file, separator).Take(5)];
        if (rows.Length < 2 || rows.Skip(1).Any(row => row.Skip(1).Any(IsWord)))
        {
            return false;
        }

        int size = rows[1].Count;
        if (size > 3)
        {
            return Math.Abs(Cells.Of(file, separator).Take(size + 2).Count() - size) <= 1;
        }

        bool isLabelled = rows[0][0].Length == 0 && rows[0].Skip(1).SequenceEqual(rows.Skip(1).Select(row => row[0]));
        bool isSquare = rows.Length == size && rows.All(row => row.Count == size && row.All(CellNumbers.IsNumber));
        bool hasNoLoops = isSquare && size == 3 && rows.Index().All(row => CellNumbers.Parse(row.Item[row.Index]) == 0);
        return isLabelled || hasNoLoops || (isSquare && rows.Any(row => row.Take(2).Any(CellNumbers.IsFraction)));
    }

    public EdgeSet Read(NodeList nodes)
    {
        (bool hasTop, bool hasLeft) = (HasTop, HasLeft);
        int height = firstColumn.Count - (hasTop ? 1 : 0);
        int width = Width - (hasLeft ? 1 : 0);
        string[]? above = hasTop ? [.. top.TakeLast(width)] : null;
        string[]? left = hasLeft ? [.. firstColumn.TakeLast(height)] : null;
        file.Line = 1;
        (int[] ofRows, int[] ofColumns) = Nodes(nodes, left, above, height, width);

        bool isUnlabelled = !hasTop && !hasLeft;
        if (isUnlabelled && height > 3 && MayBeLabels(top[1..]) && top.Skip(1).SequenceEqual(firstColumn.Skip(1)))
        {
            file.WarnOfLine(
                ToolCodes.GraphCorner,
                "this row and the first column are read as weights, but may be labels. "
                    + "If they are, leave the first cell empty."
            );
        }

        string labels = isUnlabelled ? "without" : "with";
        var edges = new EdgeSet(file) { AreEntries = true, Description = $"a matrix {labels} labels" };
        var numbers = new CellNumbers(file, separator);
        foreach ((int row, List<string> cells) in Rows.Skip(hasTop ? 1 : 0).Index())
        {
            if (cells.Count < Width)
            {
                throw file.Refuse($"there are {cells.Count} cells, but another row has {Width}.");
            }

            // The diagonal has no effect, and may hold anything.
            foreach (int column in Enumerable.Range(0, width).Where(column => ofColumns[column] != ofRows[row]))
            {
                if (numbers.Read(cells[Width - width + column], EdgeSet.Weight) is { } weight and not 0)
                {
                    edges.Add(ofColumns[column], ofRows[row], weight, isDirected: true);
                }
            }
        }

        return edges;
    }

    private static bool MayBeLabels(List<string> cells) =>
        cells.Distinct().Count() == cells.Count && !cells.Any(CellNumbers.IsFraction);

    private static bool IsWord(string cell) =>
        cell.Length > 0 && !CellNumbers.IsNumber(cell) && cell.ToLowerInvariant() is not ("na" or "nan" or "inf");

    // A lone word is a title above labels or bare numbers. Above a labelled row it is a node that feels no other.
    private int TitleRows()
    {
        int lone = Cells.Of(file, separator).TakeWhile(row => Cells.Filled(row) == 1 && IsWord(row[0])).Count();
        List<string>? next = Cells.Of(file, separator).ElementAtOrDefault(lone);
        return next is not null && (!IsWord(next[0]) || next.Skip(1).Any(IsWord)) ? lone : 0;
    }

    // The first cell is a corner if the same labels follow it along the first row and down the first column.
    private bool IsCorner(string cell) =>
        (cell.Length == 0 || IsWord(cell))
        && top.Skip(1).Order().SequenceEqual(firstColumn.Skip(1).Order())
        && top.Distinct().Count() == top.Count;

    private (int[] OfRows, int[] OfColumns) Nodes(
        NodeList nodes,
        string[]? left,
        string[]? above,
        int height,
        int width
    )
    {
        int[] Named(string[] labels)
        {
            int[] indices = [.. labels.Select(label => nodes.IndexOf(label, file))];
            string? wrong = labels
                .Where((label, at) => label.Length == 0 || Array.IndexOf(indices, indices[at]) < at)
                .FirstOrDefault();
            return wrong is null
                ? indices
                : throw new UsageException($"{file.Path}: the label '{Quote.Brief(wrong)}' is empty or repeated.");
        }

        // R renames columns, to V1 or X1 or with dots for other signs. They then stand in the order of the rows.
        if (
            left is not null
            && above is not null
            && (height != width || left.Zip(above).Any(pair => pair.First != pair.Second && left.Contains(pair.Second)))
        )
        {
            if (!left.Intersect(above).Any())
            {
                throw new UsageException(
                    $"{file.Path} has {height} rows and {width} columns, whose labels have nothing in common. "
                        + "Remove any title or second header. For an edge list, give --edges."
                );
            }

            string[] oneSided = [.. left.Except(above), .. above.Except(left)];
            if (oneSided.Length > 0)
            {
                file.WarnOfLine(
                    ToolCodes.GraphSides,
                    $"{oneSided.Length} of the labels, such as '{Quote.Brief(oneSided[0])}', "
                        + "have only a row or only a column. They are read as nodes."
                );
            }

            return (Named(left), Named(above));
        }

        if (height != width || height == 0)
        {
            throw new UsageException(
                $"{file.Path} has {height} rows and {width} columns, but a matrix must be square, "
                    + "or have labels on both sides. For an edge list, give --edges."
            );
        }

        if (left is not null && above is not null && !left.SequenceEqual(above))
        {
            file.WarnOfLine(
                ToolCodes.GraphLabels,
                "the columns' labels are not the rows'. They are taken for the same nodes, in the same order."
            );
        }

        int[] same = (left ?? above) is { } known ? Named(known) : nodes.Numbered(first: 0, height, file);
        return (same, same);
    }
}
