using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>
/// The transcendental functions that the kernels need, as polynomials that give the same bits on every machine.
/// </summary>
internal static class LaneMath
{
    /// <summary>ln 2 / 2²³: the unit of <see cref="MinusLog"/>, in natural logarithms.</summary>
    public const double LogUnit = 0.6931471805599453 / Mantissa;

    /// <summary>Added to a small number, this rounds it and leaves the integer in the low bits.</summary>
    public const float Rounder = 3 << 22;

    private const float Mantissa = 1 << 23;

    /// <summary>2^value, to a relative 4e-6. It saturates at 2^±100.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp2<T>(T value)
        where T : struct, ILanes<T>
    {
        value = T.Clamp(value, T.All(-100), T.All(100));
        T biased = value + T.All(Rounder + 127);
        T r = (value - (biased - T.All(Rounder + 127))) * T.All(0.6931472f);
        T series = T.Fma(T.Fma(T.Fma(r, T.All(1f / 120), T.All(1f / 24)), r, T.All(1f / 6)), r, T.All(0.5f));
        return T.Fma(T.Fma(series, r, T.All(1)), r, T.All(1)) * (biased << 23);
    }

    /// <summary>
    /// −ln(|value|/2³¹) in units of <see cref="LogUnit"/>, to 1.5e-5. Never negative for |value| ≤ 2³¹.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T MinusLog<T>(T value)
        where T : struct, ILanes<T>
    {
        // With |value| = m·2^e this is 30 − e + P(m). P is a least-squares fit to 1 − log₂ m, exact at both ends and
        // in the mean. Its constant term joins the exponent as an integer; 16 more units outweigh rounding near zero.
        const uint constant = ((127 + 30) << 23) + (uint)(3.796563526661524 * Mantissa) + 16;
        T whole = T.IntegerToFloat(T.IntegerSubtract(T.AllBits(constant), value & T.AllBits(0x7F800000)));
        T m = (value & T.AllBits(0x007FFFFF)) | T.All(1);
        T p = T.Fma(m, T.All(-0.044004689769013616f * Mantissa), T.All(0.41042500073538296f * Mantissa));
        p = T.Fma(p, m, T.All(-1.6141623680628654f * Mantissa));
        p = T.Fma(p, m, T.All(3.5278642089068812f * Mantissa));
        p = T.Fma(p, m, T.All(-5.076685678471909f * Mantissa));
        return T.Fma(p, m, whole);
    }
}
