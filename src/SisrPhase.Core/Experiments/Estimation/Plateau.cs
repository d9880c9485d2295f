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

    // A plateau has so many lengths that agree.
    private const int Confirming = 3;

    // Over this many times the system's memory, the extrapolated D_e lacks less than a twentieth.
    private const double MemoriesPerLength = 1.49;

    // A phase that only jitters gives a quarter as much at each doubling. So steep a fall leaves a useful bound.
    private const double SteepFall = 0.4;

    /// <summary>D_e as each independent group of paths has it. Empty if they are few, or there is no plateau.</summary>
    public double[] ByGroup { get; private init; } = [];

    /// <param name="all">From the shortest length to the longest.</param>
    /// <param name="period">The mean interval. Over shorter lengths, any spikes look like Poisson's.</param>
    /// <param name="memory">The lengths must outlast it. Their agreement proves little, as they are noisy.</param>
    public static Plateau Of(DiffusionLevel[] all, double period, Forgetting? memory)
    {
        int outlasting = Math.Min(all.Count(level => level.Length < MemoriesPerLength * memory?.Time), all.Length - 2);
        int telling = Math.Max(all.Count(level => level.Uncertainty <= MostUncertainty), Confirming);
        DiffusionLevel[] levels = all[..Math.Max(telling, outlasting + 2)];
        int last = Math.Max(levels.Length - Confirming, outlasting);
        int first = Math.Clamp(levels.Count(level => level.Length < period), outlasting, last);
        for (int start = first; start <= last; start++)
        {
            double aim = Tolerance.Diffusion.Aim(levels[start].Value);
            if (!levels.Skip(start + 1).Any(longer => CheckChange(levels[start], longer, aim).Fails))
            {
                DiffusionLevel limit = Extrapolated(levels[start], levels[start + 1]);
                return new Plateau(limit.Estimate, levels[start].Length < period ? Need.Wish : Need.None)
                {
                    ByGroup = limit.ByGroup,
                };
            }
        }

        return Unfinished(levels[last], levels[^2], levels[^1], memory);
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

        // For a memory that decays exponentially, a correction by the share c leaves 12c² of D_e out.
        double correction = Math.Abs(value - longer.Value) / value;
        double leftOut = Math.Min(12 * correction * correction, correction);
        return new DiffusionLevel(longer.Length, value, double.Hypot(error / value, leftOut)) { ByGroup = byGroup };
    }

    private static Check CheckChange(DiffusionLevel shorter, DiffusionLevel longer, double allowed) =>
        new(new Estimate(longer.Value - shorter.Value, shorter.Value * longer.Uncertainty), allowed);

    private static Plateau Unfinished(
        DiffusionLevel first,
        DiffusionLevel middle,
        DiffusionLevel last,
        Forgetting? memory
    )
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

        // Where the states have shown a short memory, a small change is chance, and the wider error covers it.
        double allowed = Tolerance.Diffusion.ForOneCause(first.Estimate);
        bool isClear =
            memory is null
            || CheckChange(first, last, allowed).Fails
            || CheckChange(first, middle, allowed).Fails
            || last.Value < SteepFall * first.Value;
        Estimate widened = last.Estimate.Widened(Math.Min(Math.Abs(last.Value - first.Value), last.Value));
        return new Plateau(widened, Need.Must, isClear ? warning : null);
    }
}
