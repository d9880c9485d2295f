using System.Runtime.CompilerServices;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>
/// ω_e and D_e from the intervals between spikes, for runs that are long against the longest of them.
/// </summary>
/// <remarks>
/// The end of a run tends to cut a long interval, so the complete ones are too short on average. An interval therefore
/// counts by when it starts, whatever its length, and only up to a time by which every started one has also ended.
/// <para>
/// Intervals are correlated for as long as y remembers, which at strong noise is hundreds of them. They are joined into
/// batches that outlast that memory, so that only neighbouring batches are correlated. A batch of n intervals and
/// length τ is late by e = τ − n⟨T⟩, and D_e = ω² Σ e (e + 2 e_before) / Σ τ.
/// </para>
/// </remarks>
internal sealed class IntervalEstimator(int paths, TimeBlocks timeBlocks)
{
    // Fewer batches give no trustworthy error.
    private const int FewBatches = 30;

    private readonly double shortestBatch = 2 * timeBlocks.Memory;
    private readonly SumGrid<Sums> sums = new(paths, TimeBlocks.Count);
    private readonly Train[] trains = new Train[Math.Min(paths, Simulation.LaneRows.Width)];

    // The start of the earliest batch that the run's end cut, over all slices that were added.
    private double firstCut = double.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spike(int lane, double time)
    {
        ref Train train = ref trains[lane];
        double interval = time - train.LastSpike;
        train.LastSpike = time;
        if (!train.HasFired)
        {
            train.HasFired = true;
            train.BatchStart = time;
            return;
        }

        train.Open = train.Open.With(interval);
        if (train.Open.Length < shortestBatch)
        {
            return;
        }

        if (train.Before.Intervals > 0)
        {
            sums.Add(lane, timeBlocks.Of(train.BatchStart), Sums.Of(train.Open, train.Before));
        }

        train.Before = train.Open;
        train.Open = default;
        train.BatchStart = time;
    }

    /// <summary>Adds a slice of paths that has run to the end.</summary>
    public void Add(IntervalEstimator slice)
    {
        sums.Add(slice.sums);
        firstCut = Math.Min(firstCut, slice.trains.Min(train => train.BatchStart));
    }

    /// <summary>Null if some path was silent for the second half of the run, or there are too few intervals.</summary>
    public RhythmEstimate? Estimate()
    {
        Jackknife<Sums> whole = sums.Between(timeBlocks.FirstSettled, timeBlocks.Of(firstCut));
        Sums total = whole.Total;
        if (firstCut < timeBlocks.Duration / 2 || total.Batches == 0)
        {
            return null;
        }

        if (total.Batches <= Sums.LostBatches)
        {
            return new RhythmEstimate(new Estimate(total.Frequency, null), null, null) { Warning = TooFew(total) };
        }

        var frequency = new Estimate(total.Frequency, Math.Sqrt(total.Diffusion / total.Length));
        return new RhythmEstimate(
            frequency,
            whole.Estimate(part => part.Diffusion),
            whole.Estimate(part => part.Variation)
        )
        {
            Warning = total.Batches < FewBatches ? TooFew(total) : null,
        };
    }

    private static Warning TooFew(Sums total) => RhythmEstimate.TooFew($"{total.Intervals} intervals");

    private struct Train
    {
        public bool HasFired;
        public double LastSpike;
        public double BatchStart;
        public Batch Open;
        public Batch Before;
    }

    private readonly record struct Batch(double Intervals, double Length, double Squares)
    {
        public Batch With(double interval) => new(Intervals + 1, Length + interval, Squares + (interval * interval));
    }

    /// <summary>Σ e (e + 2 e_before) is kept as a polynomial in ⟨T⟩, which is known only at the end.</summary>
    private readonly record struct Sums(
        double Batches,
        double Intervals,
        double Length,
        double Squares,
        double Constant,
        double Linear,
        double Quadratic
    ) : ISums<Sums>
    {
        /// <summary>
        /// Measuring ⟨T⟩ takes one degree of freedom from the variance, and one from each covariance.
        /// </summary>
        public const int LostBatches = 3;

        public double Frequency => Math.Tau / Period;

        public double Variation => Math.Sqrt(Variance) / Period;

        public double Diffusion => Frequency * Frequency * LongRunVariance / Period;

        private double Period => Length / Intervals;

        private double Variance => Math.Max(Squares - (Period * Length), 0) / (Intervals - 1);

        // In a small sample the covariance may outweigh the variance by chance.
        private double LongRunVariance =>
            Lateness > 0 ? Lateness / Intervals * Batches / (Batches - LostBatches) : Variance;

        private double Lateness => Constant - (Period * Linear) + (Period * Period * Quadratic);

        public static Sums Of(Batch batch, Batch before)
        {
            double length = batch.Length + (2 * before.Length);
            double intervals = batch.Intervals + (2 * before.Intervals);
            return new Sums(
                Batches: 1,
                batch.Intervals,
                batch.Length,
                batch.Squares,
                Constant: batch.Length * length,
                Linear: (batch.Length * intervals) + (batch.Intervals * length),
                Quadratic: batch.Intervals * intervals
            );
        }

        public Sums Plus(Sums other, double sign) =>
            new(
                Batches + (sign * other.Batches),
                Intervals + (sign * other.Intervals),
                Length + (sign * other.Length),
                Squares + (sign * other.Squares),
                Constant + (sign * other.Constant),
                Linear + (sign * other.Linear),
                Quadratic + (sign * other.Quadratic)
            );
    }
}
