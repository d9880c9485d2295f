using System.Numerics;
using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>The density of the intervals between two lengths.</summary>
internal readonly record struct IntervalBin(double From, double To, Estimate Density);

/// <summary>A free run's spike times after its transient, and what they show beyond ω_e and D_e.</summary>
/// <remarks>It keeps about two million spikes at most: those of the first paths, and of a long path its first ones.</remarks>
internal sealed class SpikeTrains(int paths)
{
    private const int MostSpikes = 1 << 21;
    private const int Bins = 48;
    private const int Lags = 8;
    private const int Frequencies = 400;

    // Fewer values than this make no curve worth drawing.
    private const int Few = 20;

    private readonly int mostPerPath = Math.Max(MostSpikes / paths, 2048);
    private readonly List<Train> trains = [];
    private long kept;
    private double start;

    public Observer Observe(Clock clock, int _, int count) => new Collector(this, clock.Duration, count);

    /// <summary>By Kaplan and Meier's rule, which also counts how long the intervals that the run cut had lasted.</summary>
    public IReadOnlyList<IntervalBin> IntervalDensity()
    {
        double[] whole = [.. trains.SelectMany(train => train.Intervals).Order()];
        double[] cut = [.. trains.Where(train => train.Spikes.Length > 0).Select(train => train.End - train.Spikes[^1]).Order()];
        if (whole.Length < Few)
        {
            return [];
        }

        // The thousandth that is longest would only stretch the axis. Identical intervals still get a width.
        double shortest = whole[0];
        double width = Math.Max(whole[^(1 + (whole.Length / 1000))] - shortest, 1e-6 * shortest) * 1.0001 / Bins;
        double[] mass = new double[Bins + 1];
        int[] counts = new int[Bins + 1];
        double survival = 1;
        int cutBefore = 0;
        foreach ((int rank, double interval) in whole.Index())
        {
            while (cutBefore < cut.Length && cut[cutBefore] < interval)
            {
                cutBefore++;
            }

            double ended = survival / (whole.Length - rank + cut.Length - cutBefore);
            int bin = (int)Math.Min((interval - shortest) / width, Bins);
            mass[bin] += ended;
            counts[bin]++;
            survival -= ended;
        }

        Estimate Density(int bin) => new(mass[bin] / width, mass[bin] / width / Math.Sqrt(Math.Max(counts[bin], 1)));
        return [.. Enumerable.Range(0, Bins).Select(bin => new IntervalBin(shortest + (bin * width), shortest + ((bin + 1) * width), Density(bin)))];
    }

    /// <summary>The correlation of an interval with the one a lag before, for each lag that enough pairs have.</summary>
    public IEnumerable<(int Lag, Estimate Correlation)> SerialCorrelations()
    {
        // As in IntervalEstimator, the later interval of a pair counts only if no path's was cut that started as early.
        double firstCut = trains.Where(train => train.Spikes.Length > 0).Select(train => train.Spikes[^1]).DefaultIfEmpty().Min();
        double[][] counted = [.. trains.Select(train => train.Intervals.Where((_, i) => train.Spikes[i] < firstCut).ToArray())];
        var intervals = new RunningStatistics(counted.SelectMany(train => train));
        for (int lag = 1; lag <= Lags && intervals.Variance > 0; lag++)
        {
            double Product(double earlier, double later) => (earlier - intervals.Mean) * (later - intervals.Mean);
            var products = new RunningStatistics(counted.SelectMany(train => train.Zip(train.Skip(lag), Product)));
            if (products.Count >= Few)
            {
                yield return (lag, products.MeanEstimate().Times(1 / intervals.Variance));
            }
        }
    }

    /// <summary>S(ω) = ⟨|Σ e^(iωt)|²⟩/T, from Hann-tapered segments. It tends to ω_e/2π at high frequency.</summary>
    public IEnumerable<(double Frequency, Estimate Power)> Spectrum()
    {
        double[] intervals = [.. trains.SelectMany(train => train.Intervals)];
        if (intervals.Length < Few)
        {
            return [];
        }

        // Three harmonics of the short intervals, as finely as the shortest train allows.
        double highest = 3.5 * Math.Tau / intervals.Percentile(10);
        double segment = Math.Min(Math.Tau * Frequencies / highest, trains.Min(train => train.End) - start);
        RunningStatistics[] powers = [.. Enumerable.Range(0, (int)(highest * segment / Math.Tau) + 1).Select(_ => new RunningStatistics())];
        foreach (Train train in trains)
        {
            ILookup<long, double> segments = train.Spikes.Select(time => (time - start) / segment).ToLookup(place => (long)place);
            for (long index = 0; (index + 1) * segment <= train.End - start; index++)
            {
                AddPeriodogram(powers, segments[index], segment);
            }
        }

        // The taper spreads the mean rate over the first two frequencies.
        return powers.Index().Skip(2).Select(power => (Math.Tau * power.Index / segment, power.Item.MeanEstimate()));
    }

    // Places are in units of the segment.
    private static void AddPeriodogram(RunningStatistics[] powers, IEnumerable<double> places, double segment)
    {
        const double taperMeanSquare = 3.0 / 8;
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
            power.Push(((sum.Real * sum.Real) + (sum.Imaginary * sum.Imaginary)) / (taperMeanSquare * segment));
        }
    }

    /// <summary>The spikes of one path, and the time up to which it was watched.</summary>
    private sealed record Train(double[] Spikes, double End)
    {
        public IEnumerable<double> Intervals => Spikes.Zip(Spikes.Skip(1), (earlier, later) => later - earlier);
    }

    private sealed class Collector(SpikeTrains all, double duration, int count) : Observer
    {
        // A silent path counts as this many spikes, so that their number is bounded too.
        private const int Overhead = 16;

        private readonly double settled = new Stretches(duration).SettledTime;
        private readonly List<double>[] lanes = [.. Enumerable.Range(0, count).Select(_ => new List<double>())];

        public override void Record(in Jump jump)
        {
            if (jump.From == Branch.Left && jump.Time >= settled && lanes[jump.Lane].Count < all.mostPerPath)
            {
                lanes[jump.Lane].Add(jump.Time);
            }
        }

        public override void Fold()
        {
            all.start = settled;
            foreach (List<double> spikes in lanes.TakeWhile(_ => all.kept < MostSpikes))
            {
                all.trains.Add(new Train([.. spikes], spikes.Count == all.mostPerPath ? spikes[^1] : duration));
                all.kept += spikes.Count + Overhead;
            }
        }
    }
}
