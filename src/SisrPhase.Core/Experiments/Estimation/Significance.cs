using MathNet.Numerics.Distributions;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>Tells a real change from sampling noise.</summary>
internal static class Significance
{
    // Chance passes four standard errors this often, on either side.
    private const double Chance = 3.2e-5;

    /// <summary>
    /// Whether it is neither negligible nor chance. Few independent groups widen the test, and one gives none.
    /// </summary>
    public static bool IsReal(Estimate? change, int groups, double negligible)
    {
        if (change is not { StandardError: { } error, Value: var value } || Math.Abs(value) <= negligible)
        {
            return false;
        }

        return error == 0 || StudentT.CDF(0, error, groups - 1, -Math.Abs(value)) < Chance;
    }
}
