using System.Globalization;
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

    public string OursText => Show(Ours);

    public string PaperText => Claim.Relation switch { Relation.Below => "< ", Relation.Above => "> ", _ => "" } + Show(Paper);

    /// <summary>The numbers behind the verdict.</summary>
    public string Evidence => Difference is { } difference
        ? $"Found {OursText}, expected {PaperText}. The difference is {Round(difference.Value, 3)}, with a tolerance of {Round(Claim.Tolerance, 6)}"
            + (difference.StandardError is { } error ? $" and a statistical allowance of {Round(Claim.Errors * error, 2)}." : ".")
        : "The run gave no value to compare.";

    public static string Name(Verdict verdict) => verdict switch
    {
        Verdict.Pass => "pass",
        Verdict.Unresolved => "unresolved",
        Verdict.KnownDiscrepancy => "known discrepancy",
        _ => "FAIL",
    };

    /// <summary>An error gets two digits, and its value the same decimal places.</summary>
    public static string Show(Estimate? estimate)
    {
        if (estimate is not { StandardError: > 1e-9 and < 1e9 and double error, Value: double value })
        {
            return estimate is { } exact ? Round(exact.Value, 6) : "none";
        }

        string format = $"F{Math.Max(0, 1 - (int)Math.Floor(Math.Log10(error)))}";
        return $"{value.ToString(format, CultureInfo.InvariantCulture)} ± {error.ToString(format, CultureInfo.InvariantCulture)}";
    }

    private static string Round(double value, int digits) => value.ToString($"g{digits}", CultureInfo.InvariantCulture);
}
