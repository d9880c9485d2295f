using SisrPhase.Equations;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Surveying;

/// <summary>The first look at a system without noise: the spikes on its attractor, and how they come.</summary>
/// <param name="system">The equations.</param>
/// <param name="spike">The variable in which spikes are counted.</param>
/// <param name="attractor">What it settles on.</param>
internal sealed class NoiselessSurvey(OdeSystem system, int spike, Attractor attractor)
{
    // The late part of an orbit shows its rhythm if it turns round so often, and covers this share of the whole range.
    private const int FewestTurns = 16;
    private const double LeastRange = 0.02;

    private readonly SpikeLevels levels = new(system, spike);
    private readonly int row = system.SpikeRow(spike);

    /// <summary>Null if the solver could not follow it far enough to tell.</summary>
    /// <param name="known">The rule, if the system's two wells give it.</param>
    public FirstLook? Find(SpikeRule? known)
    {
        // Equal steps would pass through resets that pile up, and show nothing of them.
        bool pilesUp = attractor.EventWarning?.Kind == WarningCode.ResetsPileUp;
        if (attractor.Kind is AttractorKind.Diverging or AttractorKind.Stalled && !pilesUp)
        {
            return null;
        }

        FirstLook firstLook = Describe(known);
        bool isCutShort = attractor.Kind == AttractorKind.Unsettled && attractor.End < system.Duration;
        return isCutShort && !firstLook.Rate.IsAmple ? null : firstLook;
    }

    private FirstLook Describe(SpikeRule? known)
    {
        bool isAtRest = attractor.Kind == AttractorKind.Rest;
        Stretch? turn = attractor.Turn?.Value;
        Stretch[] shown = turn is null ? Telling() : [turn];
        SpikeCourse course = turn is null ? SpikeCourse.Along(shown) : SpikeCourse.OfTurn(turn);
        double[][] states = [.. shown.SelectMany(stretch => stretch.States).DefaultIfEmpty(system.InitialState())];
        var roles = new ResetRoles(system, row, system.InitialState());
        SpikeRate Count(SpikeRule own)
        {
            List<double> times = isAtRest ? [] : [.. course.Spikes(own, roles).Select(one => one.Time)];
            return turn is null ? new([times], shown[0].Start, shown[^1].End) : SpikeRate.OfCycle(times, turn.Duration);
        }

        // At rest there is no range. That of the transient keeps the levels away from the rounding.
        (double low, double high) = isAtRest
            ? (attractor.Box.Low[row], attractor.Box.High[row])
            : (course.Peaks.Low, course.Peaks.High);
        SpikeRule rule = known ?? levels.Within(low, high, states);
        bool areFromRange = known is null && levels.AreFromRange(rule);
        bool mustCountPeaks = areFromRange && turn is not null;
        rule = mustCountPeaks ? levels.CountingPeaks(course) : rule;

        SpikeRate rate = Count(rule);
        double duration = shown.Sum(stretch => stretch.Duration);
        double meanStep = attractor.HasStalled ? system.Step : duration / shown.Sum(stretch => stretch.Steps);
        return new FirstLook(rule, rate, states, rate.IsSteady ? meanStep : Math.Min(meanStep, system.Step))
        {
            Stepper = attractor.HasStalled ? RungeKuttaStepper.Instance : null,
            AreLevelsFromRange = areFromRange,
            LevelWarning =
                mustCountPeaks ? levels.Compare(course.Rhythm, course.Spikes(rule).Length)
                : !areFromRange || isAtRest ? null
                : rate.IsSteady ? levels.Compare(rate, Count(SpikeLevels.Narrowed(rule)))
                : course.Peaks.Spikes.Length >= FewestTurns / 2 ? levels.Compare(course.Peaks.Spikes, rate.Spikes)
                : null,
            Range = (low, high),
            EventWarning = attractor.EventWarning,
            IsAtRest = isAtRest,
            IsDrifting = attractor.Kind == AttractorKind.Drifting,
            WorkPerTime = shown.Sum(stretch => stretch.Work) / duration,
            LeastDuration = rate.IsSteady ? attractor.SettlingTime : 0,
        };
    }

    // The later half of the orbit. But a stimulus may be over by then, or a long pause between bursts may fill it.
    private Stretch[] Telling()
    {
        Stretch[] late = [.. attractor.Stretches.Where(stretch => stretch.End > attractor.End / 2)];
        bool swings =
            late.Sum(stretch => stretch.Turns.Length - 2) >= FewestTurns
            && (
                !system.DependsOnTime
                || late.Max(stretch => stretch.Box.Width(row)) > LeastRange * attractor.Box.Width(row)
            );
        return late.Length > 0 && (swings || attractor.Kind != AttractorKind.Unsettled)
            ? late
            : [.. attractor.Stretches];
    }
}
