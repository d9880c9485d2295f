using SisrPhase.Cli.Input;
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

/// <summary>A statement of the paper as a comparison. The paper's side is a number, or the prediction that it says is met.</summary>
internal sealed record Claim(string Id, string Statement, Formula Ours, Relation Relation, Formula Paper, double Tolerance, string Reason)
{
    /// <summary>The statistical allowance, in standard errors. One normal estimate in 16,000 falls outside it.</summary>
    public const double Errors = 4;

    /// <summary>The widest allowance at which agreement says anything.</summary>
    public double Resolution { get; init; } = double.PositiveInfinity;

    public Discrepancy? Known { get; init; }

    public Finding Check(Quantities quantities)
    {
        try
        {
            Estimate? difference = Ours.Minus(Paper).Evaluate(quantities);
            return new Finding(this, Ours.Evaluate(quantities), Paper.Evaluate(quantities), difference, difference is { } found ? Judge(found) : Verdict.Fail);
        }
        catch (UsageException error)
        {
            throw new UsageException($"Claim '{Id}': {error.Message}");
        }
    }

    private Verdict Judge(Estimate difference)
    {
        double gap = Relation switch { Relation.Near => Math.Abs(difference.Value), Relation.Below => difference.Value, _ => -difference.Value };
        double allowance = Errors * (difference.StandardError ?? 0);
        if (gap - allowance > Tolerance)
        {
            return gap - allowance <= Known?.UpTo ? Verdict.KnownDiscrepancy : Verdict.Fail;
        }

        // A value passes by agreeing within its errors. An inequality, or a claim on record as doubtful, must be shown to hold.
        bool shown = gap + allowance < Tolerance || (Relation == Relation.Near && allowance == 0);
        return shown || (Relation == Relation.Near && Known is null && allowance <= Resolution) ? Verdict.Pass : Verdict.Unresolved;
    }
}
