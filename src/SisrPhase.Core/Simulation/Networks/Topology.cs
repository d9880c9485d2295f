using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Undirected graphs of unit weights, from a size and a mean degree.</summary>
internal static class Topology
{
    /// <summary>Each node is joined to the degree/2 nearest on either side.</summary>
    public static Graph Ring(int size, int degree)
    {
        CountEdges(size, degree);
        return degree % 2 == 0
            ? new Graph(size, from node in Enumerable.Range(0, size) from gap in Enumerable.Range(1, degree / 2) select new Edge(node, (node + gap) % size), directed: false)
            : throw new ParameterException("degree", $"must be even in a ring, but is {degree}.");
    }

    /// <summary>Erdős and Rényi's G(N, M) with M = N · degree/2: every set of M pairs is equally likely.</summary>
    public static Graph Random(int size, int degree, Seed seed)
    {
        // Floyd's sampling draws M distinct pairs in M steps, however dense the graph.
        int count = CountEdges(size, degree);
        long pairs = (long)size * (size - 1) / 2;
        var chosen = new HashSet<long>(count);
        for (long last = pairs - count; last < pairs; last++)
        {
            if (!chosen.Add((long)Math.BigMul(seed.Child(last).Value, (ulong)last + 1, out _)))
            {
                chosen.Add(last);
            }
        }

        long[] ordered = [.. chosen];
        Array.Sort(ordered);
        return new Graph(size, ordered.Select(Pair), directed: false);
    }

    // The pair i > j has the index i (i − 1)/2 + j.
    private static Edge Pair(long index)
    {
        long high = (long)((1 + Math.Sqrt(1 + (8.0 * index))) / 2);
        return new Edge((int)(index - (high * (high - 1) / 2)), (int)high);
    }

    private static int CountEdges(int size, int degree) =>
        degree >= size ? throw new ParameterException("degree", $"must be below the number of nodes, {size}, but is {degree}.")
        : (long)size * degree / 2 > Graph.MostEdges ? throw new ParameterException("degree", $"must be at most {2L * Graph.MostEdges / size} with {size} nodes, for {Graph.MostEdges} edges, but is {degree}.")
        : (int)((long)size * degree / 2);
}
