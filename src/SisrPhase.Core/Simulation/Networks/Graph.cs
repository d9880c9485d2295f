using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>An edge between nodes that are numbered from 0.</summary>
/// <param name="Source">The node that is felt.</param>
/// <param name="Target">The node that feels it.</param>
/// <param name="Weight">w_ij, which may be negative.</param>
public readonly record struct Edge(int Source, int Target, float Weight = 1);

/// <summary>The weights w_ij, with any other values that the edges have.</summary>
public sealed class Graph
{
    /// <summary>The most edges that a graph is made for. As a list and as rows, this many take 1.4 GB.</summary>
    public const int MostEdges = 50_000_000;

    /// <summary>The name of the column that gives each edge its own delay.</summary>
    public const string DelayColumn = "delay";

    private readonly Lazy<Links> links;

    /// <summary>An edge from a node to itself acts only under a coupling in which it has an effect.</summary>
    /// <param name="size">The number of nodes.</param>
    /// <param name="edges">They are gone through several times.</param>
    /// <param name="directed">Whether only the target feels the source, or each the other.</param>
    /// <exception cref="ParameterException">An edge names no node, or its weight is not finite.</exception>
    public Graph(int size, IEnumerable<Edge> edges, bool directed)
        : this(size, edges, directed, new Dictionary<string, IReadOnlyList<double>>()) { }

    /// <summary>A graph whose edges have their own delays, or their own values of a coupling's parameters.</summary>
    /// <param name="size">The number of nodes.</param>
    /// <param name="edges">They are gone through several times.</param>
    /// <param name="directed">Whether only the target feels the source, or each the other.</param>
    /// <param name="columns">By name, a value for each edge. NaN stands for the coupling's or the system's own.</param>
    /// <exception cref="ParameterException">An edge names no node, or a column has another length.</exception>
    public Graph(
        int size,
        IEnumerable<Edge> edges,
        bool directed,
        IReadOnlyDictionary<string, IReadOnlyList<double>> columns
    )
        : this(size, edges, directed, columns, keepsSelfEdges: false) { }

    private Graph(
        int size,
        IEnumerable<Edge> edges,
        bool directed,
        IReadOnlyDictionary<string, IReadOnlyList<double>> columns,
        bool keepsSelfEdges
    )
    {
        Size = Limit.Nodes.Check(size);
        Columns = columns.ToDictionary(StringComparer.OrdinalIgnoreCase);
        bool IsKept(Edge edge) => keepsSelfEdges || edge.Source != edge.Target;

        int listed = 0;
        foreach (Edge edge in edges)
        {
            RequireValid(edge);
            listed++;
            Edges += IsKept(edge) ? 1 : 0;
            HasNegativeWeight |= IsKept(edge) && edge.Weight < 0;
        }

        if (columns.Values.Any(column => column.Count != listed))
        {
            throw new ParameterException("edges", $"are {listed}, and each column must have as many values.");
        }

        links = new(new Links(size, edges.Index().Where(edge => IsKept(edge.Item)), directed, columns.Count > 0));
        WithSelfEdges = listed > Edges ? new Graph(size, edges, directed, columns, keepsSelfEdges: true) : this;
    }

    // A regular graph makes its links only if they are asked for.
    private Graph(int size, long count, Func<IEnumerable<Edge>> edges)
    {
        (Size, Edges, WithSelfEdges) = (Limit.Nodes.Check(size), count, this);
        links = new(() => new Links(size, edges().Index(), directed: false, keepsPlaces: false));
    }

    /// <summary>The number of nodes.</summary>
    public int Size { get; }

    /// <summary>The number of edges between different nodes.</summary>
    public long Edges { get; }

    internal bool HasNegativeWeight { get; }

    internal Links Links => links.Value;

    internal IReadOnlyDictionary<string, IReadOnlyList<double>> Columns { get; } =
        new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>The same graph, with the edges from a node to itself among its links.</summary>
    internal Graph WithSelfEdges { get; }

    /// <summary>Whether it is all-to-all, with at least two nodes.</summary>
    internal bool IsComplete { get; private init; }

    /// <summary>Whether it is made by <see cref="Pairs"/>.</summary>
    internal bool IsPairs { get; private init; }

    /// <summary>Whether a rule gives its edges, which then all have one positive weight and no columns.</summary>
    internal bool IsRegular => IsComplete || IsPairs || Reach is not null;

    /// <summary>The neighbours on either side in a ring. Null in any other graph.</summary>
    internal int? Reach { get; private init; }

    /// <summary>Weights are 1/(N − 1), so that two nodes are Eq. (8) and the pull does not grow with N.</summary>
    public static Graph AllToAll(int size) =>
        new(size, (long)size * (size - 1) / 2, () => Topology.AllToAll(size)) { IsComplete = size > 1 };

    /// <summary>Each node is joined to the degree/2 nearest on either side, with weight 1.</summary>
    /// <exception cref="ParameterException">The degree is odd or too large.</exception>
    public static Graph Ring(int size, int degree)
    {
        IEnumerable<Edge> edges = Topology.Ring(size, degree);
        return new(size, (long)size * degree / 2, () => edges) { Reach = degree / 2 };
    }

    /// <summary>Erdős and Rényi's G(N, M) with M = N · degree/2: every set of M pairs is equally likely.</summary>
    /// <exception cref="ParameterException">The degree is too large.</exception>
    public static Graph Random(int size, int degree, ulong seed) =>
        new(size, Topology.Random(size, degree, new Seed(seed).Child("graph")), directed: false);

    /// <summary>Independent pairs of neighbouring nodes.</summary>
    internal static Graph Pairs(int size) =>
        new(size, size / 2, () => Enumerable.Range(0, size / 2).Select(pair => new Edge(2 * pair, (2 * pair) + 1)))
        {
            IsPairs = true,
        };

    /// <summary>Σ_j |w_ij|, which bounds how fast the coupling acts.</summary>
    internal float AbsoluteStrength(int node)
    {
        if (IsRegular)
        {
            return (2 * Reach) ?? 1;
        }

        float sum = 0;
        foreach ((_, float weight) in Links.Into(node))
        {
            sum += Math.Abs(weight);
        }

        return sum;
    }

    private void RequireValid(Edge edge)
    {
        bool IsNode(int node) => node >= 0 && node < Size;
        if (!IsNode(edge.Source) || !IsNode(edge.Target) || !float.IsFinite(edge.Weight))
        {
            throw new ParameterException(
                "edges",
                $"must join nodes from 0 to {Size - 1} with finite weights, but one is {edge}."
            );
        }
    }
}
