using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Surveying;

/// <summary>
/// The first look at a noisy system, by pilots: a scheme that is stable, what the spikes are, and how they come.
/// </summary>
/// <param name="pilots">Runs the system's pilots.</param>
/// <param name="guess">Chooses their schemes.</param>
/// <param name="known">The rule, if the system's two wells give it.</param>
/// <param name="longest">No pilot lasts longer.</param>
/// <param name="attractor">What the system settles on without its noise, where a search can follow it.</param>
internal sealed class PilotSearch(
    PilotMaker pilots,
    StepGuess guess,
    SpikeRule? known,
    double longest,
    Lazy<Attractor>? attractor
)
{
    private const int MostHalvings = 24;

    // A pilot that shows too few spikes is run Extension times as long. One whose step is TooCoarse times too long is
    // run again.
    private const int Extension = 4;
    private const int TooCoarse = 3;
    private const int MostLooks = 6;

    // Levels that stay unclear over so many spikes a path will not become clear.
    private const int AmpleSpikes = 64;

    private readonly SpikeLevels levels = new(pilots.System, pilots.Spike);

    /// <param name="step">The longest step to try first.</param>
    /// <param name="durationAt">The length of the first look, for a scheme.</param>
    public FirstLook Find(double step, Func<Scheme, double> durationAt)
    {
        Pilot look = StableLook(guess.At([pilots.System.InitialState()], step), durationAt);
        FirstLook firstLook = Count(look);
        for (int looks = 1; looks < MostLooks && !pilots.IsSpent && look.Breakdown is null; looks++)
        {
            if (NextLook(look, firstLook) is not { Breakdown: null } next)
            {
                break;
            }

            look = next;
            firstLook = Count(look);
        }

        return firstLook;
    }

    private Pilot? NextLook(Pilot look, FirstLook firstLook)
    {
        Scheme suited = guess.For(firstLook with { Step = Extension * look.Step });
        if (TooCoarse * suited.Step < look.Step)
        {
            return Look(suited, Math.Min(look.Duration, pilots.Affordable(suited) / 2));
        }

        bool isClear =
            firstLook.Rate.IsAmple && (firstLook.LevelWarning is null || firstLook.Rate.PerPath > AmpleSpikes);
        double longer = Extension * look.Duration;
        Scheme scheme = suited.Step > look.Step ? suited : new Scheme(firstLook.Stepper!, look.Step);
        return isClear || longer > Math.Min(pilots.Affordable(scheme) / 2, longest) ? null : Look(scheme, longer);
    }

    private Pilot Look(Scheme scheme, double duration) => pilots.Run(known ?? levels.Uncounted, scheme, duration);

    private Pilot StableLook(Scheme first, Func<Scheme, double> durationAt)
    {
        IEnumerable<Scheme> schemes =
            from halving in Enumerable.Range(0, MostHalvings)
            from stepper in guess.Candidates.Prepend(first.Stepper).Distinct()
            select new Scheme(stepper, Math.ScaleB(first.Step, -halving));
        Pilot look = Look(first, durationAt(first));
        foreach (Scheme scheme in schemes.Skip(1))
        {
            // A look that ended before the breakdown would only seem stable.
            if (look.Breakdown is null || pilots.IsSpent || look.Breakdown.Time > durationAt(scheme))
            {
                break;
            }

            (Pilot earlier, look) = (look, Look(scheme, durationAt(scheme)));
            if (look.Step < earlier.Step && look.Breakdown?.Repeats(earlier.Breakdown) == true)
            {
                break;
            }
        }

        return look;
    }

    private (double Low, double High)? RangeWithoutNoise(Pilot look)
    {
        int row = levels.Uncounted.Row;
        return attractor?.Value switch
        {
            { Kind: AttractorKind.Rest } => null,
            { Turn.Value.Box: { } turn } => (turn.Low[row], turn.High[row]),
            _ => Pilot.Of(new(pilots.System, levels.Uncounted), look.Plan with { IsQuiet = true }).LastingRange,
        };
    }

    private FirstLook Count(Pilot look)
    {
        Pilot Counting(SpikeRule rule) => pilots.Run(rule, look.Plan.Scheme, look.Plan.Duration);
        SpikeRule rule = known ?? levels.From(look, () => RangeWithoutNoise(look));

        bool areFromRange = known is null && levels.AreFromRange(rule);
        Warning? warning = null;
        if (areFromRange && Counting(rule).Rate.IsSteady)
        {
            (rule, warning) = levels.Steadiest(rule, look, own => Counting(own).Rate);
        }

        // Resets are counted without levels too.
        Pilot counted = rule.IsReset ? look : Counting(rule);
        IEnumerable<double[]> states = rule.IsReset ? counted.States : counted.Extremes.Concat(counted.States);
        return new FirstLook(rule, counted.Rate, [.. states.DefaultIfEmpty(pilots.System.InitialState())], look.Step)
        {
            Stepper = look.Plan.Scheme.Stepper,
            AreLevelsFromRange = areFromRange,
            LeastDuration = counted.Rate is { IsAmple: false, Spikes: > 0 } ? look.Duration : 0,
            LevelWarning = warning,
        };
    }
}
