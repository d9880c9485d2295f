using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>The sums in a ring, as differences of running totals. The degree costs nothing.</summary>
/// <param name="size">The number of nodes.</param>
/// <param name="reach">The neighbours on either side.</param>
/// <param name="mu">It multiplies each sum.</param>
/// <param name="channels">What is added up.</param>
internal sealed class RingSum(int size, int reach, double mu, Channel[] channels) : NeighbourSum
{
    // For each channel: the total up to each node within its block, and that of all blocks before each.
    private readonly (double[] Within, double[] Before)[] totals =
    [
        .. channels.Select(_ => (new double[size], new double[(size / Width) + 2])),
    ];

    private int Blocks => ((size - 1) / Width) + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AfterSent(int block, Moment now)
    {
        int end = EndOf(block);
        for (int channel = 0; channel < channels.Length; channel++)
        {
            double[] values = now.Signals[channels[channel].Signal];
            double[] within = totals[channel].Within;
            double total = 0;
            for (int node = block * Width; node < end; node++)
            {
                within[node] = total += values[node];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AfterAllSent()
    {
        foreach ((double[] within, double[] before) in totals)
        {
            for (int block = 0; block < Blocks; block++)
            {
                before[block + 1] = before[block] + within[EndOf(block) - 1];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(int block, Moment now, Span<double> rows)
    {
        int first = block * Width;
        for (int channel = 0; channel < channels.Length; channel++)
        {
            double[] values = now.Signals[channels[channel].Signal];
            (double[] within, double[] before) = totals[channel];
            double all = before[Blocks];
            Span<double> sums = rows.Slice(channels[channel].Row * Width, EndOf(block) - first);
            for (int lane = 0; lane < sums.Length; lane++)
            {
                // The window is the total up to its last node, less that up to the node before its first.
                int last = first + lane + reach;
                int previous = first + lane - reach - 1;
                double turn = 0;
                if (last >= size || previous < 0)
                {
                    // It passes an end of the ring, and that difference misses one whole turn.
                    (last, previous, turn) = (last % size, (previous + size) % size, all);
                }

                double ofBlocks = before[(uint)last / Width] - before[(uint)previous / Width];
                double window = turn + ofBlocks + (within[last] - within[previous]);
                sums[lane] = mu * (window - values[first + lane]);
            }
        }
    }

    private int EndOf(int block) => Math.Min((block + 1) * Width, size);
}
