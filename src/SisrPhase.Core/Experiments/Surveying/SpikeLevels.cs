using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>Reads a spike rule off a pilot run that counted nothing yet.</summary>
internal sealed class SpikeLevels(OdeSystem system, int spike)
{
    // The levels lie at these shares of the way up the variable's range.
    private const double RearmShare = 0.25;
    private const double ThresholdShare = 0.75;

    // Narrower levels are moved inward by these shares of their distance. They may count this share more spikes.
    private const double RearmNarrowing = 0.4;
    private const double ThresholdNarrowing = 0.3;
    private const double MostExtraSpikes = 0.03;

    // An oscillation is dying if half a run leaves less than this share of its range.
    private const double LastingShare = 0.8;

    // A range is rounding if it is below these shares of the largest earlier one, or of the variable's size.
    private const double LeastOfEarlier = 1e-6;
    private const double LeastOfSize = 1e-12;

    // A range below this share of the variable's size is too narrow to put two levels in.
    private const double NarrowestRange = 1e-9;

    /// <summary>Whether neither a reset nor the user says what a spike is.</summary>
    public bool AreFromRange => !HasReset && system is not { Threshold: not null, Rearm: not null };

    private bool HasReset => system.Model.Resets.Any(reset => reset.EndsSpikeOf(spike));

    /// <summary>A rule that counts as many spikes as this one, if they are clear.</summary>
    public static SpikeRule Narrowed(SpikeRule rule)
    {
        double span = rule.Threshold - rule.Rearm;
        return rule with
        {
            Rearm = rule.Rearm + (RearmNarrowing * span),
            Threshold = rule.Threshold - (ThresholdNarrowing * span),
        };
    }

    /// <summary>Why the spikes that a pilot counted may be none, given the count by the narrowed rule.</summary>
    public Warning? Compare(Pilot counted, Pilot narrowed)
    {
        int more = narrowed.Rate.Spikes - counted.Rate.Spikes;
        return more > 1 + (MostExtraSpikes * counted.Rate.Spikes)
            ? new Warning(
                "unclear_spikes",
                $"{system.Variables[spike]} has no clear spikes: narrower levels count "
                    + Invariant($"{(double)more / counted.Rate.Spikes:0%} more."),
                $"Look at a trajectory, and give {Means.Levels}."
            )
            : null;
    }

    /// <summary>
    /// The rule for what a pilot showed. The same pilot without noise is asked for only if it is needed.
    /// </summary>
    public SpikeRule From(Pilot look, Func<Pilot> quiet)
    {
        bool isLasting = look.Breakdown is null && !(system.IsNoiseless && IsDying(look));
        RunningStatistics range = isLasting
            ? LastingRange(look, quiet)
            : look.Quarters.Aggregate(RunningStatistics.Combine);
        double low = range.Count > 0 ? range.Minimum : 0;
        double span =
            range.Maximum - low > NarrowestRange * Math.Abs(low) ? range.Maximum - low : Math.Max(Math.Abs(low), 1);
        double Level(double share) => RoundNumber.ToPlaceOf(low + (share * span), span / 30);

        bool countsResets = HasReset && system is { Threshold: null, Rearm: null };
        return countsResets
            ? ResetRule(look) ?? Between(Level(0), Level(1)) with { IsReset = true }
            : Between(Level(RearmShare), Level(ThresholdShare));
    }

    /// <summary>The rule of the levels that were found, unless the system has its own.</summary>
    public SpikeRule Between(double rearm, double threshold)
    {
        // The folds are found only to within rounding.
        double Tidy(double level) => RoundNumber.ToPlaceOf(level, (threshold - rearm) / 1e4);

        var rule = new SpikeRule(spike, system.Threshold ?? Tidy(threshold), system.Rearm ?? Tidy(rearm));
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

    // Without noise, an oscillation that shrinks or is lost in rounding is on its way to rest.
    private static bool IsDying(Pilot look)
    {
        double last = Width(look.Quarters[3]);
        double rounding = Math.Max(
            LeastOfEarlier * look.Quarters.Max(Width),
            LeastOfSize * Math.Abs(look.Quarters[3].Mean)
        );
        return !(last > LastingShare * Width(look.Quarters[1]) && last > rounding);
    }

    // Extremes under noise are a matter of chance, so an oscillation that goes on without it gives the range.
    private RunningStatistics LastingRange(Pilot look, Func<Pilot> withoutNoise)
    {
        if (system.IsNoiseless || HasReset)
        {
            return look.Settled;
        }

        Pilot quiet = withoutNoise();
        bool oscillates = quiet.Breakdown is null && !IsDying(quiet) && Width(quiet.Settled) > Width(look.Settled) / 2;
        return oscillates ? quiet.Settled : look.Settled;
    }

    // Where the first reset of the spike variable is met and where it leads, with the other variables as last seen.
    private SpikeRule? ResetRule(Pilot look)
    {
        Reset reset = system.Model.Resets.First(one => one.EndsSpikeOf(spike));
        Formulas both = system.Values.Bind(("reset levels", spike), () => [reset.Condition, reset.NewValues[spike]]);
        double[] state = [.. look.States.Count > 0 ? look.States[^1] : system.InitialState()];
        double[] At(double value)
        {
            state[spike] = value;
            return both(state);
        }

        double step = 1e-3 * Math.Max(Math.Abs(state[spike]), 1e-3);
        double level = Roots.Beyond(value => At(value)[0], state[spike], step, -step);
        double landing = At(level)[1];
        double place = Math.Abs(level - landing) / 1e4;
        return place > 0
            ? new SpikeRule(spike, RoundNumber.ToPlaceOf(level, place), RoundNumber.ToPlaceOf(landing, place))
            {
                IsReset = true,
            }
            : null;
    }
}
