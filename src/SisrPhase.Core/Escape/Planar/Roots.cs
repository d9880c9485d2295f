using MathNet.Numerics.RootFinding;
using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>Zeros of a function whose argument and values may be in any units.</summary>
internal static class Roots
{
    private const int MostDoublings = 40;

    // Brent's tolerance is a fraction of the bracket. Bisection leaves 2⁻⁵⁰ of it, which is close to rounding.
    private const double Tolerance = 1e-13;
    private const int MostIterations = 100;
    private const int Bisections = 50;

    /// <summary>The zero between two places, or NaN if the function has one sign at both.</summary>
    public static double Between(Func<double, double> function, double from, double to)
    {
        (double first, double last) = (function(from), function(to));
        if (!Straddle(first, last))
        {
            return double.NaN;
        }

        // Brent's method also stops at a small value, so the values are scaled to the bracket. Where it gives up, the
        // bracket has closed to within rounding.
        double scale = Math.Max(Math.Min(Math.Abs(first), Math.Abs(last)), 1e-300);
        double Scaled(double share) => function(Interpolation.Lerp(from, to, share)) / scale;
        Brent.TryFindRoot(Scaled, 0, 1, Tolerance, MostIterations, out double root);
        return Interpolation.Lerp(from, to, Math.Clamp(root, 0, 1));
    }

    /// <summary>
    /// Searches outward for a zero, trying each of the steps in turn and doubling it. Returns NaN if none is found.
    /// </summary>
    public static double Beyond(Func<double, double> function, double from, params double[] steps)
    {
        double start = function(from);
        double[] reached = [.. steps.Select(_ => from)];
        double[] strides = [.. steps];
        for (int attempt = 0; attempt < MostDoublings * steps.Length; attempt++)
        {
            int way = attempt % steps.Length;
            double next = reached[way] + strides[way];
            double value = function(next);
            if (Straddle(start, value))
            {
                return Between(function, reached[way], next);
            }

            if (double.IsFinite(value))
            {
                reached[way] = next;
                strides[way] *= 2;
            }
            else
            {
                // The step left the function's domain.
                strides[way] /= 2;
            }
        }

        return double.NaN;
    }

    /// <summary>
    /// Finds by bisection where a condition stops holding, between a point where it holds and one where it does not.
    /// </summary>
    public static double Edge(Func<double, bool> holds, double inside, double outside)
    {
        for (int halving = 0; halving < Bisections; halving++)
        {
            double middle = (inside + outside) / 2;
            (inside, outside) = holds(middle) ? (middle, outside) : (inside, middle);
        }

        return inside;
    }

    private static bool Straddle(double one, double other) =>
        double.IsFinite(one + other) && Math.Sign(one) * Math.Sign(other) <= 0;
}
