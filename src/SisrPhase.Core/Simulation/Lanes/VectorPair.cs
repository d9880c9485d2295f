using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>Two vectors used as one. A core overlaps their instructions, which hides the latency of each.</summary>
internal readonly struct VectorPair<T> : ILanes<VectorPair<T>>
    where T : struct, ILanes<T>
{
    private readonly T a;
    private readonly T b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private VectorPair(T first, T second)
    {
        a = first;
        b = second;
    }

    public static int Count => 2 * T.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> operator +(VectorPair<T> left, VectorPair<T> right) =>
        new(left.a + right.a, left.b + right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> operator -(VectorPair<T> left, VectorPair<T> right) =>
        new(left.a - right.a, left.b - right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> operator *(VectorPair<T> left, VectorPair<T> right) =>
        new(left.a * right.a, left.b * right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> operator &(VectorPair<T> left, VectorPair<T> right) =>
        new(left.a & right.a, left.b & right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> operator |(VectorPair<T> left, VectorPair<T> right) =>
        new(left.a | right.a, left.b | right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> operator <<(VectorPair<T> value, int count) => new(value.a << count, value.b << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> operator >>(VectorPair<T> value, int count) => new(value.a >> count, value.b >> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> All(float value) => new(T.All(value), T.All(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> AllBits(uint bits) => new(T.AllBits(bits), T.AllBits(bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> Load(ref float source) =>
        new(T.Load(ref source), T.Load(ref Unsafe.Add(ref source, T.Count)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> Fma(VectorPair<T> left, VectorPair<T> right, VectorPair<T> addend) =>
        new(T.Fma(left.a, right.a, addend.a), T.Fma(left.b, right.b, addend.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> Sqrt(VectorPair<T> value) => new(T.Sqrt(value.a), T.Sqrt(value.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> Max(VectorPair<T> left, VectorPair<T> right) =>
        new(T.Max(left.a, right.a), T.Max(left.b, right.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> Clamp(VectorPair<T> value, VectorPair<T> low, VectorPair<T> high) =>
        new(T.Clamp(value.a, low.a, high.a), T.Clamp(value.b, low.b, high.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> IntegerToFloat(VectorPair<T> value) =>
        new(T.IntegerToFloat(value.a), T.IntegerToFloat(value.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> IntegerSubtract(VectorPair<T> left, VectorPair<T> right) =>
        new(T.IntegerSubtract(left.a, right.a), T.IntegerSubtract(left.b, right.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> IntegerMultiply(VectorPair<T> left, VectorPair<T> right) =>
        new(T.IntegerMultiply(left.a, right.a), T.IntegerMultiply(left.b, right.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorPair<T> RotateLeft(VectorPair<T> value, [ConstantExpected] byte count) =>
        new(T.RotateLeft(value.a, count), T.RotateLeft(value.b, count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyGreater(VectorPair<T> left, VectorPair<T> right) =>
        T.AnyGreater(left.a, right.a) || T.AnyGreater(left.b, right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref float target)
    {
        a.Store(ref target);
        b.Store(ref Unsafe.Add(ref target, T.Count));
    }
}
