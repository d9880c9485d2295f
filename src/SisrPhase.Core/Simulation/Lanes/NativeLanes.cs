using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>The runtime's default vector: 256 bits with AVX2, and 128 with SSE, on Arm or in software.</summary>
internal readonly struct NativeLanes : ILanes<NativeLanes>
{
    private readonly Vector<float> v;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private NativeLanes(Vector<float> value) => v = value;

    public static int Count => Vector<float>.Count;

    private Vector<int> Bits => v.As<float, int>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator +(NativeLanes left, NativeLanes right) => new(left.v + right.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator -(NativeLanes left, NativeLanes right) => new(left.v - right.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator *(NativeLanes left, NativeLanes right) => new(left.v * right.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator &(NativeLanes left, NativeLanes right) => new(left.v & right.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator |(NativeLanes left, NativeLanes right) => new(left.v | right.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator <<(NativeLanes value, int count) =>
        new(Vector.AsVectorSingle(value.Bits << count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator >>(NativeLanes value, int count) =>
        new(Vector.AsVectorSingle(value.Bits >> count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes All(float value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes AllBits(uint bits) => new(Vector.AsVectorSingle(Vector.Create(bits)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Load(ref float source) => new(Vector.LoadUnsafe(ref source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Fma(NativeLanes left, NativeLanes right, NativeLanes addend) =>
        new(Vector.FusedMultiplyAdd(left.v, right.v, addend.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Sqrt(NativeLanes value) => new(Vector.SquareRoot(value.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Max(NativeLanes left, NativeLanes right) => new(Vector.MaxNative(left.v, right.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Clamp(NativeLanes value, NativeLanes low, NativeLanes high) =>
        new(Vector.ClampNative(value.v, low.v, high.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes IntegerToFloat(NativeLanes value) => new(Vector.ConvertToSingle(value.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes IntegerSubtract(NativeLanes left, NativeLanes right) =>
        new(Vector.AsVectorSingle(left.Bits - right.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes IntegerMultiply(NativeLanes left, NativeLanes right) =>
        new(Vector.AsVectorSingle(left.Bits * right.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes RotateLeft(NativeLanes value, [ConstantExpected] byte count) =>
        new(Vector.AsVectorSingle((value.Bits << count) | (value.Bits >>> (32 - count))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyGreater(NativeLanes left, NativeLanes right) => Vector.GreaterThanAny(left.v, right.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref float target) => v.StoreUnsafe(ref target);
}
