namespace SisrPhase.Equations;

/// <summary>
/// Gates are full of e^(a v + b) with like slopes. Where one slope is a whole multiple n of another, that exponential
/// is a constant times the other's nth power, which costs a fraction of its own series.
/// </summary>
internal static class SharedExponentials
{
    private const int HighestPower = 8;
    private const double Rounding = 1e-14;

    // A larger constant factor, as its logarithm, could take a power out of the range of single precision.
    private const double LargestShift = 25;

    /// <summary>The same terms, with as few exponentials as that leaves.</summary>
    public static Term[] In(Term[] terms)
    {
        List<Term> parts = terms.Parts();
        Dictionary<Term, Line> lines = [];
        foreach (Term part in parts)
        {
            if (LineOf(part, lines) is { } line)
            {
                lines[part] = line;
            }
        }

        // In v/(1 − e^(−v)) the two zeros must coincide to the last bit, so such an exponential stays as it is.
        HashSet<Term> subtracted = [.. parts.Where(Subtracts).SelectMany(part => part.Operands)];
        IEnumerable<Term> exponentials = parts.Where(part =>
            part.Operation == Operation.Exp && lines.GetValueOrDefault(part.Operands[0]) is { Variable: >= 0 }
        );
        List<Term> kept = [];
        Dictionary<Term, Term> replaced = [];
        foreach (
            Term own in exponentials
                .OrderBy(one => !subtracted.Contains(one))
                .ThenBy(one => Math.Abs(lines[one.Operands[0]].Slope))
        )
        {
            Term? power = subtracted.Contains(own)
                ? null
                : kept.Select(other => AsPower(lines[own.Operands[0]], other, lines[other.Operands[0]]))
                    .LastOrDefault(one => one is not null);
            if (power is null)
            {
                kept.Add(own);
            }
            else
            {
                replaced[own] = power;
            }
        }

        return terms.Fold<Term>((term, operands) => replaced.GetValueOrDefault(term) ?? term.With(operands));
    }

    private static bool Subtracts(Term part) =>
        part.Operation is Operation.Subtract or Operation.Negate
        || (
            part.Operation == Operation.Add
            && part.Operands.Any(one => one is { Operation: Operation.Constant, Value: < 0 })
        );

    private static Term? AsPower(Line own, Term other, Line ofOther)
    {
        double power = Math.Round(own.Slope / ofOther.Slope);
        double shift = own.Offset - (power * ofOther.Offset);
        bool fits =
            own.Variable == ofOther.Variable
            && power is >= 1 and <= HighestPower
            && Math.Abs(own.Slope - (power * ofOther.Slope)) <= Rounding * Math.Abs(own.Slope)
            && Math.Abs(shift) < LargestShift;
        return fits ? Math.Exp(shift) * Term.Power(other, power) : null;
    }

    private static Line? LineOf(Term part, Dictionary<Term, Line> known) =>
        (part.Operation, part.Operands.Select(known.GetValueOrDefault).ToArray()) switch
        {
            (Operation.Constant, _) => new Line(-1, 0, part.Value),
            (Operation.Variable, _) => new Line(part.Index, 1, 0),
            (Operation.Negate, [{ } line]) => line.Times(-1),
            (Operation.Add, [{ } left, { } right]) => left.Plus(right),
            (Operation.Subtract, [{ } left, { } right]) => left.Plus(right.Times(-1)),
            (Operation.Multiply, [{ Variable: < 0 } factor, { } line]) => line.Times(factor.Offset),
            (Operation.Multiply, [{ } line, { Variable: < 0 } factor]) => line.Times(factor.Offset),
            (Operation.Divide, [{ } line, { Variable: < 0 } divisor]) => line.Times(1 / divisor.Offset),
            _ => null,
        };

    /// <summary>Slope times a variable, plus an offset. A number has the variable −1.</summary>
    private sealed record Line(int Variable, double Slope, double Offset)
    {
        public Line Times(double factor) => new(Variable, factor * Slope, factor * Offset);

        public Line? Plus(Line other) =>
            Math.Min(Variable, other.Variable) < 0 || Variable == other.Variable
                ? new(Math.Max(Variable, other.Variable), Slope + other.Slope, Offset + other.Offset)
                : null;
    }
}
