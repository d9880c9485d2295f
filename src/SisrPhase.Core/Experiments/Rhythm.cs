using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>The two constants of the phase equation (5).</summary>
public sealed record Rhythm
{
    /// <summary>Checks and holds ω_e and D_e.</summary>
    /// <exception cref="ParameterException">One is outside its range.</exception>
    public Rhythm(double frequency, double diffusion)
    {
        Frequency = Limit.OmegaE.Check(frequency);
        Diffusion = Limit.Diffusion.Check(diffusion);
    }

    /// <summary>ω_e.</summary>
    public double Frequency { get; }

    /// <summary>D_e.</summary>
    public double Diffusion { get; }

    /// <summary>The standard error of ω_e, where it was measured.</summary>
    internal double FrequencyError { get; init; }

    /// <summary>The standard error of D_e, where it was measured.</summary>
    internal double DiffusionError { get; init; }
}
