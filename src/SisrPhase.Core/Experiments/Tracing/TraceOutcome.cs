using SisrPhase.Experiments.Surveying;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Tracing;

/// <summary>What a trace says that its system does.</summary>
/// <param name="Regime">The kind of motion.</param>
/// <param name="Rhythm">How its spikes or peaks come, if they keep coming.</param>
/// <param name="IsFiring">Whether they are spikes.</param>
internal sealed record TraceOutcome(Regime Regime, TraceRhythm? Rhythm = null, bool IsFiring = false)
{
    // A trace is a quick look, so its search for the attractor may take only this share of its own operations, or the
    // second number of them, which is a tenth of a second.
    private const double ShareOfWork = 0.2;
    private const double LeastWork = 1e8;

    /// <summary>Whether the run itself was too short to show this.</summary>
    public bool IsExtended { get; private init; }

    public Warning? Warning { get; private init; }

    /// <summary>
    /// What a path goes on to settle on. Null unless it was solved adaptively, without t and to its end.
    /// </summary>
    public static Attractor? AttractorAfter(TracedPath path, Problem problem, CancellationToken cancellation)
    {
        if (path.Step is not null || path.IsCut || problem.DependsOnTime)
        {
            return null;
        }

        int variables = problem.Variables.Count;
        var covered = new Box(path.Log.Minima[..variables]);
        covered.Cover(path.Log.Maxima);
        double mostWork = Math.Max(ShareOfWork * path.Work, LeastWork);
        return AttractorSearch.After(
            problem.Portrait.Flow,
            path.Log.Final[..variables],
            covered,
            mostWork,
            cancellation
        );
    }

    /// <summary>
    /// Puts the attractor in place of what the end of the run seemed to show, and warns where they differ.
    /// </summary>
    public TraceOutcome Given(Attractor attractor, Problem problem, TracedPath path, bool hasFired, bool stillMoves)
    {
        switch (attractor.Kind)
        {
            case AttractorKind.Cycle:
                return GivenCycle(attractor.Turn!.Value, problem, path);
            case AttractorKind.Rest:
                return Rhythm is null
                    ? this
                    : Later(new(hasFired ? Regime.Transient : Regime.Rest), "it comes to rest");
            case AttractorKind.Diverging when attractor.EventWarning?.Kind == WarningCode.ResetsPileUp:
                return Later(new(Regime.Diverges), "its resets pile up");
            case AttractorKind.Diverging:
                return Later(new(Regime.Diverges), "it diverges");
            case AttractorKind.Irregular when Regime is Regime.Periodic:
                return new(Regime.Irregular, Rhythm! with { Regime = Regime.Irregular }, IsFiring);
        }

        if (Rhythm is null)
        {
            return stillMoves || attractor.Kind is AttractorKind.Drifting or AttractorKind.Irregular
                ? new(Regime.Unsettled)
                : this;
        }

        var ofLastTurn = new Warning(
            WarningCode.Transient,
            "The path was not seen to repeat itself, so the period is only that of its last turn or burst.",
            $"Raise {SettingNames.Duration}, or use {SettingNames.Adjoint} to look for the cycle."
        );
        return Regime == Regime.Irregular ? this : this with { Warning = ofLastTurn };
    }

    private TraceOutcome GivenCycle(Stretch turn, Problem problem, TracedPath path)
    {
        SpikeCourse course = SpikeCourse.OfTurn(turn);

        // The rhythm is that of the spikes that a run would count.
        OdeDynamics dynamics = TracedPath.Unsurveyed(problem, RungeKuttaStepper.Instance).Dynamics;
        bool isCounted = path.Spikes is not null;
        TimedSpike[] counted = isCounted ? course.Spikes(dynamics.Rule, dynamics.Roles) : [];
        var levels = new SpikeLevels(problem.Equations with { Threshold = null, Rearm = null }, problem.Spike);
        TimedSpike[] spikes = counted.Length > 0 ? counted : course.Spikes(levels.CountingPeaks(course));
        TraceRhythm rhythm = TraceRhythm.OfCycle([.. spikes.Select(spike => spike.Time)], turn.Duration);

        bool hasHighPeaks =
            course.Peaks.Spikes.Length > 0 && course.Peaks.High - course.Peaks.Low > path.Log.Peaks.LeastRise;
        var cycle = new TraceOutcome(rhythm.Regime, rhythm, IsFiring: isCounted ? counted.Length > 0 : hasHighPeaks);
        return Rhythm?.RepeatsAfter(turn.Duration) == true ? cycle : Later(cycle, $"it settles on {rhythm}");
    }

    private TraceOutcome Later(TraceOutcome settled, string fate) =>
        settled with
        {
            IsExtended = true,
            Warning = new Warning(
                WarningCode.Transient,
                (
                    Rhythm is null
                        ? "The run ends before it shows a rhythm. "
                        : $"The run has not settled, and ends with {Rhythm}. "
                ) + $"Later {fate}, and that is what is reported.",
                $"Raise {SettingNames.Duration} to see it."
            ),
        };
}
