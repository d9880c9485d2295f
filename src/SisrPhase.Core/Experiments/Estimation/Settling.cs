using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Experiments.Estimation;

/// <summary>Puts into words a check of how far a result is from its lasting value.</summary>
internal static class Settling
{
    /// <summary>Null if the check holds.</summary>
    public static Warning? Doubt(string result, Check bias)
    {
        if (bias.Holds)
        {
            return null;
        }

        string size = double.IsFinite(bias.Most) ? Invariant($"up to {bias.Most:G2}") : "any amount";
        string cause = bias.Fails ? "The transient has not died" : "The run is too short to rule out a transient";
        return new Warning(
            bias.Fails ? WarningCode.Transient : WarningCode.ShortRun,
            $"{cause}: {result} may be off by {size}.",
            $"Run for longer."
        );
    }
}
