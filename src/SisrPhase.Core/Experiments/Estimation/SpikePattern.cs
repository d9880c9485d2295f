using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Estimation;

/// <summary>The rhythm of a noiseless path whose intervals repeat, one by one or in groups.</summary>
internal static class SpikePattern
{
    // Relative differences: between an interval and its repeat, and between the pattern's early and late periods.
    private const double SameInterval = 1e-4;
    private const double SamePeriod = 1e-6;

    private const int FewestRepeats = 4;
    private const int LongestPattern = 4096;

    /// <summary>The rhythm of the last intervals, where a stimulus makes earlier ones differ, or ends them.</summary>
    public static RhythmEstimate? AtEnd(List<double> intervals, int direction)
    {
        // The very last one may be cut short or drawn out by the stimulus's end.
        IEnumerable<List<double>> tails =
            from halving in Enumerable.Range(0, 3)
            from cut in Enumerable.Range(0, 2)
            select intervals.SkipLast(cut).TakeLast(intervals.Count >> halving).ToList();
        foreach (List<double> tail in tails)
        {
            if (Of(tail, direction, span: 0) is { Warning: null } rhythm)
            {
                return rhythm with
                {
                    Warning = new(
                        WarningCode.Transient,
                        "The firing is not steady over the run. The rhythm is "
                            + $"that of the last {tail.Count} intervals.",
                        $"Look at it with {SettingNames.Trace}, or give {SettingNames.HeldTime}."
                    ),
                };
            }
        }

        return null;
    }

    /// <summary>Null if they do not repeat. It warns if their period still creeps.</summary>
    /// <param name="intervals">In their order.</param>
    /// <param name="direction">−1 for an angle that turns backward, and else 1.</param>
    /// <param name="span">
    /// The time that they must fill. Equal intervals before or after a silence are no lasting rhythm.
    /// </param>
    public static RhythmEstimate? Of(List<double> intervals, int direction, double span)
    {
        bool RepeatsAfter(int size) =>
            Enumerable
                .Range(size, intervals.Count - size)
                .All(at => Math.Abs(intervals[at] - intervals[at - size]) <= SameInterval * intervals[at]);

        int size = Enumerable
            .Range(1, Math.Min(intervals.Count / FewestRepeats, LongestPattern))
            .FirstOrDefault(RepeatsAfter);
        if (size == 0)
        {
            return null;
        }

        int repeats = intervals.Count / (2 * size);
        double late = intervals.TakeLast(repeats * size).Sum() / repeats;
        double early = intervals.SkipLast(repeats * size).TakeLast(repeats * size).Sum() / repeats;

        // The solver's errors make the turns scatter, however long the run. A steady trend adds no scatter.
        double scatter = intervals.Skip(size).Zip(intervals, (one, before) => one - before).StandardDeviation();
        double chance = scatter * Math.Sqrt((double)size / repeats);
        if (intervals.Sum() < span - late)
        {
            return null;
        }

        double[] pattern = [.. intervals.TakeLast(size)];
        var period = new Estimate(late, Math.Abs(late - early))
            .Widened(chance)
            .Widened(AdaptiveDynamics.Tolerance * late);
        double frequency = Math.Tau * size / late;
        var variation = new Estimate(pattern.PopulationStandardDeviation() / pattern.Average(), 0);
        bool creeps = new Check(new Estimate(late - early, chance), SamePeriod * late).Fails;
        return new RhythmEstimate(
            new Estimate(direction * frequency, frequency * period.StandardError / late),
            new Estimate(0, 0),
            variation
        )
        {
            Bursts = Bursts.OfPattern(pattern, period),
            Need = creeps ? Need.Wish : Need.None,
            Warning = creeps ? Creeping((late / early) - 1) : null,
        };
    }

    private static Warning Creeping(double share) =>
        new(
            WarningCode.Transient,
            FormattableString.Invariant(
                $"The transient has not died: the period still changes by a share of {share:G2} within the run."
            ),
            $"Run for longer."
        );
}
