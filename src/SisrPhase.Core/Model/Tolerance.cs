namespace SisrPhase.Model;

/// <summary>How far a result with no warning may be from the truth, beyond its stated errors.</summary>
/// <param name="Share">As a share of the result.</param>
/// <param name="Size">In the result's own units.</param>
internal sealed record Tolerance(double Share = 0, double Size = 0)
{
    // The step and the run's length may each bias a result, and share its tolerance equally.
    private const double Causes = 2;

    // A run that can afford it brings a bias that it sees below this share of the tolerance.
    private const double AimedShare = 0.1;

    /// <summary>Of ω_e, a rotation number and a network's frequencies.</summary>
    public static Tolerance Frequency { get; } = new(Share: 0.01);

    /// <summary>Of D_e.</summary>
    public static Tolerance Diffusion { get; } = new(Share: 0.1);

    /// <summary>Of the intervals' CV, which goes as √D_e.</summary>
    public static Tolerance Variation { get; } = new(Share: 0.05);

    /// <summary>Of Z, and of Δ_c and the slopes that follow from it.</summary>
    public static Tolerance Response { get; } = new(Share: 0.05);

    /// <summary>Of a locked phase, in radians.</summary>
    public static Tolerance Phase { get; } = new(Size: 0.1);

    /// <summary>Of the radians that a drift gains in the time that it is measured over.</summary>
    public static Tolerance PhaseGain { get; } = new(Share: 0.02, Size: 0.1);

    /// <summary>Of what runs from 0 to 1: R, a vector strength, a coherence and the share in antiphase.</summary>
    public static Tolerance Order { get; } = new(Size: 0.05);

    /// <summary>The relative tolerance that has this aim.</summary>
    public static Tolerance AimingAt(double share) => new(share / AimedShare);

    /// <summary>The tolerance of a result of this value.</summary>
    public double Of(double value) => Size + (Share * Math.Abs(value));

    /// <summary>What one cause may do to a result. A bias within its standard error misleads no one.</summary>
    public double ForOneCause(Estimate result) => (Of(result.Value) / Causes) + (result.StandardError ?? 0);

    /// <summary>The bias that is not worth more work, in a result of this value.</summary>
    public double Aim(double value) => AimedShare * Of(value);
}
