using System.Runtime.CompilerServices;
using SisrPhase.Equations;

namespace SisrPhase.Hybrid;

/// <summary>
/// Follows a system without its noise, over stretches that double in length, until it shows what it settles on. Traces,
/// limit cycles and the surveys of runs all ask it. Every distance is a share of a range, so no units matter.
/// </summary>
internal sealed class AttractorSearch
{
    /// <summary>The error of a step, as a share of each variable's size.</summary>
    public const double Tolerance = 1e-9;

    // The first stretch is the flow's horizon halved so often, and the last ends at the horizon doubled so often.
    private const int Halvings = 10;
    private const int MostDoublings = 40;

    // The solver's operations: a few seconds, or half a minute while an orbit that still changes is short of its
    // horizon.
    private const double UsualWork = 3e9;
    private const double WorkToHorizon = 3e10;

    // A steady drift covers twice as much in each stretch as in the last, so more than this factor is not coming to
    // rest. Rounding drifts too, and is told apart by staying negligible for so many doublings.
    private const double DriftGrowth = 1.5;
    private const int DoublingsOfRounding = 8;

    // Ranges have stopped changing if they are the last stretch's to within the share SameRange, over FewestEvents or
    // more. A row whose range is below MinorShare of its size does not count.
    private const double SameRange = 0.02;
    private const int FewestEvents = 8;
    private const double MinorShare = 1e-4;

    // An orbit is irregular once it has kept its ranges, without repeating itself, over so many events. If the search
    // must end sooner, the second number does.
    private const int EventsOfIrregular = 4000;
    private const int FewestEventsOfIrregular = 100;

    // An oscillation is dying if a stretch leaves less than this share of its range.
    private const double LastingShare = 0.9;

    // An orbit that chatters on a switch rests there, if at its pace it would move by less than this up to its horizon.
    private const double StuckShare = 1e-3;

    // An angle that has gone so far in one direction has no peaks to find.
    private const double RunOff = 2 * Math.Tau;

    private readonly HybridFlow flow;
    private readonly EventSolver solver;
    private readonly Box whole;
    private readonly Recurrence recurrence;
    private readonly List<Stretch> stretches = [];
    private Return? cycle;

    // The time and the count of events since which the ranges have not changed.
    private (double Time, long Events)? steadySince;

    private AttractorSearch(HybridFlow flow, double[] start)
    {
        this.flow = flow;
        solver = flow.Solver(Tolerance, start);
        whole = new Box(solver.Rows[..solver.Resets.Rows]);
        recurrence = new Recurrence(flow.Recurrent, whole, flow.HasPopulations);
    }

    private double Work => solver.Work + recurrence.Work;

    /// <summary>
    /// From the flow's own start, and with the usual limit on the operations unless another is given.
    /// </summary>
    public static Attractor Find(HybridFlow flow, double? mostWork = null, CancellationToken cancellation = default) =>
        new AttractorSearch(flow, flow.Start).Run(mostWork, cancellation);

    /// <summary>From the end of a path that has covered a box, with a limit on the operations.</summary>
    public static Attractor After(
        HybridFlow flow,
        double[] end,
        Box covered,
        double mostWork,
        CancellationToken cancellation
    )
    {
        var search = new AttractorSearch(flow, end);
        search.whole.Cover(covered);
        return search.Run(mostWork, cancellation);
    }

    /// <summary>
    /// Whether an oscillation lasts, for paths that no search can follow: those under a stimulus, between walls, or
    /// of thousands of nodes at once. It must keep its range, and be more than the rest that a search would see.
    /// </summary>
    /// <param name="earlier">The range of a value in one stretch.</param>
    /// <param name="later">Its range in a later one of the same length.</param>
    /// <param name="magnitude">Its largest range or size in the whole path.</param>
    public static bool Lasts(double earlier, double later, double magnitude) =>
        later > LastingShare * earlier && later > Recurrence.Resting * magnitude;

    private Attractor Run(double? mostWork, CancellationToken cancellation)
    {
        AttractorKind? kind = null;
        for (int doubling = -Halvings; kind is null; doubling++)
        {
            cancellation.ThrowIfCancellationRequested();
            long eventsBefore = recurrence.Events;
            double until = Math.ScaleB(flow.Horizon, doubling);
            kind = Follow(until, mostWork ?? WorkUpTo(doubling)) ?? Judge(doubling, recurrence.Events - eventsBefore);
        }

        return new Attractor(kind.Value, flow, stretches, whole, recurrence)
        {
            Cycle = cycle,
            Turn = cycle is null ? null : new(FollowTurn),
            SettlingTime = steadySince?.Time ?? solver.Time,
            HasStalled = solver.HasStalled,
            EventWarning = solver.EventWarning,
        };
    }

    // An orbit may have the greater work only while it keeps a pace that would take it to its horizon.
    private double WorkUpTo(int doubling) =>
        doubling > 0 || steadySince is not null
            ? UsualWork
            : Math.Max(UsualWork, Math.ScaleB(WorkToHorizon, Math.Min(doubling + 2, 0)));

    // One more stretch. Null if it got to its end with no verdict.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private AttractorKind? Follow(double until, double mostWork)
    {
        var stretch = new Stretch(solver, flow.SpikeRow);
        stretches.Add(stretch);
        bool isSound = true;
        bool mayRepeat = !flow.DependsOnTime;
        while (solver.Time < until && Work < mostWork && cycle is null && (isSound = solver.Step(until)))
        {
            stretch.Extend();
            cycle = mayRepeat ? recurrence.Follow(solver) : null;
        }

        whole.Cover(stretch.Box);
        if (!isSound)
        {
            return !solver.HasStalled ? AttractorKind.Diverging
                : recurrence.Pace() * flow.Horizon < StuckShare ? AttractorKind.Rest
                : AttractorKind.Stalled;
        }

        return cycle is not null ? AttractorKind.Cycle
            : solver.Time >= until ? null
            : IsIrregular(FewestEventsOfIrregular) ? AttractorKind.Irregular
            : AttractorKind.Unsettled;
    }

    // What the last whole stretch shows, if anything.
    private AttractorKind? Judge(int doubling, long events)
    {
        if (flow.DependsOnTime || stretches.Count < 2)
        {
            return doubling < 0 ? null : AttractorKind.Unsettled;
        }

        (Box earlier, Box last) = (stretches[^2].Box, stretches[^1].Box);
        bool grows = FirstLook(last) > DriftGrowth * FirstLook(earlier);
        double resting = stretches[^1].Resets.Count > 0 ? Recurrence.Closed : Recurrence.Resting;
        if (FirstLook(last) <= resting && doubling >= (grows ? DoublingsOfRounding : 0))
        {
            return AttractorKind.Rest;
        }

        bool isSteady = events >= FewestEvents && FirstLook(last) > Recurrence.Resting && HasSameRanges(earlier, last);
        steadySince = isSteady ? steadySince ?? (solver.Time, recurrence.Events) : null;
        if (IsIrregular(EventsOfIrregular))
        {
            return AttractorKind.Irregular;
        }

        if (flow.IsSpikeUnwrapped && events == 0 && last.Width(flow.SpikeRow) > RunOff)
        {
            return AttractorKind.Drifting;
        }

        bool movesOn = events == 0 && FirstLook(last) >= FirstLook(earlier);
        return doubling < MostDoublings ? null
            : movesOn ? AttractorKind.Drifting
            : AttractorKind.Unsettled;
    }

    private bool IsIrregular(int events) =>
        recurrence.Events - steadySince?.Events >= events && !recurrence.NearlyRepeats();

    // The largest share of its magnitude that a row covers.
    private double FirstLook(Box part) =>
        flow
            .Recurrent.Append(flow.SpikeRow)
            .Max(row => part.Width(row) > 0 ? part.Width(row) / whole.Magnitude(row) : 0);

    private bool HasSameRanges(Box earlier, Box last) =>
        flow.Recurrent.All(row =>
        {
            double change = Math.Max(
                Math.Abs(last.Low[row] - earlier.Low[row]),
                Math.Abs(last.High[row] - earlier.High[row])
            );
            double minor = Math.Max(MinorShare * whole.Width(row), Recurrence.Resting * whole.Magnitude(row));
            return change <= SameRange * last.Width(row) || last.Width(row) <= minor;
        });

    private Stretch FollowTurn()
    {
        var turn = new Stretch(solver, flow.SpikeRow) { Course = [] };
        double slack = ReturnMap.SamePeriod * cycle!.Period;
        double end = solver.Time + cycle.Period;
        bool IsBack() => solver.HasEvent && solver.Time > end - slack && solver.Events.Contains(cycle.Event);

        while (solver.Time < end + slack && !IsBack() && solver.Step(end + slack))
        {
            turn.Extend();
        }

        return turn;
    }
}
