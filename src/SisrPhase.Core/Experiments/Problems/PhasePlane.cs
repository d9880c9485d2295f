using MathNet.Numerics;
using SisrPhase.Escape;
using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>The plane of a fast–slow system, for drawing. x is its fast variable and y its slow one.</summary>
public sealed class PhasePlane
{
    private readonly FastSlowSystem wells;

    internal PhasePlane(FastSlowSystem wells) => this.wells = wells;

    /// <summary>The name of x.</summary>
    public string Fast => Scaling.FastName;

    /// <summary>The name of y.</summary>
    public string Slow => Scaling.SlowName;

    /// <summary>
    /// The fixed point that the system rests at without noise. The neuron's is given even if it is unstable.
    /// </summary>
    public (double X, double Y)? FixedPoint => wells.FixedPoint;

    private Nondimensionalisation Scaling => wells.Scaling;

    /// <summary>
    /// The y that corresponds to a y of the neuron, whose left branch ends at −2/3 and right one at 2/3.
    /// </summary>
    public double Y(double ofNeuron) => Scaling.Y(Branch.Right, ofNeuron);

    /// <summary>The inverse of <see cref="Y"/>.</summary>
    public double AsNeuron(double y) => Scaling.Progress(Branch.Right, y);

    /// <summary>x on a stable branch.</summary>
    public double X(Branch branch, double y) => wells.Along(branch).XAt(y);

    /// <summary>The curve on which x is at rest, from the start of the left branch to that of the right.</summary>
    public IEnumerable<(double X, double Y)> FastNullcline() => wells.FastNullcline();

    /// <summary>The curve on which y is at rest, where it lies among the branches.</summary>
    public IEnumerable<(double X, double Y)> SlowNullcline()
    {
        double[] xs = [.. FastNullcline().Select(point => point.X)];
        (double left, double right) = (xs.Min(), xs.Max());
        double RateAt(double x, double y) => wells.System.Drift(Scaling.State(x, y))[Scaling.Slow];
        return from y in Generate.LinearSpaced(400, Y(-0.9), Y(0.9))
            let x = Roots.Between(probe => RateAt(probe, y), left, right)
            where double.IsFinite(x)
            select (x, y);
    }

    /// <summary>The motion without noise from beyond the left fold: until it rests, or for about one turn.</summary>
    /// <exception cref="NoAnswerException">It takes the solver too many steps.</exception>
    public IReadOnlyList<(double Time, double X, double Y)> NoiselessPath()
    {
        bool rests = wells.Along(wells.RestingBranch).EndsInFixedPoint;
        var path = SystemCycles
            .Path(wells.System, Scaling.State(Scaling.Middle, Y(-0.8)), (rests ? 10 : 3) * Scaling.Time)
            .Value;
        return [.. path.Select(point => (point.Time, point.State[Scaling.Fast], point.State[Scaling.Slow]))];
    }
}
