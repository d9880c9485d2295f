using MathNet.Numerics;
using MathNet.Numerics.Integration;
using MathNet.Numerics.Interpolation;
using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>A branch of a user's system, whose motion must lead towards its fold at the other branch's fold.</summary>
/// <remarks>
/// The coordinate q is the square root of the remaining progress, from 1 at the other fold to 0 at this one. In q the
/// branch is smooth, whether it ends in a fold or a corner, or is all but flat.
/// </remarks>
internal sealed class NumericBranch : SlowBranch
{
    private const int Cells = 512;

    // Nearer than this in q to where the motion stops, rounding takes over, and the speed is taken as linear.
    private const double Closest = 1e-6;

    private readonly WellGeometry well;

    // q at the fixed point, or null if the motion reaches the fold.
    private readonly double? rest;
    private readonly double[] stations;
    private readonly CubicSpline clock;
    private readonly double origin;

    public NumericBranch(WellGeometry well)
        : base(well.Side, well.Scaling)
    {
        this.well = well;
        rest = FindRest();
        double last = rest is null ? 1 : -Math.Log(Closest);
        stations = Generate.LinearSpaced(Cells + 1, StationOf(well.Earliest), last);
        double[] times = new double[stations.Length];
        for (int i = 1; i < times.Length; i++)
        {
            times[i] = times[i - 1] + GaussLegendreRule.Integrate(TimePerStation, stations[i - 1], stations[i], 3);
        }

        clock = CubicSpline.InterpolateHermiteSorted(stations, times, [.. stations.Select(TimePerStation)]);
        origin = clock.Interpolate(0);
    }

    public override bool EndsInFixedPoint => rest is not null;

    public override double FoldY => well.Y(Nullcline.Fold);

    /// <summary>The progress that is left at its fixed point, or 0.</summary>
    public double RestBeforeFold => Nullcline.Fold - ProgressAt(rest ?? 0);

    public override double X(double station) => XAt(Y(station));

    public override double Y(double station) => well.Y(Progress(station));

    public override double Speed(double station) => Math.Abs(Scaling.Scale) * Gap(station) * SpeedPerGap(station);

    public override double TimePerStation(double station)
    {
        // du/dp is 2 · Length · q on the way to a fold, and that times the gap on the way to a fixed point.
        double root = (rest ?? 0) + Math.Max(Gap(station), Closest);
        return 2 * WellGeometry.Length * (EndsInFixedPoint ? root : 1) / SpeedPerGap(station);
    }

    public override double Time(double station)
    {
        double inside = Math.Clamp(station, stations[0], stations[^1]);
        double beyond = station == inside ? 0 : (station - inside) * clock.Differentiate(inside);
        return clock.Interpolate(inside) - origin + beyond;
    }

    public override double Station(double y) => StationOf(Scaling.Progress(Side, y));

    public override double XAt(double y) => well.Bottom(Math.Max(Scaling.Progress(Side, y), well.Earliest));

    public override double SlopeAt(double y) => -well.Field.FByY(XAt(y), y) / well.Field.FByX(XAt(y), y);

    public override double LogRate(double station) => well.LogRate(Progress(station));

    public override double Distance(double station) => Math.Abs(X(station) - well.Barrier(Progress(station)));

    public override double JumpWidth(double station)
    {
        const double step = 1e-4;
        double fall = (well.Height(Progress(station) - step) - well.Height(Progress(station))) / step;
        return Math.Abs(Scaling.Scale) / Math.Max(fall, 2 / well.FoldWidth);
    }

    private static double ProgressAt(double root) => Nullcline.Fold - (WellGeometry.Length * root * root);

    private double Progress(double station) => ProgressAt((rest ?? 0) + Gap(station));

    // The q that is left to the fold, or to the fixed point.
    private double Gap(double station) => rest is { } root ? (1 - root) * Math.Exp(-station) : Math.Max(1 - station, 0);

    private double SpeedPerGap(double station)
    {
        double gap = Math.Max(Gap(station), Closest);
        return well.Speed(ProgressAt((rest ?? 0) + gap)) / gap;
    }

    private double StationOf(double progress)
    {
        double root = Math.Sqrt(Math.Max(Nullcline.Fold - progress, 0) / WellGeometry.Length);
        return rest is { } end ? Math.Log((1 - end) / Math.Max(root - end, 0)) : 1 - root;
    }

    private double? FindRest()
    {
        double SpeedAt(double root) => well.Speed(ProgressAt(root));

        double[] roots = Generate.LinearSpaced(Cells + 1, 1, Closest);
        int stopped = Array.FindIndex(roots, root => SpeedAt(root) <= 0);
        return stopped > 0 ? Roots.Between(SpeedAt, roots[stopped], roots[stopped - 1]) : null;
    }
}
