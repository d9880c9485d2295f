using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>ω_e, D_e and the interval's CV as one estimator finds them.</summary>
internal sealed record RhythmEstimate(Estimate? Frequency, Estimate? Diffusion, Estimate? Variation)
{
    public static Warning TooFew(string count) =>
        new(
            WarningCode.FewSpikes,
            $"Too little fired: the estimates and their errors rest on only {count}.",
            $"Run for longer, or with more paths."
        );

    /// <summary>Why they may be off by more than their errors, or null.</summary>
    public Warning? Warning { get; init; }

    /// <summary>Whether the run should have been longer.</summary>
    public Need Need { get; init; }

    public Bursts? Bursts { get; init; }
}
