using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>The stable limit cycle that an orbit settles on, with its phase sensitivity.</summary>
internal static class LimitCycle
{
    // The solver's errors along the orbit, and how many times larger those of Z may be. In a fast jump Z · F is a small
    // difference of large terms, and may need the second tolerance.
    private const double Tolerance = 1e-10;
    private const double TightTolerance = 1e-12;
    private const double AdjointSlack = 30;

    // A cycle attracts weakly if one turn takes away less than this share of a displacement.
    private const double WeakPull = 0.01;
    private const double TightestTolerance = 1e-13;
    private const double ErrorOfZ = 1e-4;

    // A turn that misses its start by more than this share of its size is no cycle.
    private const double LargestMiss = 1e-3;

    // Peaks are equally high if they differ by less than this share of the range.
    private const double SameHeight = 1e-6;

    public static Answer<HybridCycle> Of(Attractor attractor)
    {
        var none = Answer<HybridCycle>.None(attractor.WhyNoCycle);
        if (PointOn(attractor) is not { } point)
        {
            return none;
        }

        double[] sizes = [.. Enumerable.Range(0, attractor.Flow.Size).Select(attractor.Box.Size)];
        Answer<HybridCycle> Solve(double tolerance) =>
            ArcsFrom(point, attractor, tolerance)
                .Then(arcs => new AdjointEquation(attractor.Flow, arcs, sizes, AdjointSlack * tolerance).Solve());

        Answer<HybridCycle> cycle = Solve(Tolerance);
        cycle = cycle.Refusal == Floquet.Unresolved ? Solve(TightTolerance) : cycle;

        // A turn that misses its start by m lies m/(1 − λ) off a cycle with the multiplier λ, and Z is then off by
        // about m/(1 − λ)².
        if (1 - cycle.OrNull?.Contraction is { } pull && pull < WeakPull)
        {
            point = new ReturnMap(attractor, TightestTolerance).Polished(point, goal: ErrorOfZ * pull * pull);
            cycle = Solve(TightestTolerance) is { OrNull: not null } polished ? polished : cycle;
        }

        // An extrapolated cycle that does not attract is not what the orbit was heading for.
        return cycle.OrNull is null && attractor.Cycle is null
            ? none
            : cycle.Map(found => found.ReachedWith(attractor.EventWarning));
    }

    /// <summary>The cycle without its sensitivity, from θ = 0.</summary>
    public static Answer<Arc[]> ArcsOf(Attractor attractor) =>
        PointOn(attractor) is { } point
            ? ArcsFrom(point, attractor, Tolerance)
            : Answer<Arc[]>.None(attractor.WhyNoCycle);

    private static Return? PointOn(Attractor attractor) =>
        attractor.Kind is AttractorKind.Unsettled or AttractorKind.Irregular
        && attractor.Recurrence.RoughReturn() is { } rough
            ? new ReturnMap(attractor, Tolerance).FixedPoint(rough)
            : attractor.Cycle;

    private static Answer<Arc[]> ArcsFrom(Return point, Attractor attractor, double tolerance)
    {
        // The point was found at a looser tolerance, so a second turn may close better than the first.
        var map = new ReturnMap(attractor, tolerance);
        Lap? lap = map.Turn(point, keepsArcs: true);
        lap = lap?.Miss > Recurrence.Closed ? map.Turn(lap.End, keepsArcs: true) ?? lap : lap;
        return lap?.Miss < LargestMiss
            ? new(FromOrigin(lap.Arcs, attractor))
            : Answer<Arc[]>.None(attractor.WhyNoCycle);
    }

    // θ = 0 is just after the first reset that the cycle takes, or else its first section. Of several such events it is
    // after the highest, and of equally high ones after that which ends the longest pause.
    private static Arc[] FromOrigin(Arc[] arcs, Attractor attractor)
    {
        int first = arcs.Min(arc => arc.Event.Rows.Min());
        int[] candidates = [.. Enumerable.Range(0, arcs.Length).Where(arc => arcs[arc].Event.Rows.Contains(first))];
        int row = attractor.Flow.SpikeRow < attractor.Flow.Size ? attractor.Flow.SpikeRow : attractor.Flow.Drivers[0];
        double high = candidates.Max(arc => arcs[arc].Path.Last[row]) - (SameHeight * attractor.Box.Size(row));
        Arc[] After(int arc) => [.. arcs[(arc + 1)..], .. arcs[..(arc + 1)]];
        double PauseBefore(int arc) =>
            Enumerable
                .Reverse(After(arc))
                .TakeWhile((earlier, back) => back == 0 || !earlier.Event.Rows.Contains(first))
                .Sum(earlier => earlier.Path.Duration);

        return After(candidates.Where(arc => arcs[arc].Path.Last[row] >= high).MaxBy(PauseBefore));
    }
}
