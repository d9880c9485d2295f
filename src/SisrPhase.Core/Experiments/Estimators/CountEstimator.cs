using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// ω_e and D_e from the spike counts in windows of time, for a neuron that may wait as long as the run lasts.
/// </summary>
/// <remarks>
/// ω_e and D_e are 2π and (2π)² times the growth rates of the count's mean and variance. The latter is
/// Var + 2 Cov of neighbouring windows, provided that the neuron recovers from a spike within one window.
/// Intervals with long waits are independent, so their CV² is the count's variance over its mean.
/// </remarks>
internal sealed class CountEstimator(int paths, TimeBlocks run)
{
    // The run is cut into so many windows. The first is left to the start's transient.
    private const int Windows = 10;

    // The time that a neuron takes to come to rest after a spike, or from its start, in units of its memory.
    private const double ShortestWindow = 10;

    // Fewer Poisson spikes leave an error of more than 5% in ω_e.
    private const int FewSpikes = 400;

    private readonly double window = run.Duration / Windows;
    private readonly SumGrid<Sums> sums = new(paths, Windows);
    private readonly long[,] counts = new long[Math.Min(paths, LaneRows.Width), Windows];

    public void Spike(int lane, double time) => counts[lane, Math.Min((int)(time / window), Windows - 1)]++;

    /// <summary>Adds a slice of paths that has run to the end.</summary>
    public void Add(CountEstimator slice)
    {
        for (int lane = 0; lane < slice.counts.GetLength(0); lane++)
        {
            sums.Add(lane, 1, Sums.Of(slice.counts[lane, 1]));
            for (int later = 2; later < Windows; later++)
            {
                sums.Add(lane, later, Sums.Of(slice.counts[lane, later], slice.counts[lane, later - 1]));
            }
        }
    }

    public RhythmEstimate Estimate()
    {
        Jackknife<Sums> whole = sums.Between(1, Windows);
        if (whole.Total.Spikes == 0)
        {
            return new RhythmEstimate(null, null, null) { Warning = RhythmEstimate.TooFew("0 spikes") };
        }

        double perWindow = Math.Tau / window;
        Estimate? frequency = whole.Estimate(part => perWindow * part.Mean);
        if (window < ShortestWindow * run.Memory || OutlastsWindow(whole))
        {
            return new RhythmEstimate(frequency, null, null)
            {
                Warning = new(
                    "short_run",
                    Invariant($"Too little fired in a path: t = {run.Duration:G4} is short against the intervals, ")
                        + "so omega_e may be biased and D_e cannot be measured.",
                    $"Run for longer."
                ),
            };
        }

        Estimate? diffusion = whole.Estimate(part => Math.Tau * perWindow * part.Growth);
        return new RhythmEstimate(frequency, diffusion, whole.Estimate(part => part.Variation))
        {
            Warning = whole.Total.Spikes < FewSpikes ? RhythmEstimate.TooFew($"{whole.Total.Spikes} spikes") : null,
        };
    }

    // An interval is a recovery and then a wait, whose mean is its standard deviation. So ⟨T⟩ (1 − CV) is the recovery.
    private static bool OutlastsWindow(Jackknife<Sums> whole) =>
        whole.Estimate(part => (1 - part.Variation) / part.Mean) is { StandardError: { } error } recovery
        && recovery.Value - (4 * error) > 0.5;

    /// <summary>Sums over windows, and over pairs of neighbouring ones.</summary>
    private readonly record struct Sums(
        double Windows,
        double Spikes,
        double Squares,
        double Pairs,
        double PairSpikes,
        double Products
    ) : ISums<Sums>
    {
        public double Mean => Spikes / Windows;

        /// <summary>What one window adds to the variance of the count.</summary>
        public double Growth => Math.Max(Variance + (2 * Covariance), 0);

        public double Variation => Math.Sqrt(Growth / Mean);

        private double Variance => (Squares / Windows) - (Mean * Mean);

        private double Covariance => ((Products - (Mean * PairSpikes)) / Pairs) + (Mean * Mean);

        public static Sums Of(double count) => new(1, count, count * count, 0, 0, 0);

        public static Sums Of(double count, double before) =>
            Of(count) with
            {
                Pairs = 1,
                PairSpikes = count + before,
                Products = count * before,
            };

        public Sums Plus(Sums other, double sign) =>
            new(
                Windows + (sign * other.Windows),
                Spikes + (sign * other.Spikes),
                Squares + (sign * other.Squares),
                Pairs + (sign * other.Pairs),
                PairSpikes + (sign * other.PairSpikes),
                Products + (sign * other.Products)
            );
    }
}
