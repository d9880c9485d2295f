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

    private readonly Links links;
    private readonly int size;
    private readonly double[] weights;
    private readonly double mu;
    private readonly Channel[] channels;

    // Each node has so many vectors of signals, which is an even number.
    private readonly int vectors;
    private readonly Vector<double>[] signals;

    /// <param name="graph">The links.</param>
    /// <param name="weights">Of each link.</param>
    /// <param name="mu">It multiplies each sum.</param>
    /// <param name="channels">What is added up.</param>
    public WideSum(Graph graph, double[] weights, double mu, Channel[] channels)
    {
        (links, size, this.weights, this.mu, this.channels) = (graph.Links, graph.Size, weights, mu, channels);
        vectors = 2 * (((channels.Length - 1) / (2 * Vector<double>.Count)) + 1);
        signals = new Vector<double>[size * vectors];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AfterSent(int block, Moment now)
    {
        for (int node = block * Width; node < Math.Min((block + 1) * Width, size); node++)
        {
            Span<double> own = MemoryMarshal.Cast<Vector<double>, double>(signals.AsSpan(node * vectors, vectors));
            for (int channel = 0; channel < channels.Length; channel++)
            {
                own[channel] = now.Signals[channels[channel].Signal][node];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(int block, Moment now, Span<double> rows)
    {
        Span<Vector<double>> totals = stackalloc Vector<double>[vectors];
        Span<double> ofChannel = MemoryMarshal.Cast<Vector<double>, double>(totals);
        for (int node = block * Width; node < Math.Min((block + 1) * Width, size); node++)
        {
            for (int vector = 0; vector < vectors; vector += 2)
            {
                (totals[vector], totals[vector + 1]) = TwoVectorsInto(node, vector);
            }

            for (int channel = 0; channel < channels.Length; channel++)
            {
                rows[(channels[channel].Row * Width) + (node % Width)] = mu * ofChannel[channel];
            }
        }
    }

    // Two at once, so that no addition waits for the one before.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector<double>, Vector<double>) TwoVectorsInto(int node, int vector)
    {
        Vector<double> first = Vector<double>.Zero;
        Vector<double> second = Vector<double>.Zero;
        int link = links.FirstInto(node);
        foreach ((int source, _) in links.Into(node))
        {
            double weight = weights[link++];
            first += weight * signals[(source * vectors) + vector];
            second += weight * signals[(source * vectors) + vector + 1];
        }

        return (first, second);
    }
}
