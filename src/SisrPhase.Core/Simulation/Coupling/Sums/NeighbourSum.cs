using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>The moment of an exchange.</summary>
/// <param name="Signals">Each signal of every node, and then zeros, up to one past the end of the last block.</param>
internal sealed record Moment(double[][] Signals)
{
    /// <summary>The ticks that are done.</summary>
    public long Tick { get; set; }

    /// <summary>The share of a tick since then.</summary>
    public double StageTime { get; set; }
}

/// <summary>A sum of one signal: its row among a block's sums, and which signal it adds up.</summary>
internal readonly record struct Channel(int Row, int Signal);

/// <summary>
/// Adds up μ Σ_j w_ij … for each node, in some of its sums. The order of the additions is fixed, so the result depends
/// on neither threads nor vector width.
/// </summary>
/// <remarks><see cref="LinkSum"/> can add up anything. The others are faster, for plain signals.</remarks>
internal abstract class NeighbourSum
{
    protected const int Width = LaneRows.Width;

    /// <summary>What adds up all of a coupling's sums that change.</summary>
    /// <param name="graph">The links.</param>
    /// <param name="coupling">The sums.</param>
    /// <param name="delays">The past signals and each link's delay in ticks, if links have their own.</param>
    public static NeighbourSum[] AllOf(Graph graph, EdgeCoupling coupling, (History, double[])? delays)
    {
        ILookup<bool, (int Row, EdgeSum Sum)> byLink = coupling
            .Plan.Sums.Index()
            .Where(one => !one.Item.IsConstant)
            .ToLookup(one => one.Item.Joint is not null || delays is not null);
        IEnumerable<NeighbourSum> ofLinks =
            from one in byLink[true]
            select new LinkSum(graph, coupling, one.Row, delays);
        IEnumerable<NeighbourSum> ofSignals =
            from one in byLink[false]
            group new Channel(one.Row, one.Sum.Signal!.Value) by one.Sum.OfEdge into alike
            select OfSignals(graph, coupling, alike.Key, [.. alike]);
        return [.. ofLinks, .. ofSignals];
    }

    /// <summary>Called once the nodes of a block have sent their signals.</summary>
    public virtual void AfterSent(int block, Moment now) { }

    /// <summary>Called once every node has.</summary>
    public virtual void AfterAllSent() { }

    /// <summary>Writes its own among the rows of a block's sums. Lanes with no node may get any finite value.</summary>
    public abstract void Add(int block, Moment now, Span<double> rows);

    /// <summary>One of some rows, four lanes at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Span<Vector256<double>> Fours(Span<double> rows, int row) =>
        MemoryMarshal.Cast<double, Vector256<double>>(rows.Slice(row * Width, Width));

    private static NeighbourSum OfSignals(Graph graph, EdgeCoupling coupling, Term? ofEdge, Channel[] channels)
    {
        if (graph.IsPairs)
        {
            return new PairSum(graph.Size, coupling, channels);
        }

        if (graph.Reach is { } reach)
        {
            return new RingSum(graph.Size, reach, coupling.Mu, channels);
        }

        if (graph.IsComplete)
        {
            return new MeanFieldSum(graph.Size, coupling.Mu, channels);
        }

        double[] weights = coupling.WeightsOfLinks(graph, ofEdge);
        return channels.Length >= WideSum.FewestChannels ? new WideSum(graph, weights, coupling.Mu, channels)
            : graph.Size <= ushort.MaxValue ? new SparseSum<ushort>(graph, weights, coupling.Mu, channels)
            : new SparseSum<uint>(graph, weights, coupling.Mu, channels);
    }
}
