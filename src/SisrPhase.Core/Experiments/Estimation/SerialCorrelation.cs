using MathNet.Numerics.Statistics;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>The correlation of an interval with those before it.</summary>
internal static class SerialCorrelation
{
    private const int Lags = 8;

    public static IEnumerable<(int Lag, Estimate Correlation)> Of(IReadOnlyList<Train> trains)
    {
        // The run's end tends to cut long intervals. So one counts only if no path's was cut that started as early.
        double firstCut = trains
            .Where(train => train.HasFired)
            .Select(train => train.Spikes[^1])
            .DefaultIfEmpty()
            .Min();
        double[] Counted(Train train) => [.. train.Intervals.Where((_, i) => train.Spikes[i] < firstCut)];
        double[][] counted = [.. trains.Select(Counted)];
        var intervals = new RunningStatistics(counted.SelectMany(train => train));
        double Product(double earlier, double later) => (earlier - intervals.Mean) * (later - intervals.Mean);
        for (int lag = 1; lag <= Lags && intervals.Variance > 0; lag++)
        {
            var products = new RunningStatistics(counted.SelectMany(train => train.Zip(train.Skip(lag), Product)));
            if (products.Count >= Train.FewIntervals)
            {
                yield return (lag, products.MeanEstimate().Times(1 / intervals.Variance));
            }
        }
    }
}
