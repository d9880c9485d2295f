namespace SisrPhase.Model;

/// <summary>A measured value.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Its standard error, or null where the sample is too small to give one.</param>
public readonly record struct Estimate(double Value, double? StandardError)
{
    /// <summary>The sum of independent estimates.</summary>
    internal static Estimate Sum(IEnumerable<Estimate> terms) =>
        terms.Aggregate(new Estimate(0, 0), (sum, term) => sum.Minus(term.Times(-1)));

    /// <summary>The difference of two independent estimates.</summary>
    internal Estimate Minus(Estimate other) =>
        new(Value - other.Value, StandardError is { } mine && other.StandardError is { } theirs ? double.Hypot(mine, theirs) : null);

    /// <summary>The same value, with one more independent error.</summary>
    internal Estimate Widened(double error) => Minus(new Estimate(0, error));

    internal Estimate Times(double factor) => new(Value * factor, StandardError * Math.Abs(factor));
}
