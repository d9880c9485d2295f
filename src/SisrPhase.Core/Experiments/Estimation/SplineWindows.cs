using System.Runtime.CompilerServices;

namespace SisrPhase.Experiments.Estimation;

/// <summary>
/// Counts the turns of some paths in overlapping windows, each a cubic B-spline over four equal intervals. So smooth a
/// window does not see where in its cycle a path is, nor a drive that is faster than it.
/// </summary>
/// <param name="lanes">The number of paths.</param>
/// <param name="start">Where the first window begins.</param>
/// <param name="end">Where the last one ends.</param>
/// <param name="intervals">How many of the shortest intervals lie between. It is a power of two.</param>
internal sealed class SplineWindows(int lanes, double start, double end, int intervals)
{
    /// <summary>The overlap ∫B(x)B(x − k)dx of two windows that are k intervals apart.</summary>
    public static readonly double[] Overlaps = [151.0 / 315, 397.0 / 1680, 1.0 / 42, 1.0 / 5040];

    // So many windows stick out at either end, and are left out.
    private const int Margin = 3;

    private readonly double[][] counts = [.. Enumerable.Range(0, lanes).Select(_ => new double[intervals + Margin])];

    /// <summary>What a variance of so many neighbouring windows' sum is, in units of D·Δ.</summary>
    public static double OverlapOf(int windows) =>
        Overlaps.Select((overlap, lag) => (lag == 0 ? 1 : 2) * Math.Max(windows - lag, 0) * overlap).Sum();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int lane, double time, int turns)
    {
        double place = (time - start) / (end - start) * intervals;
        if (place < 0 || place >= intervals)
        {
            return;
        }

        int first = (int)place;
        (double past, double ahead) = (place - first, first + 1 - place);
        double[] own = counts[lane];
        own[first] += turns * ahead * ahead * ahead / 6;
        own[first + 1] += turns * (4 - (3 * past * past * (2 - past))) / 6;
        own[first + 2] += turns * (4 - (3 * ahead * ahead * (2 - ahead))) / 6;
        own[first + 3] += turns * past * past * past / 6;
    }

    /// <summary>One path's counts, for windows that double in length until only one is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Levels(int lane)
    {
        List<double[]> levels = [counts[lane][Margin..^Margin]];
        while (levels[^1] is { Length: > 1 } fine)
        {
            // A B-spline is a binomial sum of five that are half as long.
            double[] coarse = new double[(fine.Length - Margin) / 2];
            for (int window = 0; window < coarse.Length; window++)
            {
                ReadOnlySpan<double> five = fine.AsSpan(2 * window, 5);
                coarse[window] = (five[0] + five[4] + (4 * (five[1] + five[3])) + (6 * five[2])) / 8;
            }

            levels.Add(coarse);
        }

        return [.. levels];
    }
}
