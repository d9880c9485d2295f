using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>ω_e, D_e and the interval's CV as one estimator finds them.</summary>
internal sealed record RhythmEstimate(Estimate? Frequency, Estimate? Diffusion, Estimate? Variation)
{
    /// <summary>Why they may be off by more than their errors, or null.</summary>
    public string? Doubt { get; init; }
}
