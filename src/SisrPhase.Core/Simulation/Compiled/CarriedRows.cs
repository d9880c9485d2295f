namespace SisrPhase.Simulation;

/// <summary>A row of a block's held ones, or of the scratch rows that all blocks on a thread share.</summary>
internal readonly record struct CarriedRow(int Row, bool IsScratch);

/// <summary>
/// Finds a row for each result that a later loop of the same step needs. A scratch row is used again as soon as it is
/// free, so that few are needed, and they stay in the first-level cache.
/// </summary>
internal sealed class CarriedRows
{
    /// <summary>If a function is evaluated lane by lane, the first two scratch rows pass its operands.</summary>
    public const int CallRow = 0;

    private readonly Dictionary<int, CarriedRow> rows = [];

    /// <param name="code">What one step does.</param>
    /// <param name="loops">The instructions of each loop.</param>
    /// <param name="firstHeld">From this held row on, results wait while the step pauses.</param>
    public CarriedRows(LaneCode code, int[][] loops, int firstHeld)
    {
        Dictionary<int, int> lastLoop = [];
        foreach ((int loop, int[] places) in loops.Index())
        {
            IEnumerable<int> operands = places.SelectMany(place => code.Instructions[place].Operands);
            foreach (int operand in operands.Where(one => one < places[0] && !code.Instructions[one].IsLeaf))
            {
                lastLoop[operand] = loop;
            }
        }

        HeldRows = firstHeld;
        ScratchRows = code.Instructions.Any(instruction => instruction.Op == LaneOp.Call) ? CallRow + 2 : 0;
        ILookup<int, int> endingIn = lastLoop.ToLookup(one => one.Value, one => one.Key);
        var free = new Stack<int>();
        foreach ((int loop, int[] places) in loops.Index())
        {
            foreach (int place in places.Where(lastLoop.ContainsKey))
            {
                bool isScratch = code.SegmentOf(place) == code.SegmentOf(loops[lastLoop[place]][0]);
                int row =
                    !isScratch ? HeldRows++
                    : free.Count > 0 ? free.Pop()
                    : ScratchRows++;
                rows[place] = new CarriedRow(row, isScratch);
            }

            foreach (int place in endingIn[loop].Where(place => rows[place].IsScratch))
            {
                free.Push(rows[place].Row);
            }
        }
    }

    public int HeldRows { get; }

    public int ScratchRows { get; }

    public CarriedRow? Of(int place) => rows.TryGetValue(place, out CarriedRow row) ? row : null;
}
