using MathNet.Numerics.Statistics;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>How a pilot fired between two times.</summary>
internal sealed class SpikeRate
{
    // With fewer spikes a path, those between its first and last would overstate the rate.
    private const int FewPerPath = 4;

    // Below this CV, the intervals are all alike.
    private const double Regular = 0.01;

    private const int Parts = 3;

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

    // Hann's window keeps a spike or a burst at either end from counting for much.
    private static double TaperedRate(List<double> spikes, double start, double length) =>
        spikes
            .Select(time => (time - start) / length)
            .Where(share => share is > 0 and < 1)
            .Sum(share => 1 - Math.Cos(Math.Tau * share)) / length;
}
