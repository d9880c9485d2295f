namespace SisrPhase.Phase;

/// <summary>A fixed point of an averaged phase equation without noise.</summary>
/// <param name="Phase">φ, in (−π, π].</param>
/// <param name="Slope">Γ′(φ).</param>
public readonly record struct LockedState(double Phase, double Slope)
{
    /// <summary>Whether nearby phases approach it.</summary>
    public bool IsStable => Slope < 0;
}
