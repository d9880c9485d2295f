namespace SisrPhase.Experiments;

/// <summary>Whose Z(θ) and y(θ) the phase models use.</summary>
public enum Sensitivity
{
    /// <summary>
    /// The paper's: the adjoint solution on the hybrid cycle, with ω_e and D_e measured by a free run.
    /// </summary>
    Hybrid,

    /// <summary>The kinetic theory's, with its own ω_e and D_e.</summary>
    Kinetic,

    /// <summary>The Fokker–Planck solver's, with its own ω_e and D_e. It holds at any ε.</summary>
    FokkerPlanck,

    /// <summary>
    /// That of a <see cref="PairedResponse"/>, with the mean orbit, ω_e and D_e. It holds in any dimension.
    /// </summary>
    Measured,
}
