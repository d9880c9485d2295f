using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>An edge between nodes that are numbered from 0.</summary>
/// <param name="Source">The node that is felt.</param>
/// <param name="Target">The node that feels it.</param>
/// <param name="Weight">w_ij, which may be negative.</param>
public readonly record struct Edge(int Source, int Target, float Weight = 1);

/// <summary>The weights w_ij, in compressed rows: for each node, those that it feels.</summary>
public sealed class Graph
{
    /// <summary>The most edges that a graph is made for. As a list and as rows, this many take 1.4 GB.</summary>
    public const int MostEdges = 50_000_000;

    private readonly int[] starts;
    private readonly (int Source, float Weight)[] links;
    private readonly float[] strengths;

    /// <summary>An edge from a node to itself is left out, as y_i − y_i is zero.</summary>
    /// <param name="size">The number of nodes.</param>
    /// <param name="edges">They are gone through twice.</param>
    /// <param name="directed">Whether only the target feels the source, or each the other.</param>
    /// <exception cref="ParameterException">An edge names no node, or its weight is not finite.</exception>
    public Graph(int size, IEnumerable<Edge> edges, bool directed)
    {
        starts = new int[Limit.Nodes.Check(size) + 1];
        strengths = new float[size];
        IEnumerable<Edge> proper = edges.Where(edge => edge.Source != edge.Target);
        foreach (Edge edge in proper)
        {
            RequireValid(edge);
            starts[edge.Target + 1]++;
            if (!directed)
            {
                starts[edge.Source + 1]++;
            }

            Edges++;
            HasNegativeWeight |= edge.Weight < 0;
        }

        for (int node = 0; node < size; node++)
        {
            starts[node + 1] += starts[node];
        }

        links = new (int, float)[starts[size]];
        int[] next = [.. starts];
        void Link(int source, int target, float weight)
        {
            links[next[target]++] = (source, weight);
            strengths[target] += weight;
        }

        foreach ((int source, int target, float weight) in proper)
        {
            Link(source, target, weight);
            if (!directed)
            {
                Link(target, source, weight);
            }
        }
    }

    /// <summary>The number of nodes.</summary>
    public int Size => strengths.Length;

    /// <summary>The number of edges.</summary>
    public long Edges { get; private init; }

    internal bool HasNegativeWeight { get; }

    /// <summary>The number of weights that are stored.</summary>
    internal int Links => links.Length;

    /// <summary>The weight of any edge of an all-to-all graph, which stores no links. Zero in any other.</summary>
    internal float CommonWeight { get; private init; }

    /// <summary>Weights are 1/(N − 1), so that two nodes are Eq. (8) and the pull does not grow with N.</summary>
    public static Graph AllToAll(int size) =>
        new(size, [], directed: false)
        {
            CommonWeight = size > 1 ? 1f / (size - 1) : 0,
            Edges = (long)size * (size - 1) / 2,
        };

    /// <summary>Each node is joined to the degree/2 nearest on either side, with weight 1.</summary>
    /// <exception cref="ParameterException">The degree is odd or too large.</exception>
    public static Graph Ring(int size, int degree) => new(size, Topology.Ring(size, degree), directed: false);

    /// <summary>Erdős and Rényi's G(N, M) with M = N · degree/2: every set of M pairs is equally likely.</summary>
    /// <exception cref="ParameterException">The degree is too large.</exception>
    public static Graph Random(int size, int degree, ulong seed) =>
        new(size, Topology.Random(size, degree, new Seed(seed).Child("graph")), directed: false);

    /// <summary>Σ_j w_ij.</summary>
    internal float Strength(int node) => CommonWeight > 0 ? 1 : strengths[node];

    /// <summary>Σ_j |w_ij|, which bounds how fast the coupling acts.</summary>
    internal float AbsoluteStrength(int node)
    {
        if (!HasNegativeWeight)
        {
            return Strength(node);
        }

        float sum = 0;
        foreach ((_, float weight) in Into(node))
        {
            sum += Math.Abs(weight);
        }

        return sum;
    }

    internal ReadOnlySpan<(int Source, float Weight)> Into(int node) =>
        links.AsSpan(starts[node], starts[node + 1] - starts[node]);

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
