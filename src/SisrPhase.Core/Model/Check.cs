using MathNet.Numerics.Distributions;

namespace SisrPhase.Model;

/// <summary>
/// Whether a deviation, such as a bias or a trend, is small. It holds only if its whole confidence interval is allowed,
/// and fails only if none of it is. So a check that could not have seen a fault is undecided, and has not passed.
/// </summary>
/// <param name="Deviation">Null, or without an error, if the data cannot tell.</param>
/// <param name="Allowed">The largest size that does no harm.</param>
/// <param name="Freedom">The degrees of freedom of its standard error.</param>
internal readonly record struct Check(Estimate? Deviation, double Allowed, double Freedom = double.PositiveInfinity)
{
    /// <summary>The share of runs whose interval covers the truth. With many samples that is ±2.58 errors.</summary>
    private const double Confidence = 0.99;

    /// <summary>Of how many such deviations it is the largest. Each then gets its share of the risk.</summary>
    public int Among { get; init; } = 1;

    public bool Holds => Most <= Allowed;

    public bool Fails => Least > Allowed;

    public bool IsUndecided => !Holds && !Fails;

    /// <summary>The largest size of the deviation that the data leave possible.</summary>
    public double Most => Size + Margin;

    /// <summary>The least such size.</summary>
    public double Least => Math.Max(Size - Margin, 0);

    private double Size => Deviation is { Value: var value } && double.IsFinite(value) ? Math.Abs(value) : 0;

    private double Margin =>
        Deviation is { StandardError: { } error, Value: var value } && double.IsFinite(value + error) && Freedom >= 1
            ? Errors(Freedom, Among) * error
            : double.PositiveInfinity;

    /// <summary>Half the confidence interval, in standard errors.</summary>
    public static double Errors(double freedom = double.PositiveInfinity, int among = 1) =>
        StudentT.InvCDF(0, 1, freedom, 1 - ((1 - Confidence) / (2 * among)));
}
