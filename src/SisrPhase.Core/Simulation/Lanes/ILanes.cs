using System.Diagnostics.CodeAnalysis;

namespace SisrPhase.Simulation;

/// <summary>A row of floats that one instruction acts on. Kernels are written once, against this.</summary>
/// <remarks>
/// Every operation here is exactly rounded, so a lane's result does not depend on the vector width.
/// The bit operations read a lane as a 32-bit integer.
/// </remarks>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T operator |(T left, T right);

    static abstract T operator <<(T value, int count);

    /// <summary>A shift that keeps the sign.</summary>
    static abstract T operator >>(T value, int count);

    static abstract T All(float value);

    static abstract T AllBits(uint bits);

    /// <summary>Reads Count floats, unchecked.</summary>
    static abstract T Load(ref float source);

    /// <summary>left · right + addend, rounded once.</summary>
    static abstract T Fma(T left, T right, T addend);

    static abstract T Sqrt(T value);

    static abstract T Max(T left, T right);

    static abstract T Clamp(T value, T low, T high);

    static abstract T IntegerToFloat(T value);

    static abstract T IntegerSubtract(T left, T right);

    static abstract T IntegerMultiply(T left, T right);

    static abstract T RotateLeft(T value, [ConstantExpected] byte count);

    static abstract bool AnyGreater(T left, T right);

    /// <summary>Writes Count floats, unchecked.</summary>
    void Store(ref float target);
}
