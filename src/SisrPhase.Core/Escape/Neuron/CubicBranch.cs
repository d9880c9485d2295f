using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>A branch of the neuron's nullcline, with the motion dy/dt = x + a along it in closed form.</summary>
/// <remarks>Its stations count from |x| = 2. Where it ends in its fold, p = 2 − |x|.</remarks>
internal sealed class CubicBranch(Neuron neuron, Branch side) : SlowBranch(side, Nondimensionalisation.Identity)
{
    // The speed of the progress u is |x| + offset.
    private readonly double offset = side.Sign() * neuron.A;
    private readonly double logEpsilon = Math.Log(neuron.Epsilon);

    public override bool EndsInFixedPoint => offset < -1;

    public override double FoldY => Side.Sign() * Nullcline.Fold;

    // At |a| = 1 the fixed point is the fold itself.
    private bool RestsAtFold => offset == -1;

    public override double X(double station) => Side.Sign() * Depth(station);

    public override double Y(double station) => Side.Sign() * Nullcline.F(Depth(station));

    public override double Speed(double station) =>
        EndsInFixedPoint ? (2 + offset) * Math.Exp(-station) : 2 + offset - station;

    public override double TimePerStation(double station)
    {
        double depth = Depth(station);
        if (RestsAtFold)
        {
            // (x² − 1)/(|x| − 1) stays finite.
            return depth + 1;
        }

        return EndsInFixedPoint ? Potential.Curvature(depth) : Potential.Curvature(depth) / Speed(station);
    }

    // The integral of (x² − 1)/(|x| + offset) over |x|: a polynomial, and a logarithm.
    public override double Time(double station)
    {
        double depth = Depth(station);
        double polynomial = (2 - depth) * (((2 + depth) / 2) - offset);
        if (RestsAtFold)
        {
            return polynomial;
        }

        double approach = EndsInFixedPoint ? station : Math.Log((2 + offset) / Speed(station));
        return polynomial + (((offset * offset) - 1) * approach);
    }

    public override double Station(double y)
    {
        double depth = Nullcline.Depth(Side.Sign() * y);
        return EndsInFixedPoint ? Math.Log((2 + offset) / Math.Max(depth + offset, 0)) : 2 - depth;
    }

    public override double XAt(double y) => Nullcline.X(Side, y);

    public override double SlopeAt(double y) => -1 / Potential.Curvature(XAt(y));

    public override double LogRate(double station) => Kramers.LogRate(Depth(station), neuron.Noise) - logEpsilon;

    public override double Distance(double station) => Kramers.Distance(Depth(station));

    // ln(rate) rises along y at 2S/D. At the fold, where S vanishes, noise rounds it off at D^(1/3).
    public override double JumpWidth(double station) =>
        neuron.Noise / (2 * Math.Max(Distance(station), Math.Cbrt(neuron.Noise)));

    private double Depth(double station) => EndsInFixedPoint ? Speed(station) - offset : 2 - station;
}
