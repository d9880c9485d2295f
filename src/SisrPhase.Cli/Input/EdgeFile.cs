using SisrPhase.Cli.Text;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Input;

/// <summary>Reads the rows source,target[,weight] into a graph.</summary>
internal static class EdgeFile
{
    private static readonly Limit Weight = new("weight", -1e9, 1e9);

    public static UserTable Open(string path) => new(path, [["source", "from"], ["target", "to"], ["weight"]], required: 2);

    /// <summary>Nodes that are not in the list yet are added to it.</summary>
    public static Graph Read(UserTable table, NodeList nodes, bool directed)
    {
        int listed = nodes.Count;
        List<Edge> edges = [];
        Dictionary<(int, int), long> lines = [];
        foreach (string[] row in table.Rows())
        {
            (int source, int target) = (nodes.IndexOf(row[0], table), nodes.IndexOf(row[1], table));
            (int, int) pair = directed || source < target ? (source, target) : (target, source);
            if (!lines.TryAdd(pair, table.Line))
            {
                throw table.Refuse($"the edge from '{Quote.Short(row[0])}' to '{Quote.Short(row[1])}' repeats line {lines[pair]}. Keep one{(directed ? "" : ", or give --directed if each row is one direction")}.");
            }

            edges.Add(edges.Count < Graph.MostEdges ? new Edge(source, target, (float)(table.Number(row[2], Weight) ?? 1)) : throw table.Refuse($"there are more than {Graph.MostEdges} edges."));
        }

        if (edges.Count == 0)
        {
            throw new UsageException($"{table.Path} has no edges. It needs a row of source,target[,weight] for each.");
        }

        int[] degrees = new int[nodes.Count];
        edges.ForEach(edge => (degrees[edge.Source], degrees[edge.Target]) = (degrees[edge.Source] + 1, degrees[edge.Target] + 1));
        if (!table.HasHeader && edges is [var first, _, ..] && first.Source >= listed && first.Target >= listed && degrees[first.Source] + degrees[first.Target] == 2)
        {
            QuestionFirstRow(table, nodes, first, lines.Values.Min());
        }

        if (listed > 0 && nodes.Count > listed)
        {
            table.Warnings.Add($"The node file lacks {nodes.Count - listed} of the edges' nodes, such as '{Quote.Short(nodes.Names[listed])}'. They take --a and --noise.");
        }

        if (Array.IndexOf(degrees, 0) is >= 0 and int alone)
        {
            table.Warnings.Add($"No edge names {degrees.Count(degree => degree == 0)} of the node file's nodes, such as '{Quote.Short(nodes.Names[alone])}'. They run free.");
        }

        return new Graph(nodes.Count, edges, directed);
    }

    // Two names that occur nowhere else may be a title, or a header in other words. Above numbered nodes they surely are.
    private static void QuestionFirstRow(UserTable table, NodeList nodes, Edge first, long line)
    {
        (string source, string target) = (nodes.Names[first.Source], nodes.Names[first.Target]);
        string doubt = $"{table.Path}, line {line}: '{Quote.Short(source)}' and '{Quote.Short(target)}' occur nowhere else, and may be a header or a title. Put the header source,target above the first edge.";
        if (nodes.Names.Where(name => !name.All(char.IsAsciiDigit)).SequenceEqual([source, target]))
        {
            throw new UsageException(doubt);
        }

        table.Warnings.Add(doubt);
    }
}
