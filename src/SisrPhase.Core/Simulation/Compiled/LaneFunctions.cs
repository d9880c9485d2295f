using MathNet.Numerics;

namespace SisrPhase.Simulation;

/// <summary>
/// Elementary functions on vectors, from Taylor series after a reduction of the argument. The last bits of the
/// runtime's own functions depend on the processor.
/// </summary>
internal static class LaneFunctions
{
    // RestOfLn2 and RestOfPi are the rounding errors of ln 2 and π as doubles.
    private const double Ln2 = 0.6931471805599453;
    private const double RestOfLn2 = 2.3190468138462996e-17;
    private const double RestOfPi = 1.2246467991473532e-16;

    // The terms of each series reach the last bit or two over its reduced range.
    private static readonly Format Double = new(Bits: 64, Mantissa: 52, ExpTerms: 12, LogTerms: 10, SineTerms: 11);
    private static readonly Format Single = new(Bits: 32, Mantissa: 23, ExpTerms: 7, LogTerms: 5, SineTerms: 7);

    /// <summary>It saturates near the ends of the range of numbers, and never overflows.</summary>
    public static LaneValue Exp(LaneValue x)
    {
        (LaneValue power, LaneValue excess) = Exponential(x);
        return power.Fma(excess, power);
    }

    public static LaneValue Cosh(LaneValue x)
    {
        LaneValue grown = Exp(x);
        return grown.Fma(x.Like(0.5), x.Like(0.5) / grown);
    }

    public static LaneValue Sinh(LaneValue x)
    {
        LaneValue gain = ExpMinusOne(x.Do(LaneOp.Abs));
        return (0.5 * (gain + (gain / (gain + 1)))) ^ (x & x.Like(-0.0));
    }

    /// <summary>From e^x and not e^2x, which it can then share with a cosh, as in Morris and Lecar's gates.</summary>
    public static LaneValue Tanh(LaneValue x)
    {
        LaneValue half = ExpMinusOne(x);
        LaneValue gain = x.Like(1e30).Do(LaneOp.Min, half * (half + 2));
        return gain / (gain + 2);
    }

    public static LaneValue Log(LaneValue x)
    {
        // x = 2^n · m with m from √½ to √2, and ln m = 2 artanh s with s = (m − 1)/(m + 1).
        Format format = FormatOf(x);
        double unit = Math.ScaleB(1, format.Mantissa);
        LaneValue n = (((Math.Sqrt(2) * x) >>> format.Mantissa) | x.Like(unit)) + (-unit - format.Bias);
        LaneValue m = x * ((x.Like(format.Rounder + format.Bias) - n) << format.Mantissa);
        LaneValue s = (m + -1) / (m + 1);
        LaneValue logarithm = n.Fma(x.Like(Ln2), s * Series(s * s, format.LogTerms, k => 2.0 / ((2 * k) + 1)));

        // It is −∞ at 0, and NaN below.
        return x.Like(0).Do(LaneOp.Less, x).Do(LaneOp.Select, logarithm, x.Do(LaneOp.Sqrt) + double.NegativeInfinity);
    }

    public static LaneValue Sin(LaneValue x) => Sine(x, offset: 0);

    public static LaneValue Cos(LaneValue x) => -Sine(x, offset: 0.5);

    private static Format FormatOf(LaneValue x) => x.Code.IsSingle ? Single : Double;

    private static LaneValue ExpMinusOne(LaneValue x)
    {
        (LaneValue power, LaneValue excess) = Exponential(x);
        return power.Fma(excess, power + -1);
    }

    // e^x = 2^n · (1 + excess), with x − n ln 2 within ±0.35.
    private static (LaneValue Power, LaneValue Excess) Exponential(LaneValue x)
    {
        Format format = FormatOf(x);
        double reach = Math.Floor((format.Bias - 1) * Ln2);
        LaneValue bounded = x.Like(reach).Do(LaneOp.Min, x.Like(-reach).Do(LaneOp.Max, x));
        LaneValue biased = bounded.Fma(x.Like(1 / Ln2), x.Like(format.Rounder + format.Bias));
        LaneValue r = ReduceArgument(bounded, biased + (-format.Rounder - format.Bias), Ln2, RestOfLn2);
        return (biased << format.Mantissa, r * Series(r, format.ExpTerms, k => 1 / SpecialFunctions.Factorial(k + 1)));
    }

    // sin(x − offset · π) = ± sin r, with r within ±π/2. The last bit of the half turns gives the sign.
    private static LaneValue Sine(LaneValue x, double offset)
    {
        Format format = FormatOf(x);
        LaneValue rounded = x.Fma(x.Like(1 / Math.PI), x.Like(-offset)) + format.Rounder;
        LaneValue r = ReduceArgument(x, rounded + -format.Rounder + offset, Math.PI, RestOfPi);
        double Coefficient(int k) => Math.Pow(-1, k) / SpecialFunctions.Factorial((2 * k) + 1);
        return (r * Series(r * r, format.SineTerms, Coefficient)) ^ (rounded << (format.Bits - 1));
    }

    // x − count · (size + rest), in two parts, so that a large count loses no digits.
    private static LaneValue ReduceArgument(LaneValue x, LaneValue count, double size, double rest)
    {
        double leading = x.Code.IsSingle ? (float)size : size;
        return count.Fma(x.Like(leading - size - rest), count.Fma(x.Like(-leading), x));
    }

    // Horner's rule.
    private static LaneValue Series(LaneValue x, int terms, Func<int, double> coefficient)
    {
        LaneValue sum = x.Like(coefficient(terms - 1));
        for (int k = terms - 2; k >= 0; k--)
        {
            sum = sum.Fma(x, x.Like(coefficient(k)));
        }

        return sum;
    }

    private sealed record Format(int Bits, int Mantissa, int ExpTerms, int LogTerms, int SineTerms)
    {
        /// <summary>The bias of the floating-point exponent.</summary>
        public int Bias => (1 << (Bits - Mantissa - 2)) - 1;

        /// <summary>Added to a small number, this rounds it and leaves the integer in the low bits.</summary>
        public double Rounder => Math.ScaleB(1.5, Mantissa);
    }
}
