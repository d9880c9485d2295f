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

    /// <summary>Copies the first lanes of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadRow(int row, Span<double> values)
    {
        if (!isSingle)
        {
            Doubles(row, values.Length).CopyTo(values);
            return;
        }

        for (int lane = 0; lane < values.Length; lane++)
        {
            values[lane] = store[row, lane];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteRow(int row, ReadOnlySpan<double> values)
    {
        if (!isSingle)
        {
            values.CopyTo(Doubles(row, values.Length));
            return;
        }

        for (int lane = 0; lane < values.Length; lane++)
        {
            store[row, lane] = (float)values[lane];
        }
    }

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

    private Span<double> Doubles(int row, int lanes) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<float, double>(ref store[2 * row, 0]), lanes);
}
