using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>The density of intervals by Kaplan and Meier's rule, which also counts those that the run cut.</summary>
internal static class IntervalHistogram
{
    private const int Bins = 48;

    public static (double From, double To, Estimate Density)[] Of(IReadOnlyList<Train> trains)
    {
        double[] whole = [.. trains.SelectMany(train => train.Intervals).Order()];
        double[] cut = [.. trains.Where(train => train.HasFired).Select(train => train.End - train.Spikes[^1]).Order()];
        if (whole.Length < Train.FewIntervals)
        {
            return [];
        }

        // The thousandth that is longest would only stretch the axis. Identical intervals still get a width.
        double shortest = whole[0];
        double longest = whole[^(1 + (whole.Length / 1000))];
        double width = Math.Max(longest - shortest, 1e-6 * shortest) * 1.0001 / Bins;
        double[] mass = new double[Bins + 1];
        int[] counts = new int[Bins + 1];
        foreach ((double interval, double probability) in Probabilities(whole, cut))
        {
            int bin = (int)Math.Min((interval - shortest) / width, Bins);
            mass[bin] += probability;
            counts[bin]++;
        }

        (double, double, Estimate) Bin(int bin)
        {
            double density = mass[bin] / width;
            var estimate = new Estimate(density, density / Math.Sqrt(Math.Max(counts[bin], 1)));
            return (shortest + (bin * width), shortest + ((bin + 1) * width), estimate);
        }

        return [.. Enumerable.Range(0, Bins).Select(Bin)];
    }

    // What has survived up to a length is shared among all intervals, whole or cut, that lasted so long.
    private static IEnumerable<(double Interval, double Probability)> Probabilities(double[] whole, double[] cut)
    {
        double survival = 1;
        int cutBefore = 0;
        foreach ((int rank, double interval) in whole.Index())
        {
            while (cutBefore < cut.Length && cut[cutBefore] < interval)
            {
                cutBefore++;
            }

            double ended = survival / (whole.Length - rank + cut.Length - cutBefore);
            yield return (interval, ended);
            survival -= ended;
        }
    }
}
