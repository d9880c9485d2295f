using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SisrPhase.Simulation;

/// <summary>Rows of one float per oscillator of a block, aligned so that no vector straddles a cache line.</summary>
internal readonly struct LaneRows
{
    /// <summary>Oscillators in a block: four 512-bit vectors, enough to hide the latency of a step.</summary>
    public const int Width = 64;

    private const int LineBytes = 64;

    private readonly float[] store;
    private readonly int start;

    public LaneRows(int rows)
    {
        store = GC.AllocateArray<float>((rows * Width) + (LineBytes / sizeof(float)), pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(store, 0) & (LineBytes - 1)) / sizeof(float);
        Address = Marshal.UnsafeAddrOfPinnedArrayElement(store, start);
    }

    /// <summary>Where the first row begins. The rows never move.</summary>
    public nint Address { get; }

    /// <summary>The first row.</summary>
    public Span<float> Span => Row(0);

    public Span<float> Row(int row) => Rows(row, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Rows(int first, int count) => store.AsSpan(start + (first * Width), count * Width);

    /// <summary>Rounds a whole row of doubles into a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteRow(int row, ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector<double>> wide = MemoryMarshal.Cast<double, Vector<double>>(values[..Width]);
        Span<Vector<float>> narrow = MemoryMarshal.Cast<float, Vector<float>>(Row(row));
        for (int at = 0; at < narrow.Length; at++)
        {
            narrow[at] = Vector.Narrow(wide[2 * at], wide[(2 * at) + 1]);
        }
    }

    /// <summary>Copies a whole row into doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadRow(int row, Span<double> values)
    {
        Span<Vector<double>> wide = MemoryMarshal.Cast<double, Vector<double>>(values[..Width]);
        Span<Vector<float>> narrow = MemoryMarshal.Cast<float, Vector<float>>(Row(row));
        for (int at = 0; at < narrow.Length; at++)
        {
            Vector.Widen(narrow[at], out wide[2 * at], out wide[(2 * at) + 1]);
        }
    }

    /// <summary>Whether all of a row is finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFinite(int row)
    {
        // x − x is 0 in every bit, unless x is not finite.
        Vector<float> bits = Vector<float>.Zero;
        foreach (Vector<float> values in MemoryMarshal.Cast<float, Vector<float>>(Row(row)))
        {
            bits |= values - values;
        }

        return bits == Vector<float>.Zero;
    }

    /// <summary>A lane of the first row.</summary>
    public ref float this[int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref store[start + lane];
    }

    public ref float this[int row, int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref store[start + (row * Width) + lane];
    }
}
