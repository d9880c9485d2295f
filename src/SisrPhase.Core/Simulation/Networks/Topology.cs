using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>The edges of regular and random graphs, from a size and a mean degree.</summary>
internal static class Topology
{
    public static IEnumerable<Edge> AllToAll(int size) =>
        (long)size * (size - 1) / 2 > Graph.MostEdges
            ? throw new ParameterException(
                "size",
                $"must be at most {Math.Sqrt(2.0 * Graph.MostEdges):F0} for all-to-all coupling that is no sum of "
                    + $"products of a sender's part and a receiver's, but is {size}."
            )
            : from node in Enumerable.Range(0, size)
            from other in Enumerable.Range(0, node)
            select new Edge(other, node, 1f / (size - 1));

    public static IEnumerable<Edge> Ring(int size, int degree)
    {
        CountEdges(size, degree);
        if (int.IsOddInteger(degree))
        {
            throw new ParameterException("degree", $"must be even in a ring, but is {degree}.");
        }

        return from node in Enumerable.Range(0, size)
            from gap in Enumerable.Range(1, degree / 2)
            select new Edge(node, (node + gap) % size);
    }

    public static IEnumerable<Edge> Random(int size, int degree, Seed seed)
    {
        // Floyd's sampling draws M distinct pairs in M steps, however dense the graph.
        int count = CountEdges(size, degree);
        long pairs = (long)size * (size - 1) / 2;
        var chosen = new HashSet<long>(count);
        for (long last = pairs - count; last < pairs; last++)
        {
            long drawn = (long)Math.BigMul(seed.Child(last).Value, (ulong)last + 1, out _);
            if (!chosen.Add(drawn))
            {
                chosen.Add(last);
            }
        }

        long[] ordered = [.. chosen];
        Array.Sort(ordered);
        return ordered.Select(Pair);
    }

    // The pair i > j has the index i (i − 1)/2 + j.
    private static Edge Pair(long index)
    {
        long high = (long)((1 + Math.Sqrt(1 + (8.0 * index))) / 2);
        long low = index - (high * (high - 1) / 2);
        return new Edge((int)low, (int)high);
    }

    private static int CountEdges(int size, int degree)
    {
        if (degree < 0)
        {
            throw new ParameterException("degree", $"must be 0 or more, but is {degree}.");
        }

        if (degree >= size)
        {
            throw new ParameterException("degree", $"must be below the number of nodes, {size}, but is {degree}.");
        }

        long edges = (long)size * degree / 2;
        if (edges > Graph.MostEdges)
        {
            long most = 2L * Graph.MostEdges / size;
            throw new ParameterException(
                "degree",
                $"must be at most {most} with {size} nodes, for {Graph.MostEdges} edges, but is {degree}."
            );
        }

        return (int)edges;
    }
}
