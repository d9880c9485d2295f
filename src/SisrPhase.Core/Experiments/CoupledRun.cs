using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>Pairs of identical neurons coupled through y, Eq. (8) or a reduction of it. φ = θ₁ − θ₂ starts uniform.</summary>
public sealed class CoupledRun
{
    /// <summary>The density of φ is given in this many equal bins of (−π, π].</summary>
    public const int Bins = 32;

    // A smaller change of the antiphase share is no transient to speak of.
    private const double SettledShare = 0.01;

    private readonly Clock clock;
    private readonly int pairs;
    private readonly List<double[]> kept = [];

    // Sums over pairs of each pair's share of time in each bin, and of its outer product. Only pairs are independent.
    private readonly Vector<double> shares = Vector<double>.Build.Dense(Bins);
    private readonly Matrix<double> products = Matrix<double>.Build.Dense(Bins, Bins);

    // Over pairs: the share in antiphase in the last fifth of the run, less that in the fifth before.
    private readonly RunningStatistics shareChanges = new();

    /// <summary>Runs as many pairs as the settings have paths.</summary>
    public CoupledRun(RunSettings settings, double mu, Runner runner)
    {
        double strength = Math.Abs(Limit.Mu.Check(mu));
        pairs = settings.Paths;
        bool averaged = settings.Model == ModelKind.Averaged;
        Dynamics dynamics = runner.DynamicsOf(settings, averaged);
        clock = Sampling.ClockFor(dynamics.PaceFor(2 * strength), settings.Duration);
        Seed seed = new Seed(settings.Seed).Child("coupled");
        double Start(int i) => Angle.Positive((Math.Tau * seed.Child(i / 2).Child("start").Uniform) + (i % 2 == 0 ? Models.SpreadPhase(i / 2) : 0));
        runner.Run(new Ensemble(
            "pairs",
            clock,
            2 * pairs,
            i => new Oscillator(dynamics, seed.Child(i), Start(i)),
            (first, count) => new Tally(this, first / 2, count / 2),
            averaged ? Drive.AveragedPairs(mu, runner.Profile(settings.Neuron).Coupling()) : Drive.Pairs(mu)));
        Warnings = [.. Doubts(), .. dynamics.StepWarnings(clock, hasInput: mu != 0), .. runner.InputWarnings(settings, strength)];
    }

    /// <summary>Why a result may mislead. Empty where all are sound.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The share of the last fifth of the run spent at |φ| &gt; π/2.</summary>
    public Estimate AntiphaseShare => Mean(bin => Math.Abs(BinCentre(bin)) > Math.PI / 2 ? 1 : 0);

    /// <summary>The density of φ in each bin, over the last fifth of the run.</summary>
    public IReadOnlyList<Estimate> Density => [.. Enumerable.Range(0, Bins).Select(own => Mean(bin => bin == own ? Bins / Math.Tau : 0))];

    /// <summary>The times of the series.</summary>
    public IReadOnlyList<double> Times => clock.SeriesTimes();

    /// <summary>φ in (−π, π] at each time, for the first hundred pairs.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Paths => kept;

    /// <summary>The phase at the centre of a bin.</summary>
    public static double BinCentre(int bin) => -Math.PI + (Math.Tau * (bin + 0.5) / Bins);

    /// <summary>The share at |φ| &gt; π/2 of a density on equal cells of (−π, π].</summary>
    internal static double AntiphaseShareOf(double[] density) => (density[..(density.Length / 4)].Sum() + density[^(density.Length / 4)..].Sum()) / density.Sum();

    /// <summary>The total variation distance to a density on equal cells of (−π, π], after merging those into the bins.</summary>
    internal Estimate DistanceTo(double[] density)
    {
        double[] predicted = [.. density.Chunk(density.Length / Bins).Select(cells => cells.Sum() / density.Sum())];
        bool Exceeds(int bin) => shares[bin] / pairs > predicted[bin];
        return Mean(bin => Exceeds(bin) ? 1 : 0).Minus(new Estimate(Enumerable.Range(0, Bins).Where(Exceeds).Sum(bin => predicted[bin]), 0));
    }

    /// <summary>The mean density over the bins within 0.3 of ±phase.</summary>
    internal Estimate DensityNear(double phase)
    {
        bool IsNear(int bin) => Math.Abs(Math.Abs(BinCentre(bin)) - phase) < 0.3;
        return Mean(bin => IsNear(bin) ? 1 : 0).Times(Bins / Math.Tau / Enumerable.Range(0, Bins).Count(IsNear));
    }

    private IEnumerable<string> Doubts()
    {
        if (Significance.IsReal(shareChanges.MeanEstimate(), pairs, SettledShare))
        {
            yield return FormattableString.Invariant(
                $"The transient has not died: the share in antiphase changed by {shareChanges.Mean:G2} from one fifth of the run to the last. Run for longer to see the lasting state.");
        }
    }

    private Estimate Mean(Func<int, double> valueInBin)
    {
        Vector<double> values = Vector<double>.Build.Dense(Bins, valueInBin);
        double mean = values * shares / pairs;
        return new Estimate(mean, pairs > 1 ? Math.Sqrt(Math.Max((values * products * values / pairs) - (mean * mean), 0) / (pairs - 1)) : null);
    }

    private sealed class Tally(CoupledRun run, int first, int pairs) : Observer
    {
        private readonly double[][] kept = Sampling.KeptSeries(first, pairs);
        private readonly double[,] counts = new double[pairs, Bins];
        private readonly double[] antiphaseGains = new double[pairs];

        public override void Sample(long index, Slice slice)
        {
            int? point = run.clock.SeriesPoint(index);
            int fifth = run.clock.FifthOf(index);
            for (int pair = 0; pair < pairs; pair++)
            {
                bool isKept = point is not null && pair < kept.Length;
                if (!isKept && fifth < 4)
                {
                    return;
                }

                double phase = Angle.Signed(slice.Phase(2 * pair) - slice.Phase((2 * pair) + 1));
                Count(pair, fifth, phase);
                if (isKept)
                {
                    kept[pair][point!.Value] = phase;
                }
            }
        }

        public override void Fold()
        {
            run.kept.AddRange(kept);
            run.shareChanges.PushRange(antiphaseGains.Select(gain => gain / (run.clock.Samples / 5)));
            foreach (Vector<double> own in (Matrix<double>.Build.DenseOfArray(counts) / (run.clock.Samples / 5)).EnumerateRows())
            {
                run.shares.Add(own, run.shares);
                run.products.Add(own.OuterProduct(own), run.products);
            }
        }

        private void Count(int pair, int fifth, double phase)
        {
            if (fifth == 5)
            {
                counts[pair, Math.Clamp((int)((phase + Math.PI) * Bins / Math.Tau), 0, Bins - 1)]++;
            }

            if (fifth >= 4 && Math.Abs(phase) > Math.PI / 2)
            {
                antiphaseGains[pair] += fifth == 5 ? 1 : -1;
            }
        }
    }
}
