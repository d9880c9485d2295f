namespace SisrPhase.Equations;

/// <summary>What a term's value changes with.</summary>
[Flags]
internal enum Dependence
{
    None = 0,
    State = 1,
    Time = 2,
    Noise = 4,
}

/// <summary>A formula. Terms share their subexpressions, and simplify 2·3, x + 0 and 0·x as they are built.</summary>
internal sealed class Term
{
    // Higher whole powers go through the logarithm.
    private const int HighestProduct = 64;

    private Term(Operation operation, Term[] operands, double value, Dependence dependence)
    {
        Operation = operation;
        Operands = operands;
        Value = value;
        Dependence = operands.Aggregate(dependence, (all, operand) => all | operand.Dependence);
    }

    public static Term Time { get; } = new(Operation.Time, [], 0, Dependence.Time);

    public Operation Operation { get; }

    public Term[] Operands { get; }

    /// <summary>A constant's value, or which parameter, variable or noise this is.</summary>
    public double Value { get; }

    public int Index => (int)Value;

    public Dependence Dependence { get; }

    /// <summary>Whether it depends on more than parameters.</summary>
    public bool Varies => Dependence != Dependence.None;

    public bool IsZero => Is(0);

    private bool IsConstant => Operation == Operation.Constant;

    public static implicit operator Term(double value) => new(Operation.Constant, [], value, Dependence.None);

    public static Term operator +(Term left, Term right) => Of(Operation.Add, left, right);

    public static Term operator -(Term left, Term right) => Of(Operation.Subtract, left, right);

    public static Term operator *(Term left, Term right) => Of(Operation.Multiply, left, right);

    public static Term operator /(Term left, Term right) => Of(Operation.Divide, left, right);

    public static Term operator -(Term operand) => Of(Operation.Negate, operand);

    public static Term Parameter(int index) => new(Operation.Parameter, [], index, Dependence.None);

    public static Term Variable(int index) => new(Operation.Variable, [], index, Dependence.State);

    public static Term Noise(int index) => new(Operation.Noise, [], index, Dependence.Noise);

    public static Term Power(Term radix, Term exponent) => Of(Operation.Power, radix, exponent);

    public static Term Less(Term left, Term right) => Of(Operation.Less, left, right);

    public static Term AtMost(Term left, Term right) => Of(Operation.AtMost, left, right);

    public static Term Same(Term left, Term right) => Of(Operation.Same, left, right);

    public static Term Not(Term truth) => Same(truth, 0);

    public static Term Sign(Term term) => Less(0, term) - Less(term, 0);

    public static Term Choose(Term truth, Term ifTrue, Term ifFalse) => Of(Operation.Choose, truth, ifTrue, ifFalse);

    public static Term Of(Operation operation, params Term[] operands)
    {
        if (operands.All(operand => operand.IsConstant))
        {
            double ValueAt(int place) => place < operands.Length ? operands[place].Value : 0;
            return operation.Of(ValueAt(0), ValueAt(1), ValueAt(2));
        }

        return Simplified(operation, operands) ?? new Term(operation, operands, 0, Dependence.None);
    }

    public Term Apply(Operation function) => Of(function, this);

    /// <summary>The same operation on other operands.</summary>
    public Term With(Term[] operands) => operands.SequenceEqual(Operands) ? this : Of(Operation, operands);

    private static Term? Simplified(Operation operation, Term[] operands) =>
        (operation, operands) switch
        {
            (Operation.Add, [{ IsZero: true }, var other]) => other,
            (Operation.Add or Operation.Subtract, [var other, { IsZero: true }]) => other,
            (Operation.Subtract, [{ IsZero: true }, var other]) => -other,
            (Operation.Multiply or Operation.Divide, [{ IsZero: true } zero, _]) => zero,
            (Operation.Multiply, [_, { IsZero: true } zero]) => zero,
            (Operation.Multiply, [var one, var other]) when one.Is(1) => other,
            (Operation.Multiply or Operation.Divide, [var other, var one]) when one.Is(1) => other,
            (Operation.Negate, [{ Operation: Operation.Negate } negated]) => negated.Operands[0],
            (Operation.Power, [var radix, { IsConstant: true } exponent]) => PlainPower(radix, exponent.Value),
            (Operation.Choose, [{ IsConstant: true } truth, var ifTrue, var ifFalse]) => truth.IsZero
                ? ifFalse
                : ifTrue,
            (Operation.Choose, [_, { IsZero: true } zero, { IsZero: true }]) => zero,
            _ => null,
        };

    private static Term? PlainPower(Term radix, double exponent)
    {
        if (exponent == 0.5)
        {
            return radix.Apply(Operation.Sqrt);
        }

        if (!double.IsInteger(exponent) || Math.Abs(exponent) > HighestProduct)
        {
            return null;
        }

        Term product = 1;
        Term square = radix;
        for (int left = (int)Math.Abs(exponent); left > 0; left /= 2)
        {
            if (int.IsOddInteger(left))
            {
                product *= square;
            }

            square *= square;
        }

        return exponent < 0 ? 1 / product : product;
    }

    private bool Is(double value) => IsConstant && Value == value;
}
