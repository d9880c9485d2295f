using MathNet.Numerics.Statistics;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>One variable of some paths, averaged over blocks of time. It shows a drift and a memory.</summary>
/// <param name="lanes">The number of paths.</param>
/// <param name="blocks">The number of the shortest blocks.</param>
/// <param name="firstSettled">The first of them that counts.</param>
internal sealed class BlockMeans(int lanes, int blocks, int firstSettled)
{
    /// <summary>Blocks are correlated with so many that follow them.</summary>
    public const int Lags = 3;

    // Its mean may move, from the first third of the time to the last, by MostDrift standard deviations, or by
    // MinorDrift of its range.
    private const double MostDrift = 0.5;
    private const double MinorDrift = 1e-3;

    // Paths that differ by less than this share of a variable's size differ only by rounding.
    private const double Rounding = 1e-6;

    private readonly double[,] sums = new double[blocks, lanes];
    private readonly int[] counts = new int[blocks];
    private readonly RunningStatistics whole = new();
    private readonly RunningStatistics settled = new();

    private double Resolution => Rounding * Math.Max(Math.Abs(whole.Minimum), Math.Abs(whole.Maximum));

    public void Add(int lane, int block, double value)
    {
        sums[block, lane] += value;
        counts[block] += lane == 0 ? 1 : 0;
        whole.Push(value);
        if (block >= firstSettled)
        {
            settled.Push(value);
        }
    }

    /// <summary>Whether its mean stays put, judged in blocks that join so many of the shortest.</summary>
    public Check CheckDrift(int joined)
    {
        double[] means = [.. Means(joined).Select(block => block.Average())];
        int third = means.Length / 3;

        // The scatter of the steps between neighbours leaves out a steady drift.
        double stepScatter = means.Skip(1).Zip(means, (later, one) => later - one).StandardDeviation();
        var drift = new Estimate(means[^third..].Average() - means[..third].Average(), stepScatter / Math.Sqrt(third));
        double minor = Math.Max(MinorDrift * (whole.Maximum - whole.Minimum), Resolution);
        return new Check(drift, Math.Max(MostDrift * settled.StandardDeviation, minor));
    }

    /// <summary>
    /// The mean correlation of such blocks with the next few, in the differences between paths. A single path has only
    /// those from its own mean.
    /// </summary>
    public double Correlation(int joined)
    {
        double[][] centred = [.. Means(joined).Select(Centred)];
        double Covariance(int lag) => centred.Zip(centred.Skip(lag), MeanProduct).Average();

        double variance = Covariance(0);
        return variance > Resolution * Resolution ? Enumerable.Range(1, Lags).Average(Covariance) / variance : 0;
    }

    private double MeanProduct(double[] one, double[] other)
    {
        double sum = 0;
        for (int lane = 0; lane < lanes; lane++)
        {
            sum += one[lane] * other[lane];
        }

        return sum / lanes;
    }

    private double[] Centred(double[] block)
    {
        double centre = lanes > 1 ? block.Average() : settled.Mean;
        return Array.ConvertAll(block, value => value - centre);
    }

    // By settled block and lane. The rare block that no sample fell into is left out.
    private IEnumerable<double[]> Means(int joined)
    {
        for (int first = firstSettled; first < blocks; first += joined)
        {
            int count = counts[first..(first + joined)].Sum();
            double[] means = new double[lanes];
            for (int block = first; count > 0 && block < first + joined; block++)
            {
                for (int lane = 0; lane < lanes; lane++)
                {
                    means[lane] += sums[block, lane] / count;
                }
            }

            if (count > 0)
            {
                yield return means;
            }
        }
    }
}
