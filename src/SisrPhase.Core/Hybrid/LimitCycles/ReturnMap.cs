using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Equations;

namespace SisrPhase.Hybrid;

using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

/// <summary>One turn of an orbit, from just after an event until its nearest return there.</summary>
/// <param name="End">Where it came back, and after how long.</param>
/// <param name="Miss">By how much it missed its start, as a share of its own size.</param>
/// <param name="Arcs">Its pieces, if they were asked for.</param>
internal sealed record Lap(Return End, double Miss, Arc[] Arcs);

/// <summary>The Poincaré map of an orbit that returns, whose fixed point is the limit cycle.</summary>
/// <param name="attractor">The orbit, whose ranges are the units of distance.</param>
/// <param name="tolerance">The error of a step, as a share of each variable's size.</param>
internal sealed class ReturnMap(Attractor attractor, double tolerance)
{
    /// <summary>Two turns of one cycle differ in length by less than this share.</summary>
    public const double SamePeriod = 1e-4;

    // A return is looked for within this share of the last period, on either side.
    private const double PeriodChange = 0.3;

    // The operations for all its turns: several seconds.
    private const double MostWork = 6e9;

    private const int MostExtrapolations = 60;
    private const int RememberedTurns = 8;

    private double work;

    /// <summary>Null if the orbit does not come back, or the work runs out.</summary>
    public Lap? Turn(Return from, bool keepsArcs)
    {
        (HybridFlow flow, Recurrence recurrence) = (attractor.Flow, attractor.Recurrence);
        EventSolver solver = flow.Solver(tolerance, from.Rows, locatesSwitches: true);
        solver.Recording = keepsArcs ? [] : null;
        var covered = new Box(from.Rows);
        List<Arc> arcs = [];
        Lap? nearest = null;
        double until = (1 + PeriodChange) * from.Period;
        while (
            solver.Time < until
            && work + solver.Work < MostWork
            && !(nearest?.Miss < Recurrence.Near)
            && solver.Step(until)
        )
        {
            covered.Cover(solver.Reached);
            if (solver.HasEvent && solver.Recording is { } steps)
            {
                arcs.Add(Arc.EndingAt(solver, steps, flow, attractor.Box));
                solver.Recording = [];
            }

            if (solver.HasEvent && solver.Time > (1 - PeriodChange) * from.Period && solver.Events.Contains(from.Event))
            {
                double miss =
                    recurrence.Distance(solver.Rows, from.Rows) / recurrence.SwingOf(covered, solver.Resets.Taken > 0);
                if (miss < (nearest?.Miss ?? double.PositiveInfinity))
                {
                    nearest = new Lap(
                        new Return(from.Event, solver.Rows[..from.Rows.Length], solver.Time),
                        miss,
                        [.. arcs]
                    );
                }
            }
        }

        work += solver.Work;
        return nearest;
    }

    /// <summary>
    /// Anderson's method, which finds in a few turns the fixed point that a slow variable would take thousands to
    /// reach. That may also be an unstable cycle amid chaos. Null if it finds none.
    /// </summary>
    public Return? FixedPoint(Return guess) =>
        Extrapolations(guess).Take(MostExtrapolations).FirstOrDefault(lap => lap.Miss < Recurrence.Closed)?.End;

    /// <summary>The best of a few such turns. They stop at one that misses by less than the goal.</summary>
    public Return Polished(Return guess, double goal)
    {
        Lap? best = null;
        foreach (Lap lap in Extrapolations(guess).Take(RememberedTurns))
        {
            best = lap.Miss < best?.Miss || best is null ? lap : best;
            if (best.Miss < goal)
            {
                break;
            }
        }

        return best?.End ?? guess;
    }

    private IEnumerable<Lap> Extrapolations(Return guess)
    {
        List<(Vector Image, Vector Miss)> history = [];
        while (Turn(guess, keepsArcs: false) is { } lap)
        {
            yield return lap;
            double MissIn(int row) => (lap.End.Rows[row] - guess.Rows[row]) / attractor.Box.Size(row);
            Vector miss = Vector.Build.DenseOfEnumerable(attractor.Flow.Recurrent.Select(MissIn));
            history = [.. history.TakeLast(RememberedTurns), (Vector.Build.DenseOfArray(lap.End.Rows), miss)];
            guess = lap.End with { Rows = [.. Mixed(history)] };
        }
    }

    // The mixture of the images whose misses cancel best, by least squares.
    private Vector Mixed(List<(Vector Image, Vector Miss)> history)
    {
        (Vector image, Vector miss) = history[^1];
        if (history.Count == 1)
        {
            return image;
        }

        Matrix<double> misses = Matrix<double>.Build.DenseOfColumnVectors(
            history.SkipLast(1).Select(one => miss - one.Miss)
        );
        Matrix<double> images = Matrix<double>.Build.DenseOfColumnVectors(
            history.SkipLast(1).Select(one => image - one.Image)
        );
        Matrix<double> normal = misses.TransposeThisAndMultiply(misses);

        // The ridge is the solver's own noise, which must not be extrapolated.
        double ridge = (1e-12 * normal.Trace()) + (tolerance * tolerance / 100);
        normal += ridge * Matrix<double>.Build.DenseIdentity(normal.RowCount);
        return image - (images * normal.Solve(misses.TransposeThisAndMultiply(miss)));
    }
}
