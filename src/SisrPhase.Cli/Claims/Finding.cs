using SisrPhase.Cli.Tables;
using SisrPhase.Model;

namespace SisrPhase.Cli.Claims;

internal enum Verdict
{
    Pass,
    Unresolved,
    KnownDiscrepancy,
    Fail,
}

/// <summary>What a run found about a claim, and the words for it that every output shares.</summary>
internal sealed record Finding(Claim Claim, Estimate? Ours, Estimate? Paper, Estimate? Difference, Verdict Verdict)
{
    public string VerdictText => Name(Verdict);

    public string OursText => Rounding.ToError(Ours);

    /// <summary>The printed number, or the prediction or bound that we test against.</summary>
    public string ExpectedText =>
        Claim.Relation switch
        {
            Relation.Below => $"< {Rounding.ToError(Paper)}",
            Relation.Above => $"> {Rounding.ToError(Paper)}",
            _ => Rounding.ToError(Paper),
        };

    /// <summary>The numbers behind the verdict.</summary>
    public string Evidence
    {
        get
        {
            if (Difference is not { } difference)
            {
                return "The run gave no value to compare.";
            }

            string comparison =
                $"Found {OursText}, expected {ExpectedText}. "
                + $"The difference is {Rounding.ToDigits(difference.Value, 3)}, "
                + $"with a tolerance of {Rounding.ToDigits(Claim.Tolerance, 6)}";
            if (difference.StandardError is not { } error)
            {
                return $"{comparison}.";
            }

            return $"{comparison} and a statistical allowance of {Rounding.ToDigits(Claim.Errors * error, 2)}.";
        }
    }

    public static string Name(Verdict verdict) =>
        verdict switch
        {
            Verdict.Pass => "pass",
            Verdict.Unresolved => "unresolved",
            Verdict.KnownDiscrepancy => "known discrepancy",
            _ => "FAIL",
        };
}
