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

    public Span<float> Row(int row) => store.AsSpan(start + (row * Width), Width);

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
