using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>Reads Matrix Market's coordinate and array formats. Row i, column j is what i feels from j.</summary>
internal sealed class MatrixMarketFile(InputText file)
{
    private static readonly Limit EntryCount = new("the number of entries", 0, 1e10);

    private static readonly string[] NumberKinds = ["real", "double", "integer", "unsigned-integer", "pattern"];
    private static readonly string[] Symmetries = ["general", "symmetric", "skew-symmetric"];

    private readonly CellNumbers numbers = new(file, ' ');

    public EdgeSet Read(NodeList nodes)
    {
        string[] banner = Words(file.Lines().First(line => line.Trim().Length > 0).ToLowerInvariant());
        bool isMatrix = banner is [_, "matrix", "coordinate" or "array", _, _];
        if (!isMatrix || !NumberKinds.Contains(banner[3]) || !Symmetries.Contains(banner[4]))
        {
            throw file.Refuse(
                "a graph needs a real, integer or pattern matrix, as in: %%MatrixMarket matrix coordinate real general."
            );
        }

        (bool isDense, bool isPattern, string symmetry) = (banner[2] == "array", banner[3] == "pattern", banner[4]);
        using IEnumerator<string[]> rows = file.Lines().Where(Cells.IsRow).Select(Words).GetEnumerator();
        string[] sizes = Next(rows, isDense ? 2 : 3);
        if (sizes[0] != sizes[1])
        {
            throw file.Refuse($"the matrix must be square, but is {Quote.Brief(sizes[0])} by {Quote.Brief(sizes[1])}.");
        }

        int size = (int)Whole(sizes[0], Limit.Nodes);
        int[] node = nodes.Numbered(first: 1, size, file);
        var edges = new EdgeSet(file)
        {
            AreEntries = symmetry != "symmetric",
            Description = $"a {symmetry} Matrix Market matrix",
        };
        var entries = isDense
            ? Dense(rows, size, symmetry)
            : Sparse(rows, size, Whole(sizes[2], EntryCount), isPattern);
        foreach ((int row, int column, string cell) in entries)
        {
            double weight = numbers.Read(cell, EdgeSet.Weight)!.Value;
            if (weight != 0)
            {
                edges.Add(node[column], node[row], weight, isDirected: symmetry != "symmetric");
            }

            if (weight != 0 && symmetry == "skew-symmetric")
            {
                edges.Add(node[row], node[column], -weight, isDirected: true);
            }
        }

        return rows.MoveNext() ? throw file.Refuse("there are more entries than the line of sizes says.") : edges;
    }

    private static string[] Words(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    // The array format lists entries column by column, and only the lower triangle of a symmetric matrix.
    private IEnumerable<(int Row, int Column, string Cell)> Dense(IEnumerator<string[]> rows, int size, string symmetry)
    {
        for (int column = 0; column < size; column++)
        {
            int first = symmetry switch
            {
                "general" => 0,
                "symmetric" => column,
                _ => column + 1,
            };
            for (int row = first; row < size; row++)
            {
                yield return (row, column, Next(rows, 1)[0]);
            }
        }
    }

    private IEnumerable<(int Row, int Column, string Cell)> Sparse(
        IEnumerator<string[]> rows,
        int size,
        long count,
        bool isPattern
    )
    {
        var index = new Limit("an index", 1, size);
        for (long entry = 0; entry < count; entry++)
        {
            string[] cells = Next(rows, isPattern ? 2 : 3);
            yield return ((int)Whole(cells[0], index) - 1, (int)Whole(cells[1], index) - 1, isPattern ? "1" : cells[2]);
        }
    }

    private string[] Next(IEnumerator<string[]> rows, int cells)
    {
        if (!rows.MoveNext())
        {
            throw file.Refuse("the file ends before its last entry. It may have been cut short.");
        }

        return rows.Current.Length == cells
            ? rows.Current
            : throw file.Refuse($"there are {rows.Current.Length} cells, where the first line calls for {cells}.");
    }

    private long Whole(string cell, Limit limit) =>
        numbers.Read(cell, limit) is { } value && double.IsInteger(value)
            ? (long)value
            : throw file.Refuse($"{limit.Name} must be a whole number, but is '{Quote.Brief(cell)}'.");
}
