using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SisrPhase.Simulation;

/// <summary>
/// The weighted sums of many signals over any graph, such as the harmonics of an averaged coupling. Each node's signals
/// are put side by side, so that a link costs a few vector operations.
/// </summary>
internal sealed class WideSum : NeighbourSum
{
    /// <summary>Fewer signals would leave most of a vector empty.</summary>
    public const int FewestChannels = 8;

    // So many vectors are added up at once, so that no addition waits for the one before.
    private const int Together = 4;

    private readonly Links links;
    private readonly int size;
    private readonly double[] weights;
    private readonly double mu;
    private readonly Channel[] channels;

    // Each node has so many vectors of signals.
    private readonly int vectors;
    private readonly Vector<double>[] signals;

    /// <param name="graph">The links.</param>
    /// <param name="weights">Of each link.</param>
    /// <param name="mu">It multiplies each sum.</param>
    /// <param name="channels">What is added up.</param>
    public WideSum(Graph graph, double[] weights, double mu, Channel[] channels)
    {
        (links, size, this.weights, this.mu, this.channels) = (graph.Links, graph.Size, weights, mu, channels);
        vectors = Together * (((channels.Length - 1) / (Together * Vector<double>.Count)) + 1);
        signals = new Vector<double>[size * vectors];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AfterSent(int block, Moment now)
    {
        int count = Math.Min(Width, size - (block * Width));
        Span<double> ofBlock = Doubles(signals.AsSpan(block * Width * vectors, count * vectors));
        int stride = vectors * Vector<double>.Count;
        for (int channel = 0; channel < channels.Length; channel++)
        {
            ReadOnlySpan<double> row = now.Signals[channels[channel].Signal].AsSpan(block * Width, count);
            for (int lane = 0; lane < row.Length; lane++)
            {
                ofBlock[(lane * stride) + channel] = row[lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(int block, Moment now, Span<double> rows)
    {
        Span<Vector<double>> totals = stackalloc Vector<double>[vectors];
        Channel[] all = channels;
        Span<double> ofChannel = Doubles(totals)[..all.Length];
        for (int lane = 0; lane < Math.Min(Width, size - (block * Width)); lane++)
        {
            for (int vector = 0; vector < totals.Length; vector += Together)
            {
                AddLinks((block * Width) + lane, vector, totals.Slice(vector, Together));
            }

            for (int channel = 0; channel < all.Length; channel++)
            {
                rows[(all[channel].Row * Width) + lane] = ofChannel[channel];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<double> Doubles(Span<Vector<double>> vectors) =>
        MemoryMarshal.Cast<Vector<double>, double>(vectors);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddLinks(int node, int firstVector, Span<Vector<double>> totals)
    {
        Vector<double> a = default,
            b = default,
            c = default,
            d = default;
        int link = links.FirstInto(node);
        foreach ((int source, _) in links.Into(node))
        {
            var weight = Vector.Create(weights[link++]);
            var sent = new ReadOnlySpan<Vector<double>>(signals, (source * vectors) + firstVector, Together);
            a += weight * sent[0];
            b += weight * sent[1];
            c += weight * sent[2];
            d += weight * sent[3];
        }

        (totals[0], totals[1], totals[2], totals[3]) = (mu * a, mu * b, mu * c, mu * d);
    }
}
