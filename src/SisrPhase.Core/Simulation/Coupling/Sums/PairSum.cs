using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SisrPhase.Simulation;

/// <summary>The sums of independent pairs: μ times the signal of the neighbouring lane.</summary>
internal sealed class PairSum(int size, EdgeCoupling coupling, Channel[] channels) : NeighbourSum
{
    private readonly double[] mu =
    [
        .. Enumerable.Range(0, size).Select(coupling.MuOf),
        .. Enumerable.Repeat(0.0, Width),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(int block, Moment now, Span<double> rows)
    {
        Span<Vector256<double>> factors = Fours(mu, block);
        foreach ((int row, int signal) in channels)
        {
            Span<Vector256<double>> sent = Fours(now.Signals[signal], block);
            Span<Vector256<double>> sums = Fours(rows, row);
            for (int at = 0; at < sums.Length; at++)
            {
                sums[at] = factors[at] * Vector256.Shuffle(sent[at], Vector256.Create(1, 0, 3, 2));
            }
        }
    }
}
