using MathNet.Numerics.Statistics;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>Groups of spikes, set apart by pauses that are clearly longer than any interval within them.</summary>
/// <param name="Spikes">The mean number of spikes in a burst.</param>
/// <param name="Period">The mean time from the start of one burst to the start of the next.</param>
public sealed record Bursts(Estimate Spikes, Estimate Period)
{
    // Between pauses and intervals lies a gap of at least this factor, in which are fewer than this share of the
    // pauses.
    private const double LeastGap = 1.5;
    private const double Strays = 0.02;

    // Fewer pauses among irregular intervals may be chance.
    private const int FewPauses = 20;

    // Pauses are at most half of all intervals, but for those that the ends of a run leave over.
    private const double MostPauses = 0.55;

    /// <summary>In intervals that repeat for ever. Null if they are no bursts.</summary>
    internal static Bursts? OfPattern(double[] intervals, Estimate period)
    {
        if (ShortestPause(intervals, fewest: 1) is not { } pause)
        {
            return null;
        }

        double bursts = intervals.Count(interval => interval >= pause);
        return new Bursts(new Estimate(intervals.Length / bursts, 0), period.Times(1 / bursts));
    }

    /// <summary>In the intervals of some paths. Null if they are no bursts.</summary>
    internal static Bursts? Of(IReadOnlyList<List<double>> paths)
    {
        if (ShortestPause([.. paths.SelectMany(path => path)], FewPauses) is not { } pause)
        {
            return null;
        }

        (RunningStatistics sizes, RunningStatistics lengths) = (new(), new());
        foreach (List<double> path in paths)
        {
            int[] ends = [.. Enumerable.Range(0, path.Count).Where(index => path[index] >= pause)];
            foreach ((int before, int end) in ends.Zip(ends.Skip(1)))
            {
                sizes.Push(end - before);
                lengths.Push(path.GetRange(before + 1, end - before).Sum());
            }
        }

        return sizes.Count > 1 ? new Bursts(sizes.MeanEstimate(), lengths.MeanEstimate()) : null;
    }

    /// <summary>A length in the widest gap among the sorted intervals, with at least so many above it.</summary>
    internal static double? ShortestPause(double[] intervals, int fewest)
    {
        // Most rhythms have no room for such a gap, and need no sorting.
        if (intervals.Length == 0 || intervals.Max() <= LeastGap * intervals.Min())
        {
            return null;
        }

        double[] sorted = [.. intervals];
        Array.Sort(sorted);
        Array.Reverse(sorted);
        (double Gap, double? Pause) widest = (LeastGap, null);
        for (int pauses = fewest; pauses <= MostPauses * sorted.Length; pauses++)
        {
            (double above, double below) = (sorted[pauses - 1], sorted[pauses + (int)(Strays * pauses)]);
            widest = above / below > widest.Gap ? (above / below, Math.Sqrt(above * below)) : widest;
        }

        return widest.Pause;
    }
}
