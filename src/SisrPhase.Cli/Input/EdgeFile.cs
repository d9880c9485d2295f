using SisrPhase.Cli.Text;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Input;

/// <summary>Reads the rows source,target[,weight] into a graph.</summary>
internal static class EdgeFile
{
    private static readonly Limit Weight = new("weight", -1e9, 1e9);

    public static UserTable Open(string path) =>
        new(
            path,
            [
                ["source", "from"],
                ["target", "to"],
                ["weight"],
            ],
            required: 2
        );

    /// <summary>Nodes that are not in the list yet are added to it.</summary>
    public static Graph Read(UserTable table, NodeList nodes, bool directed)
    {
        int listed = nodes.Count;
        List<Edge> edges = [];
        Dictionary<(int, int), long> lines = [];
        foreach (string[] row in table.Rows())
        {
            int source = nodes.IndexOf(row[0], table);
            int target = nodes.IndexOf(row[1], table);
            (int, int) pair = directed || source < target ? (source, target) : (target, source);
            if (!lines.TryAdd(pair, table.Line))
            {
                string remedy = directed ? "Keep one." : "Keep one, or give --directed if each row is one direction.";
                throw table.Refuse(
                    $"the edge from '{Quote.Brief(row[0])}' to '{Quote.Brief(row[1])}' "
                        + $"repeats line {lines[pair]}. {remedy}"
                );
            }

            if (edges.Count >= Graph.MostEdges)
            {
                throw table.Refuse($"there are more than {Graph.MostEdges} edges.");
            }

            double weight = table.Number(row[2], Weight) ?? 1;
            edges.Add(new Edge(source, target, (float)weight));
        }

        if (edges.Count == 0)
        {
            throw new UsageException($"{table.Path} has no edges. It needs a row of source,target[,weight] for each.");
        }

        int[] degrees = Degrees(edges, nodes.Count);
        Edge first = edges[0];
        bool firstIsUnlisted = first.Source >= listed && first.Target >= listed;
        bool firstStandsApart = edges.Count > 1 && degrees[first.Source] == 1 && degrees[first.Target] == 1;
        if (!table.HasHeader && firstIsUnlisted && firstStandsApart)
        {
            QuestionFirstRow(table, nodes, first, lines.Values.Min());
        }

        if (listed > 0 && nodes.Count > listed)
        {
            table.Warnings.Add(
                $"The node file lacks {nodes.Count - listed} of the edges' nodes, "
                    + $"such as '{Quote.Brief(nodes.Names[listed])}'. They take the usual parameters."
            );
        }

        int firstAlone = Array.IndexOf(degrees, 0);
        if (firstAlone >= 0)
        {
            table.Warnings.Add(
                $"No edge names {degrees.Count(degree => degree == 0)} of the node file's nodes, "
                    + $"such as '{Quote.Brief(nodes.Names[firstAlone])}'. They run free."
            );
        }

        return new Graph(nodes.Count, edges, directed);
    }

    /// <summary>How many edges name each node.</summary>
    private static int[] Degrees(List<Edge> edges, int nodeCount)
    {
        int[] degrees = new int[nodeCount];
        foreach (Edge edge in edges)
        {
            degrees[edge.Source]++;
            if (edge.Target != edge.Source)
            {
                degrees[edge.Target]++;
            }
        }

        return degrees;
    }

    // Two names that occur nowhere else may be a title, or a header in other words.
    // Above numbered nodes they surely are.
    private static void QuestionFirstRow(UserTable table, NodeList nodes, Edge first, long line)
    {
        string source = nodes.Names[first.Source];
        string target = nodes.Names[first.Target];
        string doubt =
            $"{table.Path}, line {line}: '{Quote.Brief(source)}' and '{Quote.Brief(target)}' occur nowhere else, "
            + "and may be a header or a title. Put the header source,target above the first edge.";
        IEnumerable<string> unnumbered = nodes.Names.Where(name => !name.All(char.IsAsciiDigit));
        if (unnumbered.SequenceEqual([source, target]))
        {
            throw new UsageException(doubt);
        }

        table.Warnings.Add(doubt);
    }
}
