using System.Numerics;
using MathNet.Numerics.Statistics;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>The spectrum of spike trains, as the mean of |Σ e^(iωt)|²/T over Hann-tapered segments.</summary>
internal static class Periodogram
{
    private const int MostFrequencies = 400;
    private const double TaperMeanSquare = 3.0 / 8;

    public static IEnumerable<(double Frequency, Estimate Power)> Of(IReadOnlyList<Train> trains)
    {
        double[] intervals = [.. trains.SelectMany(train => train.Intervals)];
        if (intervals.Length < Train.FewIntervals)
        {
            return [];
        }

        // Three harmonics of the short intervals, as finely as the shortest train allows.
        double highest = 3.5 * Math.Tau / intervals.Percentile(10);
        double segment = Math.Min(Math.Tau * MostFrequencies / highest, trains.Min(train => train.End - train.Start));
        int frequencies = (int)(highest * segment / Math.Tau) + 1;
        RunningStatistics[] powers = [.. Enumerable.Range(0, frequencies).Select(_ => new RunningStatistics())];
        foreach (Train train in trains)
        {
            IEnumerable<double> places = train.Spikes.Select(time => (time - train.Start) / segment);
            ILookup<long, double> segments = places.ToLookup(place => (long)place);
            for (long index = 0; (index + 1) * segment <= train.End - train.Start; index++)
            {
                AddSegment(powers, segments[index], segment);
            }
        }

        // The taper spreads the mean rate over the first two frequencies.
        return powers.Index().Skip(2).Select(power => (Math.Tau * power.Index / segment, power.Item.MeanEstimate()));
    }

    // Places are in units of the segment.
    private static void AddSegment(RunningStatistics[] powers, IEnumerable<double> places, double segment)
    {
        var sums = new Complex[powers.Length];
        foreach (double place in places)
        {
            Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * place);
            Complex term = (1 - turn.Real) / 2;
            for (int harmonic = 0; harmonic < sums.Length; harmonic++)
            {
                sums[harmonic] += term;
                term *= turn;
            }
        }

        foreach ((RunningStatistics power, Complex sum) in powers.Zip(sums))
        {
            double square = (sum.Real * sum.Real) + (sum.Imaginary * sum.Imaginary);
            power.Push(square / (TaperMeanSquare * segment));
        }
    }
}
