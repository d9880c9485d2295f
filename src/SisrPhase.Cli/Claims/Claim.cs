using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Claims;

/// <summary>How our value should stand to the paper's.</summary>
internal enum Relation
{
    Near,
    Below,
    Above,
}

/// <summary>A recorded way in which a claim does not hold. It excuses a gap of at most UpTo.</summary>
internal sealed record Discrepancy(double UpTo, string Evidence);

/// <summary>
/// A statement of the paper as a comparison. The paper's side is a number, or the prediction that it says is met.
/// </summary>
internal sealed record Claim(
    string Id,
    string Statement,
    Formula Ours,
    Relation Relation,
    Formula Paper,
    double Tolerance,
    string Reason
)
{
    /// <summary>
    /// The statistical allowance, in standard errors. One normal estimate in 16,000 falls outside it.
    /// </summary>
    public const double Errors = 4;

    /// <summary>The widest allowance at which agreement says anything.</summary>
    public double Resolution { get; init; } = double.PositiveInfinity;

    /// <summary>The gap that would make the statement plainly wrong. A pass must rule it out.</summary>
    public double? Wrong { get; init; }

    public Discrepancy? Known { get; init; }

    /// <summary>
    /// Whether the claim compares with a number that the paper prints. The others are statements in words, which we
    /// turned into tests.
    /// </summary>
    public bool IsPrinted => Relation == Relation.Near && Paper.Names.Count == 0;

    /// <summary>The figure that its first quantity belongs to, such as figure3, or null if it reads none.</summary>
    public string? FigureName => Ours.Names.Concat(Paper.Names).FirstOrDefault()?.Split('.')[0];

    /// <summary>
    /// By how much our value misses: in either direction for Near, and only on the wrong side for Below and Above.
    /// </summary>
    public double Gap(double difference) =>
        Relation switch
        {
            Relation.Near => Math.Abs(difference),
            Relation.Below => difference,
            _ => -difference,
        };

    public Finding Check(Quantities quantities)
    {
        try
        {
            Estimate? difference = Ours.Minus(Paper).Evaluate(quantities);
            Verdict verdict = difference is null ? Verdict.Fail : Judge(difference.Value);
            return new Finding(this, Ours.Evaluate(quantities), Paper.Evaluate(quantities), difference, verdict);
        }
        catch (UsageException error)
        {
            throw new UsageException($"Claim '{Id}': {error.Message}");
        }
    }

    private Verdict Judge(Estimate difference)
    {
        double gap = Gap(difference.Value);
        double allowance = Errors * (difference.StandardError ?? 0);
        double smallestGap = gap - allowance;
        double largestGap = gap + allowance;
        if (smallestGap > Tolerance)
        {
            bool isExcused = Known is not null && smallestGap <= Known.UpTo;
            return isExcused ? Verdict.KnownDiscrepancy : Verdict.Fail;
        }

        bool isExact = Relation == Relation.Near && allowance == 0;
        if (largestGap < Tolerance || isExact)
        {
            return Verdict.Pass;
        }

        // An inequality, or a claim on record as doubtful, must be shown to hold. A value may also pass by agreeing
        // within its errors, if those are small enough to tell.
        bool mayAgree = Relation == Relation.Near && Known is null;
        bool canTell = allowance <= Resolution && largestGap < (Wrong ?? double.PositiveInfinity);
        return mayAgree && canTell ? Verdict.Pass : Verdict.Unresolved;
    }
}
