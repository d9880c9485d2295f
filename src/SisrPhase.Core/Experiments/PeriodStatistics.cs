using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>ω_e and D_e from the intervals between spikes, as streaming sums that can be merged.</summary>
/// <remarks>
/// The phase variance grows at D_e = ω² σ²/⟨T⟩, where σ² = Var T + 2 Σ Cov(T_i, T_i+k). Neighbouring periods share
/// a jump, so the first covariance always counts. Later ones count for as long as they are significant.
/// </remarks>
internal sealed class PeriodStatistics(int paths)
{
    // A power of two, so that a path's recent periods are a cheap ring.
    private const int Lags = 8;

    private readonly double[] lastSpikes = new double[paths];
    private readonly long[] spikes = new long[paths];
    private readonly double[] recent = new double[paths * Lags];

    // Σ (T_i − T_i−k)², whose mean is 2 (Var − Cov_k) and needs no ⟨T⟩.
    private readonly double[] gaps = new double[Lags];
    private readonly long[] gapCounts = new long[Lags];
    private RunningStatistics periods = new();
    private long firingPaths;

    public long Spikes { get; private set; }

    public double PeriodsPerPath => (double)periods.Count / Math.Max(firingPaths, 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spike(int path, double time)
    {
        Spikes++;
        long earlier = spikes[path]++ - 1;
        double period = time - lastSpikes[path];
        lastSpikes[path] = time;
        if (earlier < 0)
        {
            return;
        }

        firingPaths += earlier == 0 ? 1 : 0;
        periods.Push(period);
        for (int lag = 0; lag < Math.Min(earlier, Lags); lag++)
        {
            double gap = period - recent[(path * Lags) + ((earlier - 1 - lag) & (Lags - 1))];
            gaps[lag] += gap * gap;
            gapCounts[lag]++;
        }

        recent[(path * Lags) + (earlier & (Lags - 1))] = period;
    }

    public void Add(PeriodStatistics other)
    {
        periods = RunningStatistics.Combine(periods, other.periods);
        Spikes += other.Spikes;
        firingPaths += other.firingPaths;
        for (int lag = 0; lag < Lags; lag++)
        {
            gaps[lag] += other.gaps[lag];
            gapCounts[lag] += other.gapCounts[lag];
        }
    }

    public (Estimate? Frequency, Estimate? Diffusion, Estimate? Variation) Estimates()
    {
        double n = periods.Count;
        if (n < 4)
        {
            return (n == 0 ? null : new Estimate(Math.Tau / periods.Mean, null), null, null);
        }

        double variance = periods.Variance;
        double longRun = variance;
        int lags = 0;
        for (; lags < Lags && gapCounts[lags] > 0; lags++)
        {
            double covariance = variance - (gaps[lags] / (2 * gapCounts[lags]));
            if (lags > 0 && Math.Abs(covariance) < 4 * variance / Math.Sqrt(gapCounts[lags]))
            {
                break;
            }

            longRun += 2 * covariance;
        }

        longRun = longRun > 0 ? longRun : variance;

        // The end of a run tends to cut a long period, so those that are complete are short by σ²/(their total length).
        double mean = periods.Mean + (longRun / (periods.Mean * PeriodsPerPath));
        double frequency = Math.Tau / mean;
        double kurtosis = variance > 1e-24 ? Math.Max(periods.Kurtosis, -1) : 0;
        double variation = Math.Sqrt(variance) / mean;

        // Bartlett's formula for the variance of a sum of covariances, with the fourth cumulant.
        double longRunError = Math.Sqrt(((kurtosis * variance * variance) + (2 * ((2 * lags) + 1) * longRun * longRun)) / n);
        return (
            new Estimate(frequency, frequency * Math.Sqrt(longRun / n) / mean),
            new Estimate(longRun, double.IsFinite(longRunError) ? longRunError : null).Times(frequency * frequency / mean),
            new Estimate(variation, variation * Math.Sqrt((2 + kurtosis) / (4 * n))));
    }
}
