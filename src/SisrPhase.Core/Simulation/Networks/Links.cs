namespace SisrPhase.Simulation;

/// <summary>A graph's edges in compressed rows: for each node, those that it feels.</summary>
internal sealed class Links
{
    private readonly int[] starts;
    private readonly (int Source, float Weight)[] links;
    private readonly int[]? edgeOfLink;

    /// <param name="size">The number of nodes.</param>
    /// <param name="edges">Each with its place in the caller's list. They are gone through twice.</param>
    /// <param name="directed">Whether only the target feels the source, or each the other.</param>
    /// <param name="keepsPlaces">Whether <see cref="EdgeOf"/> will be asked.</param>
    public Links(int size, IEnumerable<(int Place, Edge Edge)> edges, bool directed, bool keepsPlaces)
    {
        bool GoesBack(Edge edge) => !directed && edge.Source != edge.Target;

        starts = new int[size + 1];
        foreach ((_, Edge edge) in edges)
        {
            starts[edge.Target + 1]++;
            starts[edge.Source + 1] += GoesBack(edge) ? 1 : 0;
        }

        for (int node = 0; node < size; node++)
        {
            starts[node + 1] += starts[node];
        }

        links = new (int, float)[starts[size]];
        edgeOfLink = keepsPlaces ? new int[links.Length] : null;
        int[] next = [.. starts];
        void Link(int source, int target, float weight, int place)
        {
            edgeOfLink?[next[target]] = place;
            links[next[target]++] = (source, weight);
        }

        foreach ((int place, Edge edge) in edges)
        {
            Link(edge.Source, edge.Target, edge.Weight, place);
            if (GoesBack(edge))
            {
                Link(edge.Target, edge.Source, edge.Weight, place);
            }
        }
    }

    public int Count => links.Length;

    public (int Source, float Weight) this[int link] => links[link];

    /// <summary>The first link into a node. Those of the next node follow its last.</summary>
    public int FirstInto(int node) => starts[node];

    public ReadOnlySpan<(int Source, float Weight)> Into(int node) =>
        links.AsSpan(starts[node], starts[node + 1] - starts[node]);

    /// <summary>The place of a link's edge in the caller's list.</summary>
    public int EdgeOf(int link) => edgeOfLink![link];
}
