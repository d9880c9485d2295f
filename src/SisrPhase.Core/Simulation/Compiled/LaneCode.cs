namespace SisrPhase.Simulation;

/// <summary>An instruction on a whole vector. All are exactly rounded, so no result depends on the width.</summary>
internal enum LaneOp
{
    Constant,

    /// <summary>A row of the state before the step.</summary>
    State,

    /// <summary>A row that stays the same from step to step.</summary>
    Held,
    Deviate,

    /// <summary>The number of steps that were taken before this one.</summary>
    StepNumber,
    Add,
    Subtract,
    Multiply,
    Divide,
    Fma,
    Negate,
    Abs,
    Sqrt,
    Floor,

    /// <summary>It is the second operand if either is NaN, as is <see cref="Max"/>.</summary>
    Min,
    Max,

    /// <summary>A comparison gives a mask, with all bits set where it holds.</summary>
    Less,
    AtMost,
    Same,
    Select,
    And,
    Or,
    Xor,
    Not,
    ShiftLeft,
    ShiftRight,

    /// <summary>A rare function, taken lane by lane from the runtime.</summary>
    Call,

    /// <summary>Writes a row of the state after the step.</summary>
    Store,

    /// <summary>Writes a held row, for others to read.</summary>
    Send,

    /// <summary>Ends the run after this step if any lane of the mask is set.</summary>
    Alarm,
}

/// <summary>Its operands are earlier instructions, or −1. The number is a row, a shift or a constant's bits.</summary>
internal readonly record struct LaneInstruction(LaneOp Op, int A, int B, int C, long Number)
{
    public bool IsLeaf => Op <= LaneOp.StepNumber;

    public IEnumerable<int> Operands => new[] { A, B, C }.Where(operand => operand >= 0);
}

/// <summary>
/// Builds the instructions for one step of one vector of paths. Identical instructions are stored once.
/// </summary>
internal sealed class LaneCode(bool isSingle)
{
    private readonly List<LaneInstruction> instructions = [];
    private readonly Dictionary<LaneInstruction, int> places = [];
    private readonly List<int> pauses = [];

    public bool IsSingle => isSingle;

    public IReadOnlyList<LaneInstruction> Instructions => instructions;

    /// <summary>The number of times that a step pauses.</summary>
    public int Pauses => pauses.Count;

    /// <summary>Ends a segment of the step. Before the next, others may read and write held rows.</summary>
    public void Pause() => pauses.Add(instructions.Count);

    public int SegmentOf(int place) => pauses.Count(pause => pause <= place);

    public LaneValue Constant(double value) => Add(LaneOp.Constant, BitConverter.DoubleToInt64Bits(value));

    public LaneValue Add(LaneOp op, long number = 0, params ReadOnlySpan<LaneValue> operands)
    {
        Span<int> at = [-1, -1, -1];
        for (int i = 0; i < operands.Length; i++)
        {
            at[i] = operands[i].Place;
        }

        var instruction = new LaneInstruction(op, at[0], at[1], at[2], number);
        if (places.TryAdd(instruction, instructions.Count))
        {
            instructions.Add(instruction);
        }

        return new LaneValue(this, places[instruction]);
    }

    /// <summary>
    /// The instructions that a store or the alarm needs, without the leaves, which are read where used.
    /// </summary>
    public int[] Needed()
    {
        bool[] isNeeded =
        [
            .. instructions.Select(instruction => instruction.Op is LaneOp.Store or LaneOp.Send or LaneOp.Alarm),
        ];
        for (int place = instructions.Count - 1; place >= 0; place--)
        {
            foreach (int operand in isNeeded[place] ? instructions[place].Operands : [])
            {
                isNeeded[operand] = true;
            }
        }

        return [.. Enumerable.Range(0, isNeeded.Length).Where(place => isNeeded[place] && !instructions[place].IsLeaf)];
    }
}

/// <summary>The vector that an instruction gives. Arithmetic on it adds instructions.</summary>
internal readonly record struct LaneValue(LaneCode Code, int Place)
{
    /// <summary>Its two factors, if it is a product.</summary>
    public (LaneValue, LaneValue)? Factors =>
        Code.Instructions[Place] is { Op: LaneOp.Multiply } product
            ? (this with { Place = product.A }, this with { Place = product.B })
            : null;

    public static LaneValue operator +(LaneValue left, LaneValue right) => left.Do(LaneOp.Add, right);

    public static LaneValue operator +(LaneValue left, double right) => left + left.Like(right);

    public static LaneValue operator -(LaneValue left, LaneValue right) => left.Do(LaneOp.Subtract, right);

    public static LaneValue operator *(LaneValue left, LaneValue right) => left.Do(LaneOp.Multiply, right);

    public static LaneValue operator *(double left, LaneValue right) => right.Like(left) * right;

    public static LaneValue operator /(LaneValue left, LaneValue right) => left.Do(LaneOp.Divide, right);

    public static LaneValue operator -(LaneValue operand) => operand.Do(LaneOp.Negate);

    public static LaneValue operator &(LaneValue left, LaneValue right) => left.Do(LaneOp.And, right);

    public static LaneValue operator |(LaneValue left, LaneValue right) => left.Do(LaneOp.Or, right);

    public static LaneValue operator ^(LaneValue left, LaneValue right) => left.Do(LaneOp.Xor, right);

    public static LaneValue operator <<(LaneValue bits, int count) => bits.Code.Add(LaneOp.ShiftLeft, count, bits);

    public static LaneValue operator >>>(LaneValue bits, int count) => bits.Code.Add(LaneOp.ShiftRight, count, bits);

    public LaneValue Like(double value) => Code.Constant(value);

    /// <summary>This times the factor, plus the addend, rounded once.</summary>
    public LaneValue Fma(LaneValue factor, LaneValue addend) => Do(LaneOp.Fma, factor, addend);

    public LaneValue Do(LaneOp op, params ReadOnlySpan<LaneValue> others) => Code.Add(op, 0, [this, .. others]);
}
