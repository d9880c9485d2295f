using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>Two vectors used as one. A core overlaps their instructions, which hides the latency of each.</summary>
internal readonly struct Twice<T> : ILanes<Twice<T>>
    where T : struct, ILanes<T>
{
    private readonly T a;
    private readonly T b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Twice(T first, T second)
    {
        a = first;
        b = second;
    }

    public static int Count => 2 * T.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator +(Twice<T> left, Twice<T> right) => new(left.a + right.a, left.b + right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator -(Twice<T> left, Twice<T> right) => new(left.a - right.a, left.b - right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator *(Twice<T> left, Twice<T> right) => new(left.a * right.a, left.b * right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator &(Twice<T> left, Twice<T> right) => new(left.a & right.a, left.b & right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator |(Twice<T> left, Twice<T> right) => new(left.a | right.a, left.b | right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator <<(Twice<T> value, int count) => new(value.a << count, value.b << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator >>(Twice<T> value, int count) => new(value.a >> count, value.b >> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> All(float value) => new(T.All(value), T.All(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> AllBits(uint bits) => new(T.AllBits(bits), T.AllBits(bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> Load(ref float source) =>
        new(T.Load(ref source), T.Load(ref Unsafe.Add(ref source, T.Count)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> Fma(Twice<T> left, Twice<T> right, Twice<T> addend) =>
        new(T.Fma(left.a, right.a, addend.a), T.Fma(left.b, right.b, addend.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> Sqrt(Twice<T> value) => new(T.Sqrt(value.a), T.Sqrt(value.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> Max(Twice<T> left, Twice<T> right) => new(T.Max(left.a, right.a), T.Max(left.b, right.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> Clamp(Twice<T> value, Twice<T> low, Twice<T> high) =>
        new(T.Clamp(value.a, low.a, high.a), T.Clamp(value.b, low.b, high.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> IntegerToFloat(Twice<T> value) => new(T.IntegerToFloat(value.a), T.IntegerToFloat(value.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> IntegerSubtract(Twice<T> left, Twice<T> right) =>
        new(T.IntegerSubtract(left.a, right.a), T.IntegerSubtract(left.b, right.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> IntegerMultiply(Twice<T> left, Twice<T> right) =>
        new(T.IntegerMultiply(left.a, right.a), T.IntegerMultiply(left.b, right.b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> RotateLeft(Twice<T> value, [ConstantExpected] byte count) =>
        new(T.RotateLeft(value.a, count), T.RotateLeft(value.b, count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyGreater(Twice<T> left, Twice<T> right) =>
        T.AnyGreater(left.a, right.a) || T.AnyGreater(left.b, right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref float target)
    {
        a.Store(ref target);
        b.Store(ref Unsafe.Add(ref target, T.Count));
    }
}
