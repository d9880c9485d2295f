using MathNet.Numerics.Statistics;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Surveying;

/// <summary>How a pilot fired between two times.</summary>
internal sealed class SpikeRate
{
    // With fewer spikes a path, those between its first and last would overstate the rate.
    private const int FewPerPath = 4;

    // Below this CV, the intervals are all alike.
    private const double Regular = 0.01;

    private const int Parts = 3;

    // A cycle fires for ever, and counts as so many turns, which are ample.
    private const int TurnsOfCycle = 16;

    public SpikeRate(IReadOnlyList<List<double>> paths, double start, double end)
    {
        Spikes = paths.Sum(path => path.Count);
        PerPath = (double)Spikes / paths.Count;
        if (PerPath < FewPerPath)
        {
            (Period, Variation, Error) = ((end - start) / PerPath, 1, 1 / Math.Sqrt(Spikes));
            return;
        }

        var intervals = new RunningStatistics(
            paths.SelectMany(path => path.Zip(path.Skip(1), (one, next) => next - one))
        );
        Variation = intervals.StandardDeviation / intervals.Mean;
        (Period, Error) = (intervals.Mean, Variation / Math.Sqrt(Spikes));
        if (Variation < Regular || !IsAmple)
        {
            return;
        }

        // The intervals of bursts cancel, so their CV says little of the error. The scatter of paths, or of the parts
        // of a single one, does.
        double part = (end - start) / Parts;
        IEnumerable<double> rates = paths is [var only]
            ? Enumerable.Range(0, Parts).Select(index => TaperedRate(only, start + (index * part), part))
            : paths.Select(path => TaperedRate(path, start, end - start));
        Estimate rate = new RunningStatistics(rates).MeanEstimate();
        (Period, Error) = (1 / rate.Value, rate.StandardError!.Value / rate.Value);
    }

    private SpikeRate(double[] intervals)
    {
        (Spikes, PerPath) = (TurnsOfCycle * intervals.Length, TurnsOfCycle * intervals.Length);
        (Period, Variation) = (intervals.Average(), intervals.PopulationStandardDeviation() / intervals.Average());
    }

    public int Spikes { get; }

    public double PerPath { get; }

    /// <summary>The mean interval, which is infinite if nothing fired.</summary>
    public double Period { get; }

    /// <summary>The intervals' CV, or 1 if too few show it.</summary>
    public double Variation { get; }

    /// <summary>The standard error of the period, as a share of it.</summary>
    public double Error { get; }

    /// <summary>Whether it keeps firing, and did not only once or twice.</summary>
    public bool IsSteady => PerPath >= FewPerPath || Spikes >= 16;

    /// <summary>Whether a longer pilot would add little.</summary>
    public bool IsAmple => PerPath >= 2 * FewPerPath;

    /// <summary>From the times of the spikes in one turn.</summary>
    public static SpikeRate OfCycle(IReadOnlyList<double> times, double period) =>
        times.Count > 0
            ? new(IntervalsOfCycle(times, period))
            : new(
                [
                    [],
                ],
                start: 0,
                period
            );

    /// <summary>From each spike of one turn to the next. The last leads into the next turn.</summary>
    public static double[] IntervalsOfCycle(IReadOnlyList<double> times, double period) =>
        [.. times.Select((time, spike) => (spike + 1 < times.Count ? times[spike + 1] : times[0] + period) - time)];

    // Hann's window keeps a spike or a burst at either end from counting for much.
    private static double TaperedRate(List<double> spikes, double start, double length) =>
        spikes
            .Select(time => (time - start) / length)
            .Where(share => share is > 0 and < 1)
            .Sum(share => 1 - Math.Cos(Math.Tau * share)) / length;
}
