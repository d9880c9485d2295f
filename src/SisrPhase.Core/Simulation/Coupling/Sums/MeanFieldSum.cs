using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SisrPhase.Simulation;

/// <summary>The sums in an all-to-all graph: the total of all nodes, less each one's own signal.</summary>
/// <param name="size">The number of nodes.</param>
/// <param name="mu">It multiplies each sum.</param>
/// <param name="channels">What is added up.</param>
internal sealed class MeanFieldSum(int size, double mu, Channel[] channels) : NeighbourSum
{
    private readonly double weight = mu / (size - 1);
    private readonly double[][] blockTotals = [.. channels.Select(_ => new double[((size - 1) / Width) + 1])];
    private readonly double[] totals = new double[channels.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AfterSent(int block, Moment now)
    {
        for (int channel = 0; channel < channels.Length; channel++)
        {
            // A vector of a fixed width keeps the order of the additions the same on every machine.
            Vector256<double> four = Vector256<double>.Zero;
            foreach (Vector256<double> next in Fours(now.Signals[channels[channel].Signal], block))
            {
                four += next;
            }

            blockTotals[channel][block] = four[0] + four[1] + (four[2] + four[3]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AfterAllSent()
    {
        for (int channel = 0; channel < channels.Length; channel++)
        {
            double total = 0;
            foreach (double ofBlock in blockTotals[channel])
            {
                total += ofBlock;
            }

            totals[channel] = total;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(int block, Moment now, Span<double> rows)
    {
        for (int channel = 0; channel < channels.Length; channel++)
        {
            Vector256<double> total = Vector256.Create(totals[channel]);
            Vector256<double> factor = Vector256.Create(weight);
            Span<Vector256<double>> own = Fours(now.Signals[channels[channel].Signal], block);
            Span<Vector256<double>> sums = Fours(rows, channels[channel].Row);
            for (int at = 0; at < sums.Length; at++)
            {
                sums[at] = factor * (total - own[at]);
            }
        }
    }
}
