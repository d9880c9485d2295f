using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>The options that give a network's graph and nodes.</summary>
internal static class NetworkOptions
{
    public const string NoEdgeValues = "none";

    public static readonly Option<string> Edges = Values.Path(
        "edges",
        "FILE",
        "A graph: rows of source,target[,weight], GraphML or Matrix Market. Rows with a header may have "
            + "columns for the delay and for parameters of --coupling.",
        shapesResults: true
    );

    public static readonly Option<string[]> EdgeColumns = new(
        "columns",
        "SOURCE,TARGET[,WEIGHT]",
        "The columns of --edges, by their names in its header or by number from 1; by default they are guessed.",
        ParseColumns
    );

    public static readonly Option<string[]> EdgeValues = new(
        "edge-values",
        $"NAMES|{NoEdgeValues}",
        "The columns of --edges that give each edge its delay or a parameter of --coupling; by default all that "
            + "have such a name.",
        text => [.. text.Split(',', '\n').Select(Layout.Key)]
    );

    public static readonly Option<bool> Directed = Values.Switch(
        "directed",
        "In --edges, only the target feels the source."
    );

    public static readonly Option<string> Matrix = Values.Path(
        "matrix",
        "FILE",
        "A graph as a matrix, with or without labels. Row i, column j is what i feels from j.",
        shapesResults: true
    );

    public static readonly Option<bool> Transpose = Values.Switch(
        "transpose",
        "Turns the matrix over, or every edge round.",
        fallback: null
    );

    public static readonly Option<string> Repeats = Values.Choice(
        "repeated-edges",
        "What to do with an edge that a file lists twice; by default refuse.",
        ["refuse", "sum"]
    );

    public static readonly Option<string> Shape = Values.Choice(
        "topology",
        "The graph, if no file gives it; by default all-to-all.",
        ["all-to-all", "ring", "random"]
    );

    public static readonly Option<int> Size = Values.Count(
        Limit.Nodes,
        "Nodes in a --topology, by default those of --nodes, or 100"
    );

    public static readonly Option<int> Degree = Values.Count(
        new Limit("degree", 0, 5e6),
        "Mean number of neighbours, by default 2 in a ring and 10 in a random graph"
    );

    public static readonly Option<ulong> GraphSeed = Values.Seed(
        "graph-seed",
        "Seed of the random graph; by default --seed."
    );

    public static readonly Option<string> Nodes = Values.Path(
        "nodes",
        "FILE",
        "CSV of nodes, with columns for their names, a and noise, or for any parameters of --system.",
        shapesResults: true
    );

    public static readonly Dictionary<Option<string>, Option<string>> Hashes = new[]
    {
        Edges,
        Nodes,
        Matrix,
    }.ToDictionary(file => file, HashOf);

    public static Option[] All =>
        [
            Edges,
            EdgeColumns,
            EdgeValues,
            Matrix,
            Directed,
            Transpose,
            Repeats,
            Shape,
            Size,
            Degree,
            GraphSeed,
            Nodes,
            .. Hashes.Values,
        ];

    private static Option<string> HashOf(Option file) =>
        new(
            $"{file.Name}-sha256",
            "HEX",
            $"Warn unless the text of --{file.Name} has this SHA-256, as a manifest records it.",
            text => text
        )
        {
            IsHash = true,
        };

    private static string[] ParseColumns(string text)
    {
        string[] columns = [.. text.Split(',', '\n').Select(Layout.Key)];
        bool IsSound(string column) => column.Length > 0 && !(int.TryParse(column, out int number) && number < 1);
        return columns.Length is 2 or 3 && columns.All(IsSound) && columns.Distinct().Count() == columns.Length
            ? columns
            : throw new UsageException(
                $"--columns must be two or three different names, or numbers from 1, but is '{Quote.Brief(text)}'."
            );
    }
}
