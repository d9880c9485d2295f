namespace SisrPhase.Equations;

/// <summary>XPPAUT's functions, as terms.</summary>
internal static class BuiltIns
{
    public static IReadOnlyDictionary<string, BuiltIn> Functions { get; } =
        new Dictionary<string, BuiltIn>
        {
            ["abs"] = Of(Operation.Abs),
            ["sqrt"] = Of(Operation.Sqrt),
            ["exp"] = Of(Operation.Exp),
            ["ln"] = Of(Operation.Log),
            ["log"] = Of(Operation.Log),
            ["log10"] = new(1, x => x[0].Apply(Operation.Log) / Math.Log(10)),
            ["sin"] = Of(Operation.Sin),
            ["cos"] = Of(Operation.Cos),
            ["tan"] = new(1, x => x[0].Apply(Operation.Sin) / x[0].Apply(Operation.Cos)),
            ["asin"] = Of(Operation.Asin),
            ["acos"] = Of(Operation.Acos),
            ["atan"] = new(1, x => Term.Of(Operation.Atan2, x[0], 1)),
            ["atan2"] = Of(Operation.Atan2, 2),
            ["sinh"] = Of(Operation.Sinh),
            ["cosh"] = Of(Operation.Cosh),
            ["tanh"] = Of(Operation.Tanh),
            ["erf"] = Of(Operation.Erf),
            ["erfc"] = Of(Operation.Erfc),
            ["lgamma"] = Of(Operation.LogGamma),
            ["besselj"] = Of(Operation.BesselJ, 2),
            ["bessely"] = Of(Operation.BesselY, 2),
            ["besseli"] = Of(Operation.BesselI, 2),
            ["min"] = Of(Operation.Min, 2),
            ["max"] = Of(Operation.Max, 2),
            ["flr"] = Of(Operation.Floor),
            ["ceil"] = new(1, x => -(-x[0]).Apply(Operation.Floor)),
            ["mod"] = new(2, x => Remainder(x[0], x[1])),
            ["heav"] = new(1, x => Term.AtMost(0, x[0])),
            ["sign"] = new(1, x => Term.Sign(x[0])),
            ["not"] = new(1, x => Term.Not(x[0])),
        };

    private static BuiltIn Of(Operation operation, int arity = 1) => new(arity, x => Term.Of(operation, x));

    // C's remainder, and then one divisor more if that is negative.
    private static Term Remainder(Term dividend, Term divisor)
    {
        Term quotient = dividend / divisor;
        Term whole = Term.Sign(quotient) * quotient.Apply(Operation.Abs).Apply(Operation.Floor);
        Term rest = dividend - (whole * divisor);
        return rest + (Term.Less(rest, 0) * divisor);
    }
}

internal sealed record BuiltIn(int Arity, Func<Term[], Term> Apply);
