using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>Kramers' formula for the escape from a branch at frozen y.</summary>
public static class Kramers
{
    /// <summary>
    /// The mean first passage time of Eq. (A1), in fast time: 2π exp(2ΔU/D) / √(|U″(x_m)| U″(x_b)).
    /// It is infinite at the fold, where the formula fails.
    /// </summary>
    public static double Time(Neuron neuron, Branch branch, double y) =>
        Math.Exp(-LogRate(Math.Abs(Nullcline.X(branch, y)), neuron.Noise));

    /// <summary>ln(1/T_e) for the well at |x| = depth.</summary>
    internal static double LogRate(double depth, double noise)
    {
        double top = Barrier(depth);
        double y = Nullcline.F(depth);
        double curvatures = Math.Abs(Potential.Curvature(top)) * Potential.Curvature(depth);
        return curvatures > 0
            ? Math.Log(Math.Sqrt(curvatures) / Math.Tau) - (2 * (Potential.U(top, y) - Potential.U(depth, y)) / noise)
            : double.NegativeInfinity;
    }

    /// <summary>S, the distance from the well at |x| = depth to the middle branch.</summary>
    internal static double Distance(double depth) => depth - Barrier(depth);

    // The middle root of the cubic, once the well's own root is divided out.
    private static double Barrier(double depth) => (Math.Sqrt(Math.Max(12 - (3 * depth * depth), 0)) - depth) / 2;
}
