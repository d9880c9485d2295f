using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// Turns terms into vector instructions. Each part that depends only on parameters becomes a held row, which is filled
/// once for each path. So one kernel serves all values.
/// </summary>
internal sealed class Lowering(LaneCode code, int firstRow)
{
    private readonly Dictionary<Term, int> rows = [];

    /// <summary>The term whose value each held row holds, in the order of the rows.</summary>
    public Term[] Coefficients => [.. rows.OrderBy(row => row.Value).Select(row => row.Key)];

    /// <summary>The sum, with a product on either side fused into it.</summary>
    public static LaneValue Sum(LaneValue left, LaneValue right) =>
        (left.Factors, right.Factors) switch
        {
            (_, var (one, other)) => one.Fma(other, left),
            (var (one, other), _) => one.Fma(other, right),
            _ => left + right,
        };

    public LaneValue[] Lower(IReadOnlyList<Term> terms, IReadOnlyList<LaneValue> state, LaneValue time)
    {
        LaneValue? Visit(Term term, LaneValue?[] operands) =>
            term.Operation switch
            {
                _ when !term.Varies => null,
                Operation.Variable => state[term.Index],
                Operation.Time => time,
                Operation.Noise => code.Add(LaneOp.Deviate, term.Index),
                _ => Apply(term.Operation, [.. operands.Zip(term.Operands, (known, own) => known ?? Fixed(own))]),
            };

        Term[] tidy = terms.Fold<Term>((term, operands) => WithConstantsMerged(term.With(operands)));
        return [.. tidy.Fold<LaneValue?>(Visit).Zip(tidy, (known, own) => known ?? Fixed(own))];
    }

    public LaneValue Fixed(Term term)
    {
        if (term.Operation == Operation.Constant)
        {
            return code.Constant(term.Value);
        }

        rows.TryAdd(term, firstRow + rows.Count);
        return code.Add(LaneOp.Held, rows[term]);
    }

    // Moves constant factors to the front and merges them. Dividing by or subtracting a constant becomes multiplying or
    // adding.
    private static Term WithConstantsMerged(Term term) =>
        (term.Operation, term.Operands) switch
        {
            _ when !term.Varies => term,
            (Operation.Divide, [var varying, { Varies: false } divisor]) => Scaled(1 / divisor, varying),
            (Operation.Multiply, [var varying, { Varies: false } factor]) => Scaled(factor, varying),
            (Operation.Multiply, [{ Varies: false } factor, var varying]) => Scaled(factor, varying),
            (Operation.Subtract, [var varying, { Varies: false } shift]) => varying + -shift,
            (Operation.Power, [var radix, var exponent]) => ByLogarithm(radix, exponent),
            _ => term,
        };

    private static Term Scaled(Term factor, Term varying) =>
        (varying.Operation, varying.Operands) switch
        {
            (Operation.Multiply, [{ Varies: false } inner, var rest]) => factor * inner * rest,
            (Operation.Negate, [var rest]) => -factor * rest,
            _ => factor * varying,
        };

    // Writes a power as exp(exponent · ln|radix|) with its sign. A negative radix gives NaN unless the exponent is
    // whole.
    private static Term ByLogarithm(Term radix, Term exponent)
    {
        Term size = (exponent * radix.Apply(Operation.Abs).Apply(Operation.Log)).Apply(Operation.Exp);
        Term parity = exponent - (2 * (0.5 * exponent).Apply(Operation.Floor));
        Term sign = Term.Choose(parity, Term.Choose(parity - 1, double.NaN, -1), 1);
        return Term.Choose(exponent, size * Term.Choose(Term.Less(radix, 0), sign, 1), 1);
    }

    private static LaneValue Difference(LaneValue left, LaneValue right) =>
        (left.Factors, right.Factors) switch
        {
            (_, var (one, other)) => (-one).Fma(other, left),
            (var (one, other), _) => one.Fma(other, -right),
            _ => left - right,
        };

    private LaneValue Apply(Operation operation, LaneValue[] operands)
    {
        (LaneValue a, LaneValue b) = (operands[0], operands[^1]);
        LaneValue Truth(LaneOp comparison) => a.Do(comparison, b) & code.Constant(1);

        return operation switch
        {
            Operation.Add => Sum(a, b),
            Operation.Subtract => Difference(a, b),
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Negate => -a,
            Operation.Abs => a.Do(LaneOp.Abs),
            Operation.Sqrt => a.Do(LaneOp.Sqrt),
            Operation.Floor => a.Do(LaneOp.Floor),
            Operation.Min => a.Do(LaneOp.Min, b),
            Operation.Max => a.Do(LaneOp.Max, b),
            Operation.Less => Truth(LaneOp.Less),
            Operation.AtMost => Truth(LaneOp.AtMost),
            Operation.Same => Truth(LaneOp.Same),
            Operation.Choose => a.Do(LaneOp.Same, code.Constant(0)).Do(LaneOp.Select, operands[2], operands[1]),
            Operation.Exp => LaneFunctions.Exp(a),
            Operation.Log => LaneFunctions.Log(a),
            Operation.Sin => LaneFunctions.Sin(a),
            Operation.Cos => LaneFunctions.Cos(a),
            Operation.Sinh => LaneFunctions.Sinh(a),
            Operation.Cosh => LaneFunctions.Cosh(a),
            Operation.Tanh => LaneFunctions.Tanh(a),
            _ => code.Add(LaneOp.Call, (long)operation, a, b),
        };
    }
}
