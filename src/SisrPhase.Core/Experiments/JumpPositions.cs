using MathNet.Numerics.Statistics;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>The measured values of y at the jumps from one branch.</summary>
public sealed class JumpPositions
{
    /// <summary>Counts are kept in bins of this width, with an edge at 0.</summary>
    internal const double BinWidth = 0.001;

    private const int Bins = 4000;

    private readonly long[] counts = new long[Bins];
    private RunningStatistics moments = new();

    internal JumpPositions()
    {
    }

    /// <summary>The number of jumps.</summary>
    public long Count => moments.Count;

    /// <summary>The mean position, or null with fewer than two jumps.</summary>
    public Estimate? Mean => Count < 2 ? null : moments.MeanEstimate();

    /// <summary>The standard deviation, or null with fewer than two jumps.</summary>
    public double? Deviation => Count < 2 ? null : moments.StandardDeviation;

    /// <summary>About 30 bins across four standard deviations each way: their edges, and the density in each.</summary>
    internal (double[] Edges, double[] Density) Histogram()
    {
        double spread = Math.Max(4 * (Deviation ?? 0), 0.01);
        int first = BinOf((Mean?.Value ?? 0) - spread);
        int merged = (int)Math.Ceiling(2 * spread / 32 / BinWidth);
        int bins = Math.Min((int)Math.Ceiling(2 * spread / BinWidth), Bins - first) / merged;
        return (
            [.. Enumerable.Range(0, bins + 1).Select(i => (first + (i * merged) - (Bins / 2)) / (1 / BinWidth))],
            [.. counts.Skip(first).Chunk(merged).Take(bins).Select(chunk => chunk.Sum() / (Math.Max(Count, 1) * merged * BinWidth))]);
    }

    internal void Push(double y)
    {
        moments.Push(y);
        counts[BinOf(y)]++;
    }

    internal void Add(JumpPositions other)
    {
        moments = RunningStatistics.Combine(moments, other.moments);
        for (int bin = 0; bin < Bins; bin++)
        {
            counts[bin] += other.counts[bin];
        }
    }

    private static int BinOf(double y) => Math.Clamp((int)((y / BinWidth) + (Bins / 2)), 0, Bins - 1);
}
