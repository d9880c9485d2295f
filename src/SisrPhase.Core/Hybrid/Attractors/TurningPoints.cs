using System.Runtime.CompilerServices;

namespace SisrPhase.Hybrid;

/// <summary>Where one value of a path began, turned round, and ended. It takes the path step by step.</summary>
internal sealed class TurningPoints
{
    // Under noise every other step is a turn, and no more than these are kept.
    private const int MostTurns = 1 << 22;

    private readonly List<(double Time, double Value)> turns = [];
    private (double Time, double Value) last;
    private (double Time, double Value) beforeLast;
    private double heading;

    public (double Time, double Value)[] All => [.. turns, last];

    /// <summary>Returns whether the point before this one was a turning point, which shows only now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Add(double time, double value)
    {
        if (turns.Count == 0)
        {
            turns.Add(last = (time, value));
            return false;
        }

        double change = value - last.Value;
        bool isTurn = change * heading < 0;
        if (isTurn && turns.Count < MostTurns)
        {
            turns.Add((TimeOfTurn((time, value)), last.Value));
        }

        heading = change == 0 ? heading : Math.CopySign(1, change);
        (beforeLast, last) = (last, (time, value));
        return isTurn;
    }

    // The vertex of the parabola through the last point and its neighbours.
    private double TimeOfTurn((double Time, double Value) next)
    {
        double rise = (last.Value - beforeLast.Value) / (last.Time - beforeLast.Time);
        double fall = (next.Value - last.Value) / (next.Time - last.Time);
        double time = (beforeLast.Time + last.Time + ((next.Time - beforeLast.Time) * rise / (rise - fall))) / 2;
        return double.IsFinite(time) && double.IsFinite(fall) ? time : last.Time;
    }
}
