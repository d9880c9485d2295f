namespace SisrPhase.Model;

/// <summary>The potential of the fast variable at frozen y, whose force is f(x) − y.</summary>
public static class Potential
{
    /// <summary>U(x; y) = x⁴/12 − x²/2 + x y.</summary>
    public static double U(double x, double y) => (x * x * x * x / 12) - (x * x / 2) + (x * y);

    /// <summary>U″(x) = x² − 1, which is also the relaxation rate in a well, in fast time.</summary>
    public static double Curvature(double x) => (x * x) - 1;
}
