namespace SisrPhase.Model;

/// <summary>A measured value.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Its standard error, or null where the sample is too small to give one.</param>
public readonly record struct Estimate(double Value, double? StandardError)
{
    /// <summary>The sum of independent estimates.</summary>
    public static Estimate Sum(IEnumerable<Estimate> terms) =>
        terms.Aggregate(new Estimate(0, 0), (sum, term) => sum.Minus(term.Times(-1)));

    /// <summary>The difference of two independent estimates.</summary>
    public Estimate Minus(Estimate other)
    {
        double? error = (StandardError, other.StandardError) is ({ } mine, { } theirs)
            ? double.Hypot(mine, theirs)
            : null;
        return new Estimate(Value - other.Value, error);
    }

    /// <summary>The estimate times an exact number.</summary>
    public Estimate Times(double factor) => new(Value * factor, StandardError * Math.Abs(factor));

    /// <summary>The same value, with one more independent error.</summary>
    internal Estimate Widened(double error) => Minus(new Estimate(0, error));
}
