using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SisrPhase.Simulation;

/// <summary>The weighted sums of a few signals over any graph.</summary>
/// <remarks>
/// Nodes of like degree are added up eight at a time, so that no addition waits for the one before and few loops end.
/// A node with fewer links than its group is filled up with links to the 0 that follows the signals.
/// </remarks>
/// <typeparam name="TNode">
/// Holds a node's index. The smaller it is, the more of the cache is left to the signals.
/// </typeparam>
internal sealed class SparseSum<TNode> : NeighbourSum
    where TNode : unmanaged, IBinaryInteger<TNode>
{
    private const int Group = 8;

    private readonly BlockLinks[] blocks;
    private readonly double factor;
    private readonly Channel[] channels;

    /// <param name="graph">The links.</param>
    /// <param name="weights">Of each link.</param>
    /// <param name="mu">It multiplies the sum.</param>
    /// <param name="channels">What is added up.</param>
    public SparseSum(Graph graph, double[] weights, double mu, Channel[] channels)
    {
        this.channels = channels;
        double[] distinct = [.. weights.Where(weight => weight != 0).Distinct().Take(2)];
        factor = distinct is [double only] ? mu * only : mu;
        blocks =
        [
            .. Enumerable
                .Range(0, graph.Size)
                .Chunk(Width)
                .Select(nodes => Arrange(graph, nodes, weights, areEqual: distinct.Length < 2)),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(int block, Moment now, Span<double> rows)
    {
        foreach ((int row, int signal) in channels)
        {
            Add(blocks[block], now.Signals[signal], rows.Slice(row * Width, Width));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(BlockLinks links, double[] signal, Span<double> sums)
    {
        ref double values = ref MemoryMarshal.GetArrayDataReference(signal);
        ref TNode sources = ref MemoryMarshal.GetArrayDataReference(links.Sources);
        (int[] ends, byte[] lanes, double[]? weights) = (links.Ends, links.Lanes, links.Weights);
        nint at = 0;
        for (int group = 0; group < ends.Length; group++)
        {
            (FourSums low, FourSums high) = (default, default);
            nint end = ends[group];
            for (; weights is null && at < end; at += Group)
            {
                low.Add(ref values, ref Unsafe.Add(ref sources, at));
                high.Add(ref values, ref Unsafe.Add(ref sources, at + 4));
            }

            for (; at < end; at += Group)
            {
                low.Add(ref values, ref Unsafe.Add(ref sources, at), ref weights![at]);
                high.Add(ref values, ref Unsafe.Add(ref sources, at + 4), ref weights[at + 4]);
            }

            ReadOnlySpan<byte> own = lanes.AsSpan(Group * group, Group);
            low.Write(sums, own, factor);
            high.Write(sums, own[4..], factor);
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
        List<TNode> sources = [];
        List<double> ordered = [];
        foreach (int[] group in lanes.Chunk(Group))
        {
            for (int place = 0; place < ofLane[group[^1]].Length; place++)
            {
                foreach (int lane in group)
                {
                    bool isLink = place < ofLane[lane].Length;
                    sources.Add(TNode.CreateChecked(isLink ? links[ofLane[lane][place]].Source : graph.Size));
                    ordered.Add(isLink ? weights[ofLane[lane][place]] : 0);
                }
            }

            ends.Add(sources.Count);
        }

        return new BlockLinks(
            [.. lanes.Select(lane => (byte)lane)],
            [.. ends],
            [.. sources],
            areEqual ? null : [.. ordered]
        );
    }

    /// <param name="Lanes">The block's nodes, by rising degree.</param>
    /// <param name="Ends">Where the links of each group end.</param>
    /// <param name="Sources">Those of a group's nodes in turn.</param>
    /// <param name="Weights">Null if all are equal.</param>
    private sealed record BlockLinks(byte[] Lanes, int[] Ends, TNode[] Sources, double[]? Weights);

    /// <summary>The sums of four nodes, in registers.</summary>
    private struct FourSums
    {
        private double a;
        private double b;
        private double c;
        private double d;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ref double values, ref TNode sources)
        {
            a += At(ref values, ref sources, 0);
            b += At(ref values, ref sources, 1);
            c += At(ref values, ref sources, 2);
            d += At(ref values, ref sources, 3);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ref double values, ref TNode sources, ref double weights)
        {
            a += weights * At(ref values, ref sources, 0);
            b += Unsafe.Add(ref weights, 1) * At(ref values, ref sources, 1);
            c += Unsafe.Add(ref weights, 2) * At(ref values, ref sources, 2);
            d += Unsafe.Add(ref weights, 3) * At(ref values, ref sources, 3);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Write(Span<double> sums, ReadOnlySpan<byte> lanes, double factor)
        {
            sums[lanes[0]] = factor * a;
            sums[lanes[1]] = factor * b;
            sums[lanes[2]] = factor * c;
            sums[lanes[3]] = factor * d;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double At(ref double values, ref TNode sources, int node) =>
            Unsafe.Add(ref values, nuint.CreateTruncating(Unsafe.Add(ref sources, node)));
    }
}
