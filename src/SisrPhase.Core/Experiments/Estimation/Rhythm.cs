using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Experiments;

/// <summary>The two constants of the phase equation (5).</summary>
public sealed record Rhythm
{
    /// <summary>Checks and holds ω_e and D_e.</summary>
    /// <exception cref="ParameterException">One is outside its range.</exception>
    public Rhythm(double frequency, double diffusion)
    {
        Frequency = Limit.OmegaE.InAnyUnits.Check(frequency);
        Diffusion = Limit.Diffusion.InAnyUnits.Check(diffusion);
    }

    /// <summary>ω_e.</summary>
    public double Frequency { get; }

    /// <summary>D_e.</summary>
    public double Diffusion { get; }

    /// <summary>The standard error of ω_e, where it was measured.</summary>
    public double FrequencyError { get; private init; }

    /// <summary>The standard error of D_e, where it was measured.</summary>
    public double DiffusionError { get; private init; }

    internal static Rhythm Of(PhaseModel model) => Of(model.Frequency, model.Diffusion ?? new Estimate(0, 0));

    internal static Rhythm Of(Estimate frequency, Estimate diffusion) =>
        new(frequency.Value, diffusion.Value)
        {
            FrequencyError = frequency.StandardError ?? 0,
            DiffusionError = diffusion.StandardError ?? 0,
        };
}
