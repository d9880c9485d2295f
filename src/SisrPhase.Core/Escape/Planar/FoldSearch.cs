using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>
/// Finds where the nullcline f = 0 turns from stable to unstable and back, at a fold or a corner. It follows the curve
/// along x in steps that grow with the distance, and so needs no box and no units.
/// </summary>
internal sealed class FoldSearch(PlanarField field)
{
    // Steps grow by this share of the distance covered, from a millionth of the starting size to a million times it.
    private const double Growth = 0.02;
    private const double Span = 1e6;

    /// <summary>A scaling that still lacks its unit of time, or null if the curve has no such three parts.</summary>
    public Nondimensionalisation? Find()
    {
        if (PointOnCurve() is not { } origin)
        {
            return null;
        }

        Point[] curve = [.. Follow(origin, -1).Reverse(), origin, .. Follow(origin, 1)];
        double DistanceTo(Nondimensionalisation scaling) =>
            Math.Abs(origin.X - Math.Clamp(origin.X, scaling.LeftEnd, scaling.RightEnd));

        List<Nondimensionalisation> found = [];
        int? leftEnd = null;
        for (int i = 1; i < curve.Length; i++)
        {
            if (curve[i - 1].IsStable && !curve[i].IsStable)
            {
                leftEnd = i - 1;
            }
            else if (!curve[i - 1].IsStable && curve[i].IsStable && leftEnd is { } left)
            {
                found.Add(ScalingOf(Fold(curve[left], curve[left + 1]), Fold(curve[i], curve[i - 1])));
            }
        }

        return found.Where(IsBistable).MinBy(DistanceTo);
    }

    private static double SizeOf(double value) => value == 0 ? 1 : Math.Abs(value);

    private Nondimensionalisation ScalingOf(Point left, Point right) =>
        new()
        {
            Fast = field.Fast,
            FastName = field.FastName,
            SlowName = field.SlowName,
            LeftEnd = left.X,
            RightEnd = right.X,
            Centre = (left.Y + right.Y) / 2,
            Scale = (right.Y - left.Y) / (2 * Nullcline.Fold),
        };

    // Midway between the folds, x must be pushed outward from both. A pole of the curve fails this.
    private bool IsBistable(Nondimensionalisation scaling) =>
        scaling.Scale != 0
        && field.F(scaling.LeftEnd, scaling.Centre) < 0
        && field.F(scaling.RightEnd, scaling.Centre) > 0;

    // Where x would settle from the initial state, or else the curve's height at the initial x.
    private Point? PointOnCurve()
    {
        double[] start = field.System.InitialState();
        (double x, double y) = (start[field.Fast], start[1 - field.Fast]);
        double step = 1e-3 * SizeOf(x) * (field.F(x, y) < 0 ? -1 : 1);
        double settled = Roots.Beyond(probe => field.F(probe, y), x, step);
        return double.IsFinite(settled) ? At(settled, y) : Near(x, y, 1e-3 * SizeOf(y));
    }

    private IEnumerable<Point> Follow(Point origin, int direction)
    {
        // The origin may lie very near 0 on a curve of ordinary size, so the reach is at least that of a size of 1.
        double size = SizeOf(origin.X);
        Point last = origin;
        double rise = 0;
        for (double distance = size / Span; distance < Math.Max(size, 1) * Span; distance *= 1 + Growth)
        {
            double step = Math.Max(Math.Abs(rise), 1e-9 * SizeOf(last.Y));
            if (Near(origin.X + (direction * distance), last.Y, step) is not { } next)
            {
                yield break;
            }

            yield return next;
            rise = next.Y - last.Y;
            last = next;
        }
    }

    private Point Fold(Point stable, Point unstable)
    {
        double step = Math.Max(Math.Abs(unstable.Y - stable.Y), 1e-9 * SizeOf(stable.Y));
        double x = Roots.Edge(probe => Near(probe, stable.Y, step)?.IsStable == true, stable.X, unstable.X);
        return Near(x, stable.Y, step) ?? stable;
    }

    private Point? Near(double x, double y, double step)
    {
        double height = Roots.Beyond(probe => field.F(x, probe), y, step, -step);
        return double.IsFinite(height) ? At(x, height) : null;
    }

    private Point At(double x, double y) => new(x, y, IsStable: field.FByX(x, y) < 0);

    private readonly record struct Point(double X, double Y, bool IsStable);
}
