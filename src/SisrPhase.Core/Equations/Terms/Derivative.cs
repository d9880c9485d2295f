namespace SisrPhase.Equations;

/// <summary>Symbolic derivatives. At a corner the derivative is one-sided, and that of a step function is 0.</summary>
internal static class Derivative
{
    /// <summary>The derivative of each term with respect to one variable.</summary>
    public static Term[] By(this IReadOnlyList<Term> terms, int variable) =>
        terms.Fold<Term>(
            (term, slopes) =>
            {
                if (term.Operation == Operation.Variable)
                {
                    return term.Index == variable ? 1 : 0;
                }

                return slopes.All(slope => slope.IsZero) ? 0 : ByChainRule(term, slopes);
            }
        );

    private static Term ByChainRule(Term term, Term[] slopes)
    {
        (Term a, Term b) = (term.Operands[0], term.Operands[^1]);
        (Term da, Term db) = (slopes[0], slopes[^1]);
        Term OfOrder(int shift) => Term.Of(term.Operation, a + shift, b);

        return term.Operation switch
        {
            Operation.Add => da + db,
            Operation.Subtract => da - db,
            Operation.Multiply => (da * b) + (a * db),
            Operation.Divide => (da - (term * db)) / b,
            Operation.Power => (da * b * Term.Power(a, b - 1)) + (db * term * a.Apply(Operation.Log)),
            Operation.Min => Term.Choose(Term.Less(a, b), da, db),
            Operation.Max => Term.Choose(Term.Less(a, b), db, da),
            Operation.Choose => Term.Choose(a, slopes[1], slopes[2]),
            Operation.Less or Operation.AtMost or Operation.Same => 0,
            Operation.Atan2 => ((b * da) - (a * db)) / ((a * a) + (b * b)),
            Operation.BesselJ or Operation.BesselY => db * (OfOrder(-1) - OfOrder(1)) / 2,
            Operation.BesselI => db * (OfOrder(-1) + OfOrder(1)) / 2,
            _ => da * OfFunction(term, a),
        };
    }

    private static Term OfFunction(Term term, Term x)
    {
        Term Gaussian() => 2 / Math.Sqrt(Math.PI) * (-x * x).Apply(Operation.Exp);

        return term.Operation switch
        {
            Operation.Negate => -1,
            Operation.Abs => Term.Choose(Term.Less(x, 0), -1, 1),
            Operation.Sqrt => Term.Choose(term, 0.5 / term, 0),
            Operation.Floor => 0,
            Operation.Exp => term,
            Operation.Log => 1 / x,
            Operation.Sin => x.Apply(Operation.Cos),
            Operation.Cos => -x.Apply(Operation.Sin),
            Operation.Sinh => x.Apply(Operation.Cosh),
            Operation.Cosh => x.Apply(Operation.Sinh),
            Operation.Tanh => 1 - (term * term),
            Operation.Asin => 1 / (1 - (x * x)).Apply(Operation.Sqrt),
            Operation.Acos => -1 / (1 - (x * x)).Apply(Operation.Sqrt),
            Operation.Erf => Gaussian(),
            Operation.Erfc => -Gaussian(),
            Operation.LogGamma => x.Apply(Operation.Digamma),
            _ => throw new ArgumentOutOfRangeException(nameof(term)),
        };
    }
}
