using SisrPhase.Cli.Text;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Input;

/// <summary>How a graph file is to be read, as the options say.</summary>
internal sealed record GraphReading
{
    public bool IsMatrix { get; init; }

    public bool IsDirected { get; init; }

    public bool IsTransposed { get; init; }

    public bool SumsRepeats { get; init; }

    /// <summary>Whether the coupling is such that an edge from a node to itself has an effect.</summary>
    public bool SelfEdgesAct { get; init; }

    /// <summary>
    /// The source, the target and perhaps the weight, by name or number. Empty if they are to be guessed.
    /// </summary>
    public string[] Columns { get; init; } = [];

    /// <summary>Picks those of a header's names that give each edge a value of its own.</summary>
    public Func<string[], string[]> ColumnsAmong { get; init; } = _ => [];
}

/// <summary>A graph from a file of any format that we read. Its nodes are added to the list.</summary>
internal sealed class GraphFile
{
    private readonly InputText file;
    private readonly GraphReading reading;
    private readonly NodeList nodes;
    private readonly GraphFormat format;

    public GraphFile(InputText file, GraphReading reading, NodeList nodes)
    {
        (this.file, this.reading, this.nodes) = (file, reading, nodes);
        int listed = nodes.Count;
        format = GraphFormats.Of(file);
        if (format != GraphFormat.Table && reading.Columns.Length > 0)
        {
            throw new UsageException($"{file.Path} is no table, so it has no columns to choose. Leave out --columns.");
        }

        EdgeSet set = format switch
        {
            GraphFormat.MatrixMarket => new MatrixMarketFile(file).Read(nodes),
            GraphFormat.GraphMl => new GraphMlFile(file, nodes).Read(),
            _ => reading.IsMatrix ? new MatrixFile(file).Read(nodes) : ReadList(),
        };

        ColumnsRead = set.ColumnsRead;
        bool directed = IsDirected(set);
        List<Edge> edges = set.Distinct(directed, reading, nodes);
        if (set.AreEntries && !reading.IsDirected && EdgeSet.AreSymmetric(edges))
        {
            edges.RemoveAll(edge => edge.Source < edge.Target);
            directed = false;
        }

        static Edge Reversed(Edge edge) => new(edge.Target, edge.Source, edge.Weight);
        Graph = new Graph(nodes.Count, IsReversed ? edges.Select(Reversed) : edges, directed, set.Columns);
        CompareWithNodeFile(edges, listed);
        string direction = directed ? DirectionInWords(set) : "undirected";
        Description =
            $"{file.Path}: {set.Description}; {nodes.Count} nodes, "
            + $"{(reading.SelfEdgesAct || set.HasDelays ? edges.Count : Graph.Edges)} edges, {direction}.";
    }

    public Graph Graph { get; }

    /// <inheritdoc cref="EdgeSet.ColumnsRead"/>
    public string? ColumnsRead { get; }

    /// <summary>A one-line report of the format, size and direction of the graph.</summary>
    public string Description { get; }

    // Whether to reverse every edge. In a Matrix Market file given as an edge list, an entry leads from its row to its
    // column.
    private bool IsReversed => reading.IsTransposed != (format == GraphFormat.MatrixMarket && !reading.IsMatrix);

    private EdgeSet ReadList()
    {
        var list = new EdgeList(file, reading);
        if (list.MayBeMatrix && MatrixFile.IsOne(file))
        {
            throw new UsageException(
                $"{file.Path} has the shape of a matrix: give it as --matrix. "
                    + "If it is an edge list, give --columns with the names or numbers of its source and target."
            );
        }

        EdgeSet set = list.Read(nodes);
        if (list.SuggestsDirection && !reading.IsDirected && !set.HasDirected)
        {
            file.Warn(
                ToolCodes.GraphDirection,
                $"{file.Path}: its columns suggest a direction, but each edge is read as going both ways. "
                    + "Give --directed for one way."
            );
        }

        return set;
    }

    // A symmetric matrix is the same graph with --directed as without.
    private bool IsDirected(EdgeSet set)
    {
        if (set.HasDirected || (reading.IsDirected && format == GraphFormat.MatrixMarket))
        {
            set.DoubleUndirected();
            return true;
        }

        if (reading.IsDirected && set.HasUndirected)
        {
            file.Warn(
                ToolCodes.GraphUndirected,
                $"{file.Path} says that it is undirected, but with --directed only each target feels its source."
            );
        }

        return reading.IsDirected;
    }

    private string DirectionInWords(EdgeSet set) =>
        (set.AreEntries, IsReversed) switch
        {
            (true, false) => "directed: each row feels its columns",
            (true, true) => "directed: each column feels its rows",
            (false, false) => "directed: each target feels its source",
            (false, true) => "directed: each source feels its target",
        };

    private void CompareWithNodeFile(List<Edge> edges, int listed)
    {
        if (listed > 0 && nodes.Count > listed)
        {
            file.Warn(
                ToolCodes.GraphUnlistedNodes,
                $"The node file lacks {nodes.Count - listed} of the edges' nodes, "
                    + $"such as '{Quote.Brief(nodes.Names[listed])}'. They take the usual parameters."
            );
        }

        var alone = new SortedSet<int>(Enumerable.Range(0, listed));
        foreach (Edge edge in edges.TakeWhile(_ => alone.Count > 0))
        {
            alone.Remove(edge.Source);
            alone.Remove(edge.Target);
        }

        if (alone.Count > 0)
        {
            file.Warn(
                ToolCodes.GraphLoneNodes,
                $"No edge names {alone.Count} of the node file's nodes, "
                    + $"such as '{Quote.Brief(nodes.Names[alone.Min])}'. They run free."
            );
        }
    }
}
