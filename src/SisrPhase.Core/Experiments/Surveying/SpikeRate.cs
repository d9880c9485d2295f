using MathNet.Numerics.Statistics;

namespace SisrPhase.Experiments;

/// <summary>How a pilot fired.</summary>
internal sealed class SpikeRate
{
    // With fewer spikes a path, those between its first and last would overstate the rate.
    private const int FewPerPath = 4;

    public SpikeRate(IReadOnlyList<List<double>> paths, double duration)
    {
        Spikes = paths.Sum(path => path.Count);
        PerPath = (double)Spikes / paths.Count;
        var intervals = new RunningStatistics(paths.SelectMany(path => path.Zip(path.Skip(1), (one, next) => next - one)));
        bool hasIntervals = PerPath >= FewPerPath;
        Period = hasIntervals ? intervals.Mean : duration / PerPath;
        Variation = hasIntervals ? intervals.StandardDeviation / intervals.Mean : 1;
    }

    public int Spikes { get; }

    public double PerPath { get; }

    /// <summary>The mean interval, which is infinite if nothing fired.</summary>
    public double Period { get; }

    /// <summary>The intervals' CV, or 1 if too few show it.</summary>
    public double Variation { get; }

    /// <summary>The standard error of the period, as a share of it.</summary>
    public double Error => Variation / Math.Sqrt(Spikes);

    /// <summary>Whether it keeps firing, and did not only once or twice.</summary>
    public bool IsSteady => PerPath >= FewPerPath || Spikes >= 16;

    /// <summary>Whether a longer pilot would add little.</summary>
    public bool IsAmple => PerPath >= 2 * FewPerPath;
}
