using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>
/// The sum in a ring or an all-to-all graph, as a difference of running totals. The degree costs nothing.
/// </summary>
/// <param name="size">The number of nodes.</param>
/// <param name="reach">The neighbours on either side, or null for all others.</param>
/// <param name="weight">μ w.</param>
/// <param name="signal">What is added up.</param>
internal sealed class WindowSum(int size, int? reach, double weight, int signal) : NeighbourSum
{
    private const int Width = LaneRows.Width;

    // The total up to each node within its block, and that of all blocks before each.
    private readonly double[] totals = new double[size];
    private readonly double[] earlier = new double[(size / Width) + 2];

    private int Blocks => ((size - 1) / Width) + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Note(int block, Moment now)
    {
        double[] values = now.Signals[signal];
        double total = 0;
        for (int node = block * Width; node < Math.Min((block + 1) * Width, size); node++)
        {
            totals[node] = total += values[node];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Close()
    {
        for (int block = 0; block < Blocks; block++)
        {
            earlier[block + 1] = earlier[block] + totals[Math.Min((block + 1) * Width, size) - 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(int block, Moment now, Span<double> sums)
    {
        double[] values = now.Signals[signal];
        double all = earlier[Blocks];
        for (int lane = 0; lane < sums.Length; lane++)
        {
            int node = (block * Width) + lane;
            double window = all;
            if (reach is { } neighbours)
            {
                // A window that passes either end of the ring misses one whole turn.
                (int last, int previous) = (node + neighbours, node - neighbours - 1);
                double turn = last >= size || previous < 0 ? all : 0;
                (last, previous) = (last >= size ? last - size : last, previous < 0 ? previous + size : previous);
                window = turn + (earlier[last / Width] - earlier[previous / Width]) + (totals[last] - totals[previous]);
            }

            sums[lane] = weight * (window - values[node]);
        }
    }
}
