using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Estimation;

/// <summary>
/// When a driven run is looked at: a time series of fixed length, and every sample of its last fifth.
/// </summary>
internal static class Sampling
{
    /// <summary>Intervals in a time series, however long the run.</summary>
    public const int Intervals = 500;

    /// <summary>The number of paths whose own time series are kept.</summary>
    public const int KeptPaths = 100;

    /// <summary>
    /// Samples are at most half a unit of time apart, and a quarter of a force's period. Wider ones could strobe it and
    /// bias a mean.
    /// </summary>
    public static Clock ClockFor(StepSchedule schedule, double duration, Units units, double forcingFrequency = 0)
    {
        double samples = duration * Math.Max(2 / units.Time, 4 * forcingFrequency / Math.Tau);
        return new Clock(schedule, duration, Intervals * (long)Math.Ceiling(samples / Intervals));
    }

    /// <summary>The place of a sample in the time series, if it has one.</summary>
    public static int? SeriesPoint(this Clock clock, long sample)
    {
        (long point, long rest) = Math.DivRem(sample, clock.Samples / Intervals);
        return rest == 0 ? (int)point : null;
    }

    public static long SamplesPerFifth(this Clock clock) => clock.Samples / 5;

    /// <summary>From 1 to 5, and 0 for the start.</summary>
    public static int FifthOf(this Clock clock, long sample) =>
        (int)(((5 * sample) + clock.Samples - 1) / clock.Samples);

    public static bool InLastFifth(this Clock clock, long sample) => clock.FifthOf(sample) == 5;

    public static double[] SeriesTimes(this Clock clock) =>
        [.. Enumerable.Range(0, Intervals + 1).Select(i => clock.TimeOf(i * (clock.Samples / Intervals)))];

    /// <summary>Room for the time series of those paths of a slice that are kept.</summary>
    public static double[][] KeptSeries(int first, int count)
    {
        int kept = Math.Clamp(KeptPaths - first, 0, count);
        return [.. Enumerable.Range(0, kept).Select(_ => new double[Intervals + 1])];
    }

    /// <summary>The mean of independent values.</summary>
    public static Estimate MeanEstimate(this RunningStatistics values) =>
        new(values.Mean, values.Count > 1 ? values.StandardDeviation / Math.Sqrt(values.Count) : null);
}
