using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SisrPhase.Simulation;

/// <summary>The memory of a compiled step: the newest state, the one before it, and what is held.</summary>
internal sealed class StepRows(int stateRows, int heldRows, bool isSingle)
{
    public NumberRows State { get; private set; } = new(stateRows, isSingle);

    public NumberRows Before { get; private set; } = new(stateRows, isSingle);

    public NumberRows Held { get; } = new(heldRows, isSingle);

    /// <summary>
    /// Each step overwrites the older state, so the two buffers swap roles after an odd number of steps.
    /// </summary>
    public void SwapIfOdd(int steps)
    {
        if (int.IsOddInteger(steps))
        {
            (State, Before) = (Before, State);
        }
    }
}

/// <summary>Rows of one number for each path of a block, in either precision, at an address that stays.</summary>
internal sealed class NumberRows(int rows, bool isSingle)
{
    private readonly LaneRows store = new(isSingle ? rows : 2 * rows);

    public nint Address => store.Address;

    public bool IsSingle => isSingle;

    public double this[int row, int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => isSingle ? store[row, lane] : Unsafe.As<float, double>(ref store[2 * row, 2 * lane]);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            if (isSingle)
            {
                store[row, lane] = (float)value;
            }
            else
            {
                Unsafe.As<float, double>(ref store[2 * row, 2 * lane]) = value;
            }
        }
    }

    /// <summary>The rows, if they are in single precision.</summary>
    public LaneRows Floats => store;

    /// <summary>Some of the rows, if they are in double precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Doubles(int first, int count) =>
        MemoryMarshal.Cast<float, double>(store.Rows(2 * first, 2 * count));

    /// <summary>One lane of the first rows.</summary>
    public double[] Read(int lane, int count)
    {
        double[] values = new double[count];
        for (int row = 0; row < count; row++)
        {
            values[row] = this[row, lane];
        }

        return values;
    }

    public void Write(int lane, double[] values, int firstRow = 0)
    {
        for (int i = 0; i < values.Length; i++)
        {
            this[firstRow + i, lane] = values[i];
        }
    }
}
