using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>A step's instructions as machine code, for one vector width.</summary>
internal sealed class CompiledStep
{
    // A longer step is cut into several loops. Short ones keep their values in registers, and the processor can overlap
    // their turns.
    private const int LongestLoop = 32;

    private readonly StepLoop[] loops;
    private readonly int elementBytes;

    /// <param name="code">What one step does.</param>
    /// <param name="is512">Whether to use 512-bit vectors, or the runtime's default.</param>
    /// <param name="heldRows">The number of held rows that the code reads. The loops' scratch rows follow.</param>
    /// <param name="deviates">The number of normal deviates that one step uses.</param>
    public CompiledStep(LaneCode code, bool is512, int heldRows, int deviates)
    {
        var api = new VectorApi(is512, code.IsSingle);
        int[][] parts = [.. code.Needed().Chunk(LongestLoop)];
        IEnumerable<int> carried =
            from part in parts
            from place in part
            from operand in code.Instructions[place].Operands
            where operand < part[0] && !code.Instructions[operand].IsLeaf
            select operand;

        AlarmRow = heldRows;
        int firstCarried = heldRows + 3;
        var carriedRows = carried.Distinct().Index().ToDictionary(one => one.Item, one => firstCarried + one.Index);
        var rows = new LoopRows(AlarmRow, Call: heldRows + 1, carriedRows);
        loops = [.. parts.Select(part => new LoopEmitter(code, api, rows).Emit(part, deviates))];
        HeldRows = firstCarried + carriedRows.Count;
        Size = parts.Sum(part => part.Length);
        elementBytes = api.ElementBytes;
        Lanes = api.Bytes / elementBytes;
    }

    /// <summary>The held row that is not 0 in the lanes that raised the alarm.</summary>
    public int AlarmRow { get; }

    public int HeldRows { get; }

    /// <summary>The number of instructions.</summary>
    public int Size { get; }

    /// <summary>The number of lanes in one vector.</summary>
    public int Lanes { get; }

    /// <summary>
    /// Takes from 1 to the given number of steps, and stops early on an alarm. The lanes must fill whole vectors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Steps, bool IsAlarmed) Run(StepRows rows, nint deviates, long stepNumber, int steps, int lanes)
    {
        int most = loops.Length == 1 ? steps : 1;
        int taken = 0;
        foreach (StepLoop loop in loops)
        {
            // The alarm is the last instruction, and so in the last loop.
            taken = loop(
                rows.State.Address,
                rows.Before.Address,
                rows.Held.Address,
                deviates,
                stepNumber,
                most,
                lanes * elementBytes
            );
        }

        rows.SwapIfOdd(Math.Abs(taken));
        return (Math.Abs(taken), taken < 0);
    }
}
