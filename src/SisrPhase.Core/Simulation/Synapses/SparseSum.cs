using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SisrPhase.Simulation;

/// <summary>The weighted sum of one signal over any graph.</summary>
/// <remarks>
/// Nodes of like degree are added up four at a time, so that no addition waits for the one before and few loops end.
/// A node with fewer links than its group is filled up with links to the 0 that follows the signals.
/// </remarks>
internal sealed class SparseSum : NeighbourSum
{
    private const int Group = 4;

    private readonly BlockLinks[] blocks;
    private readonly double factor;
    private readonly int signal;

    /// <param name="graph">The links.</param>
    /// <param name="weights">Of each link.</param>
    /// <param name="mu">It multiplies the sum.</param>
    /// <param name="signal">What is added up.</param>
    public SparseSum(Graph graph, double[] weights, double mu, int signal)
    {
        this.signal = signal;
        double[] distinct = [.. weights.Where(weight => weight != 0).Distinct().Take(2)];
        factor = distinct is [double only] ? mu * only : mu;
        blocks =
        [
            .. Enumerable
                .Range(0, graph.Size)
                .Chunk(LaneRows.Width)
                .Select(nodes => Arrange(graph, nodes, weights, areEqual: distinct.Length < 2)),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(int block, Moment now, Span<double> sums)
    {
        BlockLinks links = blocks[block];
        ref double values = ref MemoryMarshal.GetArrayDataReference(now.Signals[signal]);
        ref uint sources = ref MemoryMarshal.GetArrayDataReference(links.Sources);
        (int[] ends, int[] lanes, double[]? weights) = (links.Ends, links.Lanes, links.Weights);
        nint at = 0;
        for (int group = 0; group < ends.Length; group++)
        {
            (double a, double b, double c, double d) = (0, 0, 0, 0);
            nint end = ends[group];
            if (weights is null)
            {
                for (; at < end; at += Group)
                {
                    a += Unsafe.Add(ref values, Unsafe.Add(ref sources, at));
                    b += Unsafe.Add(ref values, Unsafe.Add(ref sources, at + 1));
                    c += Unsafe.Add(ref values, Unsafe.Add(ref sources, at + 2));
                    d += Unsafe.Add(ref values, Unsafe.Add(ref sources, at + 3));
                }
            }
            else
            {
                for (; at < end; at += Group)
                {
                    a += weights[at] * Unsafe.Add(ref values, Unsafe.Add(ref sources, at));
                    b += weights[at + 1] * Unsafe.Add(ref values, Unsafe.Add(ref sources, at + 1));
                    c += weights[at + 2] * Unsafe.Add(ref values, Unsafe.Add(ref sources, at + 2));
                    d += weights[at + 3] * Unsafe.Add(ref values, Unsafe.Add(ref sources, at + 3));
                }
            }

            sums[lanes[Group * group]] = factor * a;
            sums[lanes[(Group * group) + 1]] = factor * b;
            sums[lanes[(Group * group) + 2]] = factor * c;
            sums[lanes[(Group * group) + 3]] = factor * d;
        }
    }

    private static BlockLinks Arrange(Graph graph, int[] nodes, double[] weights, bool areEqual)
    {
        Links links = graph.Links;
        int[] Into(int node) =>
            [.. Enumerable.Range(links.FirstInto(node), links.Into(node).Length).Where(link => weights[link] != 0)];

        int[][] ofLane = [.. nodes.Select(Into)];
        List<int> lanes = [.. Enumerable.Range(0, nodes.Length).OrderBy(lane => ofLane[lane].Length)];

        // The last group is filled up with its own last node.
        lanes.AddRange(Enumerable.Repeat(lanes[^1], (Group - (lanes.Count % Group)) % Group));
        List<int> ends = [];
        List<uint> sources = [];
        List<double> ordered = [];
        foreach (int[] group in lanes.Chunk(Group))
        {
            for (int place = 0; place < ofLane[group[^1]].Length; place++)
            {
                foreach (int lane in group)
                {
                    bool isLink = place < ofLane[lane].Length;
                    sources.Add((uint)(isLink ? links[ofLane[lane][place]].Source : graph.Size));
                    ordered.Add(isLink ? weights[ofLane[lane][place]] : 0);
                }
            }

            ends.Add(sources.Count);
        }

        return new BlockLinks([.. lanes], [.. ends], [.. sources], areEqual ? null : [.. ordered]);
    }

    /// <param name="Lanes">The block's nodes, by rising degree.</param>
    /// <param name="Ends">Where the links of each group end.</param>
    /// <param name="Sources">Those of a group's nodes in turn.</param>
    /// <param name="Weights">Null if all are equal.</param>
    private sealed record BlockLinks(int[] Lanes, int[] Ends, uint[] Sources, double[]? Weights);
}
