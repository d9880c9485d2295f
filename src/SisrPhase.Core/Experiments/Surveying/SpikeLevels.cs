using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Surveying;

/// <summary>Reads a spike rule off the range of a motion.</summary>
internal sealed class SpikeLevels(OdeSystem system, int spike)
{
    // The levels lie at these shares of the way up the variable's range.
    private const double RearmShare = 0.25;
    private const double ThresholdShare = 0.75;

    // Narrower levels are moved inward by these shares of their distance. They may count this share more spikes.
    private const double RearmNarrowing = 0.4;
    private const double ThresholdNarrowing = 0.3;
    private const double MostExtraSpikes = 0.03;

    // Other levels are tried if narrower ones count more than NegligibleExtraSpikes more spikes, as a share of all, or
    // if noise widens the range by the factor BlurredRange.
    private const double NegligibleExtraSpikes = 0.003;
    private const double BlurredRange = 1.3;

    // The next width may count a share min(MostNearSpikes, ShareOfDiffusion · CV²) + EdgeSpikes/N more of N spikes.
    // Missing a share p of them adds p to CV², and so to D_e. The last term is what the ends of a pilot cut off.
    private const double MostNearSpikes = 0.007;
    private const double ShareOfDiffusion = 0.1;
    private const double EdgeSpikes = 8;

    // Levels that are fitted to peaks need at least this share of their usual distance.
    private const double NarrowestFit = 0.1;

    // A range below this share of the variable's size is too narrow to put two levels in.
    private const double NarrowestRange = 1e-9;

    // A lone reset upward is a floor if its jump is less than this share of the range.
    private const double FloorShare = 0.1;

    /// <summary>The rule of a look that has no levels yet.</summary>
    public SpikeRule Uncounted => SpikeRule.WithoutLevels(Row);

    private int Row => system.SpikeRow(spike);

    private bool HasReset => system.Model.Resets.Any(reset => reset.EndsSpikeOf(Row));

    /// <summary>Whether neither a reset nor the user says what a spike is.</summary>
    public bool AreFromRange(SpikeRule rule) => !rule.IsReset && system is not { Threshold: not null, Rearm: not null };

    /// <summary>A rule that counts as many spikes as this one, if they are clear.</summary>
    public static SpikeRule Narrowed(SpikeRule rule, double share = 1)
    {
        double span = share * (rule.Threshold - rule.Rearm);
        return rule with
        {
            Rearm = RoundNumber.ToPlaceOf(rule.Rearm + (RearmNarrowing * span), span / 100),
            Threshold = RoundNumber.ToPlaceOf(rule.Threshold - (ThresholdNarrowing * span), span / 100),
        };
    }

    /// <summary>
    /// Noise may shrink a turn until it misses the levels, or carry a path across narrow ones and back. Either makes
    /// the intervals irregular, and may outweigh all other diffusion. So of three widths this takes the one whose
    /// intervals are the most alike, and says if the next one still counts otherwise.
    /// </summary>
    public (SpikeRule Rule, Warning? Warning) Steadiest(SpikeRule rule, Pilot look, Func<SpikeRule, SpikeRate> count)
    {
        Warning? ofWidest = Compare(count(rule), count(Narrowed(rule)));
        bool isBlurred =
            Width(look.Settled) > BlurredRange * (rule.Threshold - rule.Rearm) / (ThresholdShare - RearmShare);
        bool mayMiss = isBlurred || Compare(count(rule), count(Narrowed(rule)), NegligibleExtraSpikes) is not null;
        if (!mayMiss || system is not { Threshold: null, Rearm: null })
        {
            return (rule, ofWidest);
        }

        SpikeRule[] rules = [rule, Narrowed(rule, share: 0.5), Narrowed(rule)];
        int best = Enumerable.Range(0, rules.Length).MinBy(width => count(rules[width]).Variation);
        SpikeRate found = count(rules[best]);
        double mostExtra =
            Math.Min(MostNearSpikes, ShareOfDiffusion * found.Variation * found.Variation)
            + (EdgeSpikes / found.Spikes);
        Warning? Between(int wider) => Compare(count(rules[wider]), count(rules[wider + 1]), mostExtra);

        Warning? ofNeighbours = best == 1 ? (Between(0) is null ? null : Between(1)) : Between(best / 2);
        return (rules[best], ofNeighbours ?? (best == 0 ? ofWidest : null));
    }

    /// <summary>Why the spikes that a pilot counted may be none, given the count by the narrowed rule.</summary>
    public Warning? Compare(SpikeRate counted, SpikeRate narrowed, double mostExtra = MostExtraSpikes)
    {
        int more = narrowed.Spikes - counted.Spikes;
        return more > 1 + (mostExtra * counted.Spikes)
            ? new Warning(
                WarningCode.UnclearSpikes,
                $"{system.NameOfRow(Row)} has no clear spikes: narrower levels count "
                    + Invariant($"{(double)more / counted.Spikes:0.#%} more."),
                $"Look at a trajectory, and give {SettingNames.Levels}."
            )
            : null;
    }

    /// <summary>Says so if the levels count otherwise than the peaks.</summary>
    public Warning? Compare(Peak[] peaks, int counted) =>
        peaks.Length == counted
            ? null
            : new Warning(
                WarningCode.UnclearSpikes,
                $"{system.NameOfRow(Row)} has no clear spikes: where it has {peaks.Length} peaks, "
                    + $"the levels count {counted}.",
                $"Look at a trajectory, and give {SettingNames.Levels}."
            );

    /// <summary>
    /// A rule that counts all the peaks of a cycle. It is the usual one if that does, and else one whose levels lie
    /// between the lowest peak and the highest trough.
    /// </summary>
    public SpikeRule CountingPeaks(SpikeCourse turn)
    {
        (Peak[] peaks, SpikeRule usual) = (turn.Rhythm, FromRange(turn.Peaks.Low, turn.Peaks.High));
        if (
            peaks.Length == 0
            || turn.Spikes(usual).Length == peaks.Length
            || system is not { Threshold: null, Rearm: null }
        )
        {
            return usual;
        }

        (double low, double high) = (peaks.Max(peak => peak.Trough), peaks.Min(peak => peak.Height));
        bool hasRoom = high - low > NarrowestFit * (usual.Threshold - usual.Rearm);
        return hasRoom && FromRange(low, high) is var fitted && turn.Spikes(fitted).Length == peaks.Length
            ? fitted
            : usual;
    }

    /// <summary>The rule for what a pilot showed.</summary>
    /// <param name="look">The pilot.</param>
    /// <param name="withoutNoise">Gives the range of the oscillation that lasts without noise, if one does.</param>
    public SpikeRule From(Pilot look, Func<(double Low, double High)?> withoutNoise)
    {
        IReadOnlyList<double[]> states = look.States.Count > 0 ? look.States : [system.InitialState()];
        bool isLasting = look.Breakdown is null && (!system.IsNoiseless || look.LastingRange is not null);
        RunningStatistics range = isLasting ? look.Settled : look.Quarters.Aggregate(RunningStatistics.Combine);

        // Extremes under noise are a matter of chance, so an oscillation that goes on without it gives the range.
        if (
            isLasting
            && !system.IsNoiseless
            && !HasReset
            && withoutNoise() is var (low, high)
            && high - low > Width(range) / 2
        )
        {
            return Within(low, high, states);
        }

        return range.Count > 0 ? Within(range.Minimum, range.Maximum, states) : Within(0, 0, states);
    }

    /// <summary>The same rule, with levels that are read off another range.</summary>
    public static SpikeRule Across((double Low, double High) range, SpikeRule rule)
    {
        double span = range.High - range.Low;
        return rule with
        {
            Rearm = LevelAt(RearmShare, range.Low, span),
            Threshold = LevelAt(ThresholdShare, range.Low, span),
        };
    }

    /// <summary>The range that some levels were read off.</summary>
    public static (double Low, double High) RangeOf(SpikeRule rule)
    {
        double span = (rule.Threshold - rule.Rearm) / (ThresholdShare - RearmShare);
        return (rule.Rearm - (RearmShare * span), rule.Rearm + ((1 - RearmShare) * span));
    }

    /// <summary>
    /// Whether the reset only keeps the variable above a floor: it jumps upward, and never by much of a motion's range.
    /// </summary>
    public bool IsResetFloor(double low, double high, IEnumerable<double[]> states) =>
        states.All(state =>
            new ResetRoles(system, Row, state).Main is { IsDownward: false } reset
            && reset.Size < FloorShare * (high - low)
        );

    /// <summary>The rule for a motion between two values. A reset's levels are those at its last state.</summary>
    public SpikeRule Within(double low, double high, IReadOnlyList<double[]> states)
    {
        bool hasLevels = system is not { Threshold: null, Rearm: null };
        ResetJump? reset = hasLevels ? null : new ResetRoles(system, Row, states[^1]).Main;
        if (reset is null || reset.Size == 0 || IsResetFloor(low, high, states))
        {
            return FromRange(low, high);
        }

        double Tidy(double level) => RoundNumber.ToPlaceOf(level, reset.Size / 1e4);
        return new(Row, Tidy(reset.Level), Tidy(reset.Landing)) { IsReset = true };
    }

    /// <summary>The rule of the levels that were found, unless the system has its own.</summary>
    public SpikeRule Between(double rearm, double threshold)
    {
        // The folds are found only to within rounding.
        double Tidy(double level) => RoundNumber.ToPlaceOf(level, (threshold - rearm) / 1e4);

        var rule = new SpikeRule(Row, system.Threshold ?? Tidy(threshold), system.Rearm ?? Tidy(rearm));
        return rule.Rearm < rule.Threshold
            ? rule
            : throw new ParameterException(
                "rearm",
                Invariant(
                    $"must be below the threshold, but they are {rule.Rearm:G6} and {rule.Threshold:G6}. Give both."
                )
            );
    }

    private static double Width(RunningStatistics range) => range.Maximum - range.Minimum;

    private static double LevelAt(double share, double low, double span) =>
        RoundNumber.ToPlaceOf(low + (share * span), span / 30);

    private SpikeRule FromRange(double low, double high)
    {
        double span = high - low > NarrowestRange * Math.Abs(low) ? high - low : Math.Max(Math.Abs(low), 1);
        return Between(LevelAt(RearmShare, low, span), LevelAt(ThresholdShare, low, span));
    }
}
