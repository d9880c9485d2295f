using SisrPhase.Model;

namespace SisrPhase.FokkerPlanck;

/// <summary>What one result's values on three or more grids show of its error on the finest.</summary>
internal sealed class Convergence
{
    // From one grid to the next, an error falls by these factors at first order and at sixth, the scheme's best.
    private const double FirstOrder = 1.5;
    private const double SixthOrder = 11.4;

    // Changes that do not shrink are ripples about the limit. They count as if they fell by this factor.
    private const double SlowestFall = 1.3;

    // The changes still to come are summed as a geometric series, and multiplied by this.
    private const double Safety = 1.5;

    /// <param name="values">From the coarsest grid to the finest. NaN where a grid has none.</param>
    /// <param name="tolerance">That of the result.</param>
    /// <param name="otherError">A bound on an error that all the grids share.</param>
    public Convergence(IReadOnlyList<double> values, Tolerance tolerance, double otherError = 0)
    {
        double Change(int back) => Math.Abs(values[^back] - values[^(back + 1)]);
        static double Fall(double from, double to) =>
            Math.Clamp(double.MaxNumber(from / to, 0), SlowestFall, SixthOrder);

        // Two grids may agree by chance. So the last change is no less than the one before leads one to expect, at the
        // order that was seen until then, or at first order where none was.
        bool hasOrder = values.Count > 3 && double.IsFinite(Change(3));
        double earlierFall = hasOrder ? Fall(Change(3), Change(2)) : FirstOrder;
        double expected = Math.Max(Change(1), Change(2) / earlierFall);
        double fall = Math.Min(earlierFall, Fall(Change(2), Change(1)));

        Value = values[^1];
        Error = otherError + (expected * Math.Max(1, Safety / (fall - 1)));
        double least = Change(1) / (SixthOrder - 1);
        var interval = new Estimate((Error + least) / 2, (Error - least) / 2 / Check.Errors());
        Check = new Check(interval, tolerance.ForOneCause(new Estimate(Value, null)));
    }

    public double Value { get; }

    /// <summary>A bound on its error.</summary>
    public double Error { get; }

    /// <summary>It fails only if even the scheme's best order would leave too large an error.</summary>
    public Check Check { get; }

    /// <summary>Whether its error is below this share of what the check allows.</summary>
    public bool Meets(double share) => Error < share * Check.Allowed;

    /// <summary>Its error, as a share of it.</summary>
    public override string ToString() =>
        Error < Value ? FormattableString.Invariant($"{Error / Value:0.##%}") : "more than its size";
}
