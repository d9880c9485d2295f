using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Experiments.Estimation;

/// <summary>D_e, from the lengths of time over which the phase diffusion no longer changes.</summary>
/// <param name="Diffusion">Where there is no plateau, its error covers what the last lengths still changed.</param>
/// <param name="Need">Whether longer lengths are needed.</param>
/// <param name="Warning">Why it may be off by more than its error, or null.</param>
internal sealed record Plateau(Estimate Diffusion, Need Need, Warning? Warning = null)
{
    // A length tells little if its relative error is larger.
    private const double MostUncertainty = 0.35;

    // Two lengths agree if they differ by no more than this share, and so many standard errors.
    private const double SameShare = 0.02;
    private const double Errors = 2.5;

    // A plateau needs Confirming lengths that agree. With none, D_e warns if it changes among the longest by more than
    // WarningShare of itself plus ErrorsToWarn standard errors.
    private const int Confirming = 3;
    private const double WarningShare = 0.05;
    private const double ErrorsToWarn = 3.5;

    // A phase that only jitters gives a quarter as much at each doubling. So steep a fall leaves a useful bound.
    private const double SteepFall = 0.4;

    /// <summary>D_e as each independent group of paths has it. Empty if they are few, or there is no plateau.</summary>
    public double[] ByGroup { get; private init; } = [];

    /// <param name="all">From the shortest length to the longest.</param>
    /// <param name="period">The mean interval. Over shorter lengths, any spikes look like Poisson's.</param>
    public static Plateau Of(DiffusionLevel[] all, double period)
    {
        DiffusionLevel[] levels =
        [
            .. all.Take(Math.Max(all.Count(level => level.Uncertainty <= MostUncertainty), Confirming)),
        ];
        int last = levels.Length - Confirming;
        for (int start = Math.Min(levels.Count(level => level.Length < period), last); start <= last; start++)
        {
            if (levels.Skip(start + 1).All(longer => !Differ(levels[start], longer, SameShare, Errors)))
            {
                DiffusionLevel limit = Extrapolated(levels[start], levels[start + 1]);
                return new Plateau(limit.Estimate, levels[start].Length < period ? Need.Wish : Need.None)
                {
                    ByGroup = limit.ByGroup,
                };
            }
        }

        return Unfinished(levels[last], levels[^2], levels[^1]);
    }

    // What a length Δ still lacks falls as 1/Δ², so the limit is (4 D(2Δ) − D(Δ))/3. Both come from the same spikes, so
    // their errors are correlated.
    private static DiffusionLevel Extrapolated(DiffusionLevel shorter, DiffusionLevel longer)
    {
        static double Limit(double ofShorter, double ofLonger) => ((4 * ofLonger) - ofShorter) / 3;
        double value = Limit(shorter.Value, longer.Value);
        if (value <= 0)
        {
            return longer;
        }

        double[] byGroup = [.. shorter.ByGroup.Zip(longer.ByGroup, Limit)];
        double correlation = byGroup.Length > 0 ? Correlation.Pearson(shorter.ByGroup, longer.ByGroup) : 0;
        double added = 4 * longer.Value * longer.Uncertainty / 3;
        double taken = shorter.Value * shorter.Uncertainty / 3;
        double error = Math.Sqrt(Math.Max((added * added) + (taken * taken) - (2 * correlation * added * taken), 0));
        return new DiffusionLevel(longer.Length, value, error / value) { ByGroup = byGroup };
    }

    private static bool Differ(DiffusionLevel shorter, DiffusionLevel longer, double share, double errors) =>
        Math.Abs(longer.Value - shorter.Value) > shorter.Value * (share + (errors * longer.Uncertainty));

    private static Plateau Unfinished(DiffusionLevel first, DiffusionLevel middle, DiffusionLevel last)
    {
        if (last.Value < SteepFall * middle.Value)
        {
            return new Plateau(new Estimate(last.Value, last.Value), Need.Wish);
        }

        var warning = new Warning(
            WarningCode.LongMemory,
            Invariant($"D_e has not settled: it is {first.Value:G3} over times of ")
                + Invariant($"{first.Length:G2}, and {last.Value:G3} over ")
                + Invariant($"times of {last.Length:G2}. The system remembers for longer than the run shows."),
            $"Run for longer, with fewer paths if need be."
        );
        bool isClear =
            Differ(first, last, WarningShare, ErrorsToWarn)
            || Differ(first, middle, WarningShare, ErrorsToWarn)
            || last.Value < SteepFall * first.Value;
        Estimate widened = last.Estimate.Widened(Math.Min(Math.Abs(last.Value - first.Value), last.Value));
        return new Plateau(widened, Need.Must, isClear ? warning : null);
    }
}
