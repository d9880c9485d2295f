using MathNet.Numerics.RootFinding;
using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>One stable branch of a fast–slow system: the noiseless motion along it, and the escape from it.</summary>
/// <remarks>
/// A point on the branch is a station p, which is 0 before any landing and grows along the motion. It is 1 at a fold.
/// Where the branch ends in a fixed point, p is the logarithm of the approach, which resolves a wait of any length.
/// </remarks>
internal abstract class SlowBranch(Branch side, Nondimensionalisation scaling)
{
    // The root finder's limits. The tolerance is relative to 1 + p.
    private const double StationTolerance = 1e-12;
    private const int MostIterations = 200;

    public Branch Side => side;

    public Nondimensionalisation Scaling => scaling;

    public abstract bool EndsInFixedPoint { get; }

    public double LastStation => EndsInFixedPoint ? double.PositiveInfinity : 1;

    /// <summary>y where the well vanishes, whether or not the motion gets there.</summary>
    public abstract double FoldY { get; }

    public abstract double X(double station);

    public abstract double Y(double station);

    /// <summary>|dy/dt|.</summary>
    public abstract double Speed(double station);

    /// <summary>dt/dp.</summary>
    public abstract double TimePerStation(double station);

    /// <summary>The time from station 0.</summary>
    public abstract double Time(double station);

    /// <summary>The station at height y. It is infinite at and past a fixed point.</summary>
    public abstract double Station(double y);

    /// <summary>x at height y, also past a fixed point.</summary>
    public abstract double XAt(double y);

    /// <summary>dx/dy along the branch at height y.</summary>
    public abstract double SlopeAt(double y);

    /// <summary>The logarithm of Kramers' escape rate 1/(ε T_e), Eq. (A1).</summary>
    public abstract double LogRate(double station);

    /// <summary>S of Eq. (2): the distance in x to the barrier.</summary>
    public abstract double Distance(double station);

    /// <summary>The change of y over which the escape rate grows by a factor of e.</summary>
    public abstract double JumpWidth(double station);

    /// <summary>The speed in nondimensional units, in which it is about 1 at a landing.</summary>
    public double RelativeSpeed(double station) => Speed(station) * scaling.Time / Math.Abs(scaling.Scale);

    /// <summary>The logarithm of the escape rate in nondimensional time.</summary>
    public double RelativeLogRate(double station) => LogRate(station) + Math.Log(scaling.Time);

    /// <summary>The station between two others that is reached at the given time.</summary>
    public double StationAt(double time, double from, double to)
    {
        if (time <= Time(from))
        {
            return from;
        }

        if (time >= Time(to))
        {
            return to;
        }

        return Brent.FindRoot(station => Time(station) - time, from, to, StationTolerance * (1 + to), MostIterations);
    }
}
