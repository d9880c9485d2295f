using System.Runtime.CompilerServices;
using SisrPhase.Equations;

namespace SisrPhase.Hybrid;

/// <summary>A point just after an event, to which the orbit comes back.</summary>
/// <param name="Event">The row of the event.</param>
/// <param name="Rows">The point.</param>
/// <param name="Period">The time that it takes to come back.</param>
internal sealed record Return(int Event, double[] Rows, double Period);

/// <summary>
/// Compares each event of an orbit with the earlier ones, to tell when it has begun to repeat itself.
/// </summary>
/// <param name="rows">The rows that must return.</param>
/// <param name="whole">What the orbit has covered. It is kept up to date at each event.</param>
/// <param name="hasTroughs">Whether a variable may matter while it is too small for any distance to show it.</param>
internal sealed class Recurrence(int[] rows, Box whole, bool hasTroughs)
{
    /// <summary>
    /// As shares of the orbit's size, a return within this closes it. It is 20 times the error of a step.
    /// </summary>
    public const double Closed = 2e-8;

    /// <summary>One within this does if the misses do not add up from turn to turn, and so are the solver's.</summary>
    public const double Near = 1e-5;

    /// <summary>Motion below this share of a row's magnitude is rest.</summary>
    public const double Resting = 1e-6;

    // An orbit that returns within this may be on its way to a cycle.
    private const double Rough = 0.05;
    private const int TurnsToAddUp = 4;

    // Turns are equally long if they differ by less than this share.
    private const double SamePeriod = 1e-3;

    // Among n events of a chaotic orbit, two come within d of each other with a chance of at most about n² d.
    private const double Chance = 1e-7;

    // The events in one turn.
    private const int LongestCycle = 4096;

    // The operations for comparing one row of two events.
    private const int WorkOfRow = 5;

    private readonly List<Visit> visits = [];
    private Box? sinceEvent;

    /// <summary>How many events there have been.</summary>
    public long Events { get; private set; }

    public double Work { get; private set; }

    /// <summary>
    /// Takes in a solver's last step. Returns the cycle, if that step has shown the orbit to be on one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Return? Follow(EventSolver solver)
    {
        sinceEvent ??= new Box(solver.Before[..solver.Resets.Rows]);
        sinceEvent.Cover(solver.Reached);
        if (!solver.HasEvent)
        {
            return null;
        }

        whole.Cover(sinceEvent);
        visits.Add(
            new Visit(
                solver.Events.First(),
                solver.Time,
                solver.Rows[..solver.Resets.Rows],
                SwingOf(sinceEvent, solver.HasReset)
            )
        );
        visits.RemoveRange(0, visits.Count > 2 * TurnsToAddUp * LongestCycle ? TurnsToAddUp * LongestCycle : 0);
        (sinceEvent, Events) = (new Box(visits[^1].Rows), Events + 1);
        return visits[^1].Swing > 0 ? ClosedReturn() : null;
    }

    /// <summary>The shortest of the best returns to the last event, however rough. Null if there is none.</summary>
    public Return? RoughReturn()
    {
        List<Miss> rough = Misses(Rough, most: LongestCycle);
        return rough.Count == 0 ? null : After(rough.First(one => one.Share <= 2 * rough.Min(other => other.Share)));
    }

    /// <summary>Whether the last turns are nearly alike, as they are on the way to a cycle.</summary>
    public bool NearlyRepeats()
    {
        // The misses then add up, so those of the last few turns are the only ones so near to the best.
        double best = Misses(Rough, most: LongestCycle).Select(miss => miss.Share).DefaultIfEmpty().Min();
        return Misses(2 * TurnsToAddUp * best, TurnsToAddUp) is { Count: TurnsToAddUp } near && AreEvenlySpaced(near);
    }

    /// <summary>
    /// The distance that the orbit has gained in a unit of time, over the later half of its kept events.
    /// </summary>
    public double Pace()
    {
        (Visit? middle, Visit? last) = (visits.ElementAtOrDefault(visits.Count / 2), visits.LastOrDefault());
        return last?.Time > middle?.Time
            ? Distance(middle.Rows, last.Rows) / (last.Time - middle.Time)
            : double.PositiveInfinity;
    }

    /// <summary>The largest difference in any row that must return, as a share of its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(double[] one, double[] other, double farEnough = double.PositiveInfinity)
    {
        double distance = 0;
        for (int place = 0; place < rows.Length && distance <= farEnough; place++)
        {
            Work += WorkOfRow;
            distance = Math.Max(distance, Math.Abs(one[rows[place]] - other[rows[place]]) / whole.Size(rows[place]));
        }

        return distance;
    }

    /// <summary>
    /// The size of a part of the orbit, in the same measure. It is 0 if no row moves there. A part
    /// that reaches a reset does not rest, however small it is beside the values themselves.
    /// </summary>
    public double SwingOf(Box part, bool hasReset)
    {
        double swing = 0;
        foreach (int row in rows)
        {
            bool moves = part.Width(row) > (hasReset ? Closed : Resting) * whole.Magnitude(row);
            swing = moves ? Math.Max(swing, part.Width(row) / whole.Size(row)) : swing;
        }

        return swing;
    }

    private static bool AreEvenlySpaced(List<Miss> misses) =>
        misses.Index().All(one => Math.Abs((one.Item.Time / misses[0].Time / (one.Index + 1)) - 1) < SamePeriod);

    // With a negative multiplier two turns close before one does, so the cycle is the shortest return that is near.
    private Return? ClosedReturn()
    {
        List<Miss> near = Misses(Near, TurnsToAddUp);
        if (near.Count == 0 || !AreEvenlySpaced(near))
        {
            return null;
        }

        // Chaos also comes close to its past now and then, but not turn after turn. The depth of a trough shows only
        // in the length of the turn, so there too one return is not enough.
        double least = near.Min(miss => miss.Share);
        bool isNoChance = near.Count > 1 || (!hasTroughs && least * Events * Events < Chance);
        bool addsUp = near.Count < TurnsToAddUp || near[^1].Share >= 2 * near[0].Share;
        return isNoChance && (least < Closed || !addsUp) ? After(near[0]) : null;
    }

    private Return After(Miss miss) => new(visits[^1].Event, visits[^1].Rows, miss.Time);

    // The earlier events that the last one comes near, by a share of the orbit between them. The latest is first.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Miss> Misses(double share, int most)
    {
        List<Miss> misses = [];
        (double swing, int first) = (0, rows.FirstOrDefault());
        double sizeOfFirst = whole.Size(first);
        for (int lag = 1; lag < visits.Count && lag <= LongestCycle * (misses.Count + 1) && misses.Count < most; lag++)
        {
            (Visit last, Visit earlier) = (visits[^1], visits[^(lag + 1)]);
            swing = Math.Max(swing, visits[^lag].Swing);
            Work += WorkOfRow;

            // One row rules out nearly all of them.
            bool mayBeNear = Math.Abs(earlier.Rows[first] - last.Rows[first]) <= share * swing * sizeOfFirst;
            if (mayBeNear && earlier.Event == last.Event && swing > 0 && last.Time > earlier.Time)
            {
                double missed = Distance(earlier.Rows, last.Rows, farEnough: share * swing) / swing;
                if (missed <= share)
                {
                    misses.Add(new Miss(last.Time - earlier.Time, missed));
                }
            }
        }

        return misses;
    }

    // An event, with the size of the orbit since the one before.
    private sealed record Visit(int Event, double Time, double[] Rows, double Swing);

    // How long ago the orbit was near its last event, and how near.
    private readonly record struct Miss(double Time, double Share);
}
