using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// The first look at a user's system: a step at which it is stable, what its spikes are, and a duration that shows
/// them.
/// </summary>
internal sealed class ThresholdDetection
{
    private const int MostHalvings = 24;
    private const int MostExtensions = 3;

    // A fast–slow system's period is about 2.5 units of its scaling.
    private const double UnitsOfFirstLook = 40;

    private readonly PilotMaker pilots;
    private readonly Nondimensionalisation? scaling;

    /// <param name="pilots">Of the system.</param>
    /// <param name="scaling">Its scaling, if spikes are counted in its fast variable.</param>
    /// <param name="step">The first step to try.</param>
    public ThresholdDetection(PilotMaker pilots, Nondimensionalisation? scaling, double step)
    {
        this.pilots = pilots;
        this.scaling = scaling;
        Pilot look = StableLook(step);
        (Rule, Pilot) = Count(look);
        for (int more = 0; more < MostExtensions && !pilots.IsSpent && !IsClear && Pilot.Breakdown is null; more++)
        {
            double longer = 4 * Pilot.Duration;
            if (longer > pilots.Affordable(look.Step) / 2 || Look(look.Step, longer) is not { Breakdown: null } next)
            {
                break;
            }

            (Rule, Pilot) = Count(next);
        }
    }

    public SpikeRule Rule { get; }

    /// <summary>The last pilot, which counted by that rule.</summary>
    public Pilot Pilot { get; }

    /// <summary>Whether the levels come from fluctuations or a transient, and not from any spike.</summary>
    public bool AreLevelsGuessed => AreLevelsFromRange && !Pilot.Rate.IsSteady;

    /// <summary>Why the spikes that are counted may be none, or null.</summary>
    public string? Doubt
    {
        get
        {
            if (!AreLevelsFromRange || !Pilot.Rate.IsSteady)
            {
                return null;
            }

            double span = Rule.Threshold - Rule.Rearm;
            SpikeRule narrow = Rule with
            {
                Rearm = Rule.Rearm + (0.4 * span),
                Threshold = Rule.Threshold - (0.3 * span),
            };
            int more = pilots.Run(narrow, Pilot.Step, Pilot.Duration).Rate.Spikes - Pilot.Rate.Spikes;
            return more > 1 + (0.03 * Pilot.Rate.Spikes)
                ? $"{System.Variables[Rule.Variable]} has no clear spikes: narrower levels count "
                    + Invariant($"{(double)more / Pilot.Rate.Spikes:0%} more. ")
                    + "Look at a trajectory, and give --threshold and --rearm."
                : null;
        }
    }

    private OdeSystem System => pilots.System;

    private bool HasReset => System.Model.Resets.Any(reset => reset.EndsSpikeOf(pilots.Spike));

    private bool AreLevelsGiven => System is { Threshold: not null, Rearm: not null };

    private bool AreLevelsFromRange => scaling is null && !HasReset && !AreLevelsGiven;

    private bool IsClear => Pilot.Rate.IsAmple && Doubt is null;

    // Without noise, an oscillation that shrinks or is lost in rounding is on its way to rest.
    private static bool IsDying(Pilot look)
    {
        double[] ranges = [.. look.Quarters.Select(quarter => quarter.Maximum - quarter.Minimum)];
        return !(
            ranges[3] > 0.8 * ranges[1]
            && ranges[3] > 1e-6 * ranges.Max()
            && ranges[3] > 1e-12 * Math.Abs(look.Quarters[3].Mean)
        );
    }

    private Pilot Look(double step, double duration) =>
        pilots.Run(
            scaling is null ? SpikeRule.WithoutLevels(pilots.Spike) : RuleOf(scaling.LeftEnd, scaling.RightEnd),
            step,
            duration
        );

    private Pilot StableLook(double first)
    {
        double DurationAt(double step) =>
            scaling is null ? Math.Min(System.Duration, pilots.Affordable(step) / 8) : FirstLookOf(scaling, step);

        Pilot look = Look(first, DurationAt(first));
        for (int halving = 0; halving < MostHalvings && !pilots.IsSpent && !IsStable(look); halving++)
        {
            // A look that ended before the breakdown would only seem stable.
            double step = look.Step / 2;
            if (look.Breakdown?.Time > DurationAt(step))
            {
                break;
            }

            look = Look(step, DurationAt(step));
        }

        return look;
    }

    private double FirstLookOf(Nondimensionalisation plane, double step) =>
        Math.Min(UnitsOfFirstLook * plane.Time, 4 * pilots.Affordable(step));

    // Just short of the limit, Euler's method chatters without overflowing.
    private bool IsStable(Pilot look) =>
        look.Breakdown is null
        && !look.States.Any(state => Damping.At(System, state).Any(rate => rate * look.Step > 1));

    private (SpikeRule Rule, Pilot Pilot) Count(Pilot look)
    {
        SpikeRule rule = scaling is null ? RuleFrom(look) : RuleOf(scaling.LeftEnd, scaling.RightEnd);
        return (rule, pilots.Run(rule, look.Step, look.Duration));
    }

    private SpikeRule RuleFrom(Pilot look)
    {
        bool isLasting = look.Breakdown is null && !(System.IsNoiseless && IsDying(look));
        RunningStatistics range = isLasting ? LastingRange(look) : look.Quarters.Aggregate(RunningStatistics.Combine);
        double low = range.Count > 0 ? range.Minimum : 0;
        double span = range.Maximum - low > 1e-9 * Math.Abs(low) ? range.Maximum - low : Math.Max(Math.Abs(low), 1);
        double Level(double share) => RoundNumber.ToPlaceOf(low + (share * span), span / 30);

        bool countsResets = HasReset && System is { Threshold: null, Rearm: null };
        return countsResets
            ? ResetRule(look) ?? RuleOf(Level(0), Level(1)) with { IsReset = true }
            : RuleOf(Level(0.25), Level(0.75));
    }

    // Extremes under noise are a matter of chance, so an oscillation that goes on without it gives the range.
    private RunningStatistics LastingRange(Pilot look)
    {
        static RunningStatistics Of(Pilot pilot) => pilot.Quarters.Skip(1).Aggregate(RunningStatistics.Combine);
        static double Span(RunningStatistics range) => range.Maximum - range.Minimum;

        if (System.IsNoiseless || HasReset)
        {
            return Of(look);
        }

        var quiet = new Pilot(
            System,
            SpikeRule.WithoutLevels(pilots.Spike),
            look.Step,
            look.Duration,
            pilots.Runner,
            isQuiet: true
        );
        return Of(quiet.Breakdown is null && !IsDying(quiet) && Span(Of(quiet)) > Span(Of(look)) / 2 ? quiet : look);
    }

    // Where the first reset of the spike variable is met and where it leads, with the other variables as last seen.
    private SpikeRule? ResetRule(Pilot look)
    {
        int spike = pilots.Spike;
        Reset reset = System.Model.Resets.First(one => one.EndsSpikeOf(spike));
        Formulas both = new Tape([reset.Condition, reset.NewValues[spike]]).Bind(System.Values.Parameters);
        double[] state = [.. look.States.Count > 0 ? look.States[^1] : System.InitialState()];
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

    private SpikeRule RuleOf(double rearm, double threshold) =>
        RuleOf(System, pilots.Spike, rearm, threshold) with
        {
            Slow = scaling?.Slow,
        };

    /// <summary>The rule of the levels that were found, unless the system has its own.</summary>
    public static SpikeRule RuleOf(OdeSystem system, int spike, double rearm, double threshold)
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
}
