using System.Numerics;

namespace SisrPhase.Experiments.Estimation;

/// <summary>
/// Whether a network's run was long enough to rearrange its random starting phases. Incoherence that is unstable leaves
/// R flat for a long time, so R alone cannot tell.
/// </summary>
internal static class StartingPhases
{
    // A start is forgotten below this overlap, beyond so many times what unrelated phases have by chance.
    private const double ForgottenOverlap = 0.1;
    private const double TimesChance = 3;

    // Clusters keep a trace of their start for ever. They have formed if the second half of a run moves the phases by
    // less than this share of what the first half did.
    private const double SettledShare = 0.5;

    /// <summary>Whether the nodes still lie much as they began, and are still moving away from that.</summary>
    public static bool AreStillFading(double[] start, double[] middle, double[] end)
    {
        bool areRemembered = Overlap(start, end) > ForgottenOverlap + (TimesChance / Math.Sqrt(start.Length));
        double earlyLoss = -Math.Log(Overlap(start, middle));
        double lateLoss = -Math.Log(Overlap(middle, end));
        return areRemembered && lateLoss >= SettledShare * earlyLoss;
    }

    // |⟨e^(i(θ_j' − θ_j))⟩|, which is 1 if all nodes have turned by the same angle.
    private static double Overlap(double[] earlier, double[] later)
    {
        var turns = new CircularMean();
        foreach ((double before, double after) in earlier.Zip(later))
        {
            turns.Push(Complex.FromPolarCoordinates(1, after - before));
        }

        return turns.Length.Value;
    }
}
