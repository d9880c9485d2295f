using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>
/// The mean and the slope of the last three fifths of one series, with errors from the scatter of its parts.
/// </summary>
internal sealed class Trend
{
    private const int Parts = 12;
    private const double LikelyErrors = 3;

    public Trend(double[] series)
    {
        double[] late = series[(2 * series.Length / 5)..];
        double[] means = [.. late.Chunk(late.Length / Parts).Take(Parts).Select(part => part.Average())];
        double[] places = [.. means.Select((_, part) => (part + 0.5) / Parts)];
        (double start, double change) = Fit.Line(places, means);
        double residual = Math.Sqrt(
            means.Zip(places, (mean, place) => Math.Pow(mean - start - (change * place), 2)).Sum() / (Parts - 2)
        );
        Mean = new RunningStatistics(means).MeanEstimate();
        Change = new Estimate(change, residual / (places.PopulationStandardDeviation() * Math.Sqrt(Parts)));
    }

    public Estimate Mean { get; }

    /// <summary>From their start to their end, along a straight line.</summary>
    public Estimate Change { get; }

    /// <summary>Whether it changes by more than this, and at least likely not by chance.</summary>
    public bool IsLikelyBeyond(double large) =>
        Math.Abs(Change.Value) > Math.Max(large, LikelyErrors * Change.StandardError!.Value);

    public bool IsBeyond(double negligible) => Significance.IsReal(Change, Parts - 1, negligible);
}
