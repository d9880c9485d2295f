using MathNet.Numerics.RootFinding;

namespace SisrPhase.Model;

/// <summary>The noiseless motion dy/dt = x + a along one branch of the nullcline, in closed form.</summary>
/// <remarks>
/// A point on the branch is a station p ≥ 0, counted from |x| = 2. Where the branch ends in its fold, p = 2 − |x|.
/// Where it ends in the fixed point, p is the logarithm of the approach, which resolves a wait of any length.
/// </remarks>
internal readonly struct SlowFlow(double a, Branch branch)
{
    // The speed of the progress u is |x| + offset.
    private readonly double offset = branch.Sign() * a;

    public Branch Branch => branch;

    public bool EndsInFixedPoint => offset < -1;

    public double LastStation => EndsInFixedPoint ? double.PositiveInfinity : 1;

    public double Depth(double station) => EndsInFixedPoint ? Speed(station) - offset : 2 - station;

    public double Speed(double station) => EndsInFixedPoint ? (2 + offset) * Math.Exp(-station) : 2 + offset - station;

    public double Y(double station) => branch.Sign() * Nullcline.F(Depth(station));

    /// <summary>The station at height y. It is infinite at and past the fixed point.</summary>
    public double Station(double y)
    {
        double depth = Nullcline.Depth(branch.Sign() * y);
        return EndsInFixedPoint ? Math.Log((2 + offset) / Math.Max(depth + offset, 0)) : 2 - depth;
    }

    /// <summary>dt/dp, in slow time.</summary>
    public double Pace(double station)
    {
        double depth = Depth(station);

        // At a = 1 the fixed point is the fold, and (x² − 1)/(|x| − 1) stays finite.
        return offset == -1 ? depth + 1 : Potential.Curvature(depth) / (EndsInFixedPoint ? 1 : Speed(station));
    }

    /// <summary>The slow time from station 0: the integral of (x² − 1)/(|x| + offset) over |x|.</summary>
    public double Time(double station)
    {
        double depth = Depth(station);
        double approach = EndsInFixedPoint ? station : offset == -1 ? 0 : Math.Log((2 + offset) / Speed(station));
        return ((2 - depth) * (((2 + depth) / 2) - offset)) + (((offset * offset) - 1) * approach);
    }

    /// <summary>The station between two others that is reached at the given time.</summary>
    public double StationAt(double time, double from, double to)
    {
        SlowFlow flow = this;
        return time <= Time(from) ? from
            : time >= Time(to) ? to
            : Brent.FindRoot(p => flow.Time(p) - time, from, to, 1e-12 * (1 + to), 200);
    }
}
