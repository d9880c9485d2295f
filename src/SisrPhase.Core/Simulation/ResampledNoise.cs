using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SisrPhase.Simulation;

/// <summary>
/// The same Wiener paths as another run's, seen at another step. The two runs then differ by the step's bias, and by
/// far less than their sampling errors. Times are counted in the other run's steps.
/// </summary>
/// <param name="original">The other run's deviates.</param>
/// <param name="bridge">Independent ones, which place the paths within the other run's steps.</param>
/// <param name="sources">The rows of one step.</param>
/// <param name="length">This run's step.</param>
internal sealed class ResampledNoise(IDeviates original, IDeviates bridge, int sources, double length) : IDeviates
{
    private readonly Steps increments = new(original, sources);
    private readonly Steps detours = new(bridge, sources);

    // How much of the other run's present step is still to come.
    private double left;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(LaneRows target, int steps)
    {
        for (int row = 0; row < steps; row += sources)
        {
            Span<float> deviates = target.Rows(row, sources);
            deviates.Clear();
            for (double wanted = length; wanted > 0; )
            {
                wanted -= Take(wanted, deviates);
            }
        }
    }

    // to += factor · from. Each product is rounded on its own, so that the vector width changes no bit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Span<float> to, double factor, Span<float> from)
    {
        Span<Vector<float>> sums = MemoryMarshal.Cast<float, Vector<float>>(to);
        Span<Vector<float>> terms = MemoryMarshal.Cast<float, Vector<float>>(from);
        var scale = new Vector<float>((float)factor);
        for (int at = 0; at < sums.Length; at++)
        {
            sums[at] += scale * terms[at];
        }
    }

    // Adds the increment ΔW/√length over the wanted time, or up to the end of the present step. Returns that time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Take(double wanted, Span<float> deviates)
    {
        if (left == 0)
        {
            increments.Advance();
            left = 1;
        }

        double time = Math.Min(wanted, left);
        double share = time / left;
        double unit = 1 / Math.Sqrt(length);
        Span<float> rest = increments.Present;
        Add(deviates, unit * share, rest);
        if (time < left)
        {
            // Brownian bridge: given the rest R, a share a of the time gains a R + √(a (1 − a) · left) N.
            double spread = Math.Sqrt(share * (1 - share) * left);
            detours.Advance();
            Add(deviates, unit * spread, detours.Present);
            Add(rest, -share, rest);
            Add(rest, -spread, detours.Present);
        }

        left -= time;
        return time;
    }

    /// <summary>Hands out a generator's rows one step at a time.</summary>
    private sealed class Steps(IDeviates generator, int sources)
    {
        private const int Batch = 8;

        private readonly LaneRows rows = new(Batch * sources);
        private int step = Batch - 1;

        public Span<float> Present => rows.Rows(step * sources, sources);

        public void Advance()
        {
            step = (step + 1) % Batch;
            if (step == 0)
            {
                generator.Fill(rows, Batch * sources);
            }
        }
    }
}
