using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>One step of one vector of neurons, in the variables of <see cref="NeuronKernel{T}"/>.</summary>
internal interface INeuronStep
{
    /// <param name="v">x + b.</param>
    /// <param name="s">What y has gained in this tick, times −h.</param>
    /// <param name="gain">−h dt.</param>
    /// <param name="normal">Where its deviates are.</param>
    /// <param name="factors">Where its first row of <see cref="Factor"/>s is.</param>
    static abstract void Take<T>(ref T v, ref T s, T gain, ref float normal, ref float factors)
        where T : struct, ILanes<T>;

    /// <summary>κ of a drift κ (x³ − x) that is added during a tick, to undo the scheme's bias in a well.</summary>
    static abstract T Correction<T>(T x, T sigma, float h)
        where T : struct, ILanes<T>;
}

/// <summary>The rows of a step's numbers: √(D h), and the cubic in v.</summary>
/// <remarks>
/// They are read where they are used. Sixteen registers cannot hold them beside four vectors of state.
/// </remarks>
internal static class Factor
{
    public const int Sigma = 0;
    public const int Constant = 1;
    public const int Linear = 2;
    public const int Square = 3;
    public const int Cube = 4;
    public const int Rows = 5;

    /// <summary>The noise and the cubic's constant term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Push<T>(ref float normal, ref float factors)
        where T : struct, ILanes<T> =>
        T.Fma(T.Load(ref normal), Read<T>(ref factors, Sigma), Read<T>(ref factors, Constant));

    /// <summary>The cubic's other terms, plus the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Cubic<T>(T v, T rest, ref float factors)
        where T : struct, ILanes<T>
    {
        T sum = T.Fma(v, Read<T>(ref factors, Cube), Read<T>(ref factors, Square));
        return T.Fma(T.Fma(sum, v, Read<T>(ref factors, Linear)), v, rest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read<T>(ref float factors, int row)
        where T : struct, ILanes<T> => T.Load(ref Unsafe.Add(ref factors, row * LaneRows.Width));
}
