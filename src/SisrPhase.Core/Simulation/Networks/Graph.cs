namespace SisrPhase.Simulation;

/// <summary>The target feels the source with this weight.</summary>
internal readonly record struct Edge(int Source, int Target, float Weight = 1);

/// <summary>The weights w_ij, in compressed rows: for each node, those that it feels.</summary>
internal sealed class Graph
{
    /// <summary>As a list and as rows, this many take 1.4 GB.</summary>
    public const int MostEdges = 50_000_000;

    private readonly int[] starts;
    private readonly (int Source, float Weight)[] links;
    private readonly float[] strengths;

    /// <summary>An edge from a node to itself is left out, as y_i − y_i is zero.</summary>
    public Graph(int size, IEnumerable<Edge> edges, bool directed)
    {
        starts = new int[size + 1];
        strengths = new float[size];
        IEnumerable<Edge> proper = edges.Where(edge => edge.Source != edge.Target);
        foreach (Edge edge in proper)
        {
            starts[edge.Target + 1]++;
            starts[edge.Source + 1] += directed ? 0 : 1;
            Edges++;
            HasNegativeWeight |= edge.Weight < 0;
        }

        for (int node = 0; node < size; node++)
        {
            starts[node + 1] += starts[node];
        }

        links = new (int, float)[starts[size]];
        int[] next = [.. starts];
        foreach ((int source, int target, float weight) in proper)
        {
            links[next[target]++] = (source, weight);
            strengths[target] += weight;
            if (!directed)
            {
                links[next[source]++] = (target, weight);
                strengths[source] += weight;
            }
        }
    }

    public int Size => strengths.Length;

    public long Edges { get; private init; }

    public bool HasNegativeWeight { get; }

    /// <summary>The number of weights that are stored.</summary>
    public int Links => links.Length;

    /// <summary>The weight between any two nodes of an all-to-all graph, which stores no links. Zero in any other.</summary>
    public float CommonWeight { get; private init; }

    /// <summary>Weights are 1/(N − 1), so that two nodes are Eq. (8) and the pull on a node does not grow with N.</summary>
    public static Graph AllToAll(int size) => new(size, [], directed: false) { CommonWeight = size > 1 ? 1f / (size - 1) : 0, Edges = (long)size * (size - 1) / 2 };

    /// <summary>Σ_j w_ij.</summary>
    public float Strength(int node) => CommonWeight > 0 ? 1 : strengths[node];

    /// <summary>Σ_j |w_ij|, which bounds how fast the coupling acts.</summary>
    public float AbsoluteStrength(int node)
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

    public ReadOnlySpan<(int Source, float Weight)> Into(int node) => links.AsSpan(starts[node], starts[node + 1] - starts[node]);
}
