using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// The first look at a system: a step at which it is stable, what its spikes are, and a duration that shows them.
/// </summary>
internal sealed class ThresholdDetection
{
    private const int MostHalvings = 24;

    // A look that shows too few spikes is made so many times longer, so many times over.
    private const int Extension = 4;
    private const int MostExtensions = 3;

    private readonly PilotMaker pilots;
    private readonly SpikeLevels levels;
    private readonly SpikeRule? known;

    /// <param name="pilots">Runs the system's pilots.</param>
    /// <param name="known">The rule, if the system's two wells give it.</param>
    /// <param name="step">The first step to try.</param>
    /// <param name="durationAt">The length of the first look, at a step.</param>
    public ThresholdDetection(PilotMaker pilots, SpikeRule? known, double step, Func<double, double> durationAt)
    {
        this.pilots = pilots;
        this.known = known;
        levels = new SpikeLevels(pilots.System, pilots.Spike);
        Pilot look = StableLook(step, durationAt);
        (Rule, Pilot) = Count(look);
        for (int more = 0; more < MostExtensions && !pilots.IsSpent && !IsClear && Pilot.Breakdown is null; more++)
        {
            double longer = Extension * Pilot.Duration;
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
    public Warning? Warning =>
        AreLevelsFromRange && Pilot.Rate.IsSteady
            ? levels.Compare(Pilot, pilots.Run(SpikeLevels.Narrowed(Rule), Pilot.Step, Pilot.Duration))
            : null;

    private bool AreLevelsFromRange => known is null && levels.AreFromRange;

    private bool IsClear => Pilot.Rate.IsAmple && Warning is null;

    private Pilot Look(double step, double duration) =>
        pilots.Run(known ?? SpikeRule.WithoutLevels(pilots.Spike), step, duration);

    private Pilot StableLook(double first, Func<double, double> durationAt)
    {
        Pilot look = Look(first, durationAt(first));
        for (int halving = 0; halving < MostHalvings && !pilots.IsSpent && !IsStable(look); halving++)
        {
            // A look that ended before the breakdown would only seem stable.
            double step = look.Step / 2;
            if (look.Breakdown?.Time > durationAt(step))
            {
                break;
            }

            look = Look(step, durationAt(step));
        }

        return look;
    }

    // Just short of the limit, Euler's method chatters without overflowing.
    private bool IsStable(Pilot look) =>
        look.Breakdown is null
        && !look.States.Any(state => Damping.At(pilots.System, state).Any(rate => rate * look.Step > 1));

    private (SpikeRule Rule, Pilot Pilot) Count(Pilot look)
    {
        Pilot Quiet() =>
            Pilot.Of(
                new(pilots.System, SpikeRule.WithoutLevels(pilots.Spike)),
                pilots.Plan(look.Step, look.Duration) with
                {
                    IsQuiet = true,
                }
            );

        SpikeRule rule = known ?? levels.From(look, Quiet);
        return (rule, pilots.Run(rule, look.Step, look.Duration));
    }
}
