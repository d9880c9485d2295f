namespace SisrPhase.Model;

/// <summary>The nullcline y = f(x) = x − x³/3 and its three branches.</summary>
/// <remarks>
/// The neuron's fast equation is symmetric under (x, y) → (−x, −y). Its closed forms therefore work with the
/// progress u = sign(x)·y, which rises from −2/3 to the fold at 2/3, and the depth |x|, which falls from 2 to 1.
/// </remarks>
public static class Nullcline
{
    /// <summary>|y| where a stable branch ends.</summary>
    public const double Fold = 2.0 / 3;

    /// <summary>f(x) = x − x³/3.</summary>
    public static double F(double x) => x - (x * x * x / 3);

    /// <summary>x on a stable branch at height y. Past the branch's fold it stays at ±1.</summary>
    public static double X(Branch branch, double y) => branch.Sign() * Depth(branch.Sign() * y);

    /// <summary>x on the unstable branch at height y. Past a fold it stays at ±1.</summary>
    public static double Middle(double y) => 2 * Math.Sin(Math.Asin(Math.Clamp(1.5 * y, -1, 1)) / 3);

    internal static double Depth(double progress)
    {
        double cosine = -1.5 * Math.Min(progress, Fold);

        // Before the other branch's fold, the cubic has only this one root.
        if (cosine > 1)
        {
            return 2 * Math.Cosh(Math.Acosh(cosine) / 3);
        }

        return 2 * Math.Cos(Math.Acos(Math.Max(cosine, -1)) / 3);
    }
}
