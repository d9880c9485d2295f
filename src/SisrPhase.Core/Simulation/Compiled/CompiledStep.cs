using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>A step's instructions as machine code, for one vector width.</summary>
internal sealed class CompiledStep
{
    // A longer step is cut into several loops. Short ones keep their values in registers, and the processor can overlap
    // their turns.
    private const int LongestLoop = 32;

    [ThreadStatic]
    private static (LaneRows Rows, int Count) scratch;

    // The loops of each segment.
    private readonly StepLoop[][] segments;
    private readonly int scratchRows;
    private readonly int elementBytes;

    /// <param name="code">What one step does.</param>
    /// <param name="is512">Whether to use 512-bit vectors, or the runtime's default.</param>
    /// <param name="heldRows">The number of held rows that the code reads. The loops' own follow.</param>
    /// <param name="deviates">The number of normal deviates that one step uses.</param>
    public CompiledStep(LaneCode code, bool is512, int heldRows, int deviates)
    {
        var api = new VectorApi(is512, code.IsSingle);
        int[][] parts = [.. code.Needed().GroupBy(code.SegmentOf).SelectMany(segment => segment.Chunk(LongestLoop))];
        var carried = new CarriedRows(code, parts, firstHeld: heldRows + 1);
        AlarmRow = heldRows;
        HeldRows = carried.HeldRows;
        scratchRows = carried.ScratchRows;
        StepLoop[] LoopsOf(int segment) =>
            [
                .. from part in parts
                where code.SegmentOf(part[0]) == segment
                select new LoopEmitter(code, api, carried, AlarmRow).Emit(part, deviates),
            ];

        segments = [.. Enumerable.Range(0, code.Pauses + 1).Select(LoopsOf)];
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
    /// Takes from 1 to the given number of steps, and stops early on an alarm. The lanes must fill whole vectors. Of a
    /// step that pauses, it runs the last segment.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Steps, bool IsAlarmed) Run(StepRows rows, nint deviates, long stepNumber, int steps, int lanes)
    {
        int most = segments is [[_]] ? steps : 1;
        int taken = RunSegment(segments.Length - 1, rows, deviates, stepNumber, most, lanes);
        rows.SwapIfOdd(Math.Abs(taken));
        return (Math.Abs(taken), taken < 0);
    }

    /// <summary>Runs the loops up to a pause, and returns what the last of them does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RunSegment(int segment, StepRows rows, nint deviates, long stepNumber, int steps, int lanes)
    {
        (nint state, nint next, nint held) = (rows.State.Address, rows.Before.Address, rows.Held.Address);
        nint spare = scratchRows > 0 ? ScratchOfThread() : 0;
        int taken = 0;
        foreach (StepLoop loop in segments[segment])
        {
            // The alarm is the last instruction, and so in the last loop.
            taken = loop(state, next, held, spare, deviates, stepNumber, steps, lanes * elementBytes);
        }

        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private nint ScratchOfThread()
    {
        if (scratch.Count < scratchRows)
        {
            scratch = (new LaneRows(2 * scratchRows), scratchRows);
        }

        return scratch.Rows.Address;
    }
}
