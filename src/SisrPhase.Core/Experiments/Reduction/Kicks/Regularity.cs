using System.Numerics;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Experiments.Reduction;

/// <summary>Whether the intervals between spikes are those of a phase that diffuses evenly.</summary>
internal static class Regularity
{
    // Beyond this CV of the intervals a phase model is rough.
    private const double RoughVariation = 0.4;

    // In a noisy Hodgkin–Huxley neuron, the predicted vector strength is a tenth off at a misfit of 0.09, and a third
    // off at 0.18.
    private const double MostMisfit = 0.15;

    public static Warning? Check(double variation, double frequency, List<Look> sample)
    {
        string? sign =
            variation > RoughVariation ? Invariant($"The period varies by {variation:0%}")
            : Misfit(variation, frequency, sample) > MostMisfit
                ? "Some intervals are far longer than the rest, as when spikes are skipped"
            : null;
        return sign is null
            ? null
            : new Warning(
                WarningCode.IrregularFiring,
                $"{sign}. So a phase that diffuses evenly predicts locking and synchrony only roughly, though Z holds.",
                $"Rely on {SettingNames.FullModel}."
            );
    }

    // How well a rhythm follows a force depends on ⟨e^(iωT)⟩ over its intervals T. Even diffusion makes T inverse
    // Gaussian.
    private static double Misfit(double variation, double frequency, List<Look> sample)
    {
        double variance = variation * variation;
        Complex ofDiffusion =
            variance > 0 ? Complex.Exp((1 - Complex.Sqrt(new Complex(1, -2 * Math.Tau * variance))) / variance) : 1;

        // The ages of a stationary sample have ⟨e^(iω age)⟩ = (⟨e^(iωT)⟩ − 1)/(iω⟨T⟩).
        Complex ofAges =
            sample.Select(look => Complex.FromPolarCoordinates(1, frequency * look.Age)).Aggregate(Complex.Add)
            / sample.Count;
        Complex found = 1 + (Complex.ImaginaryOne * Math.Tau * ofAges);
        return (found - ofDiffusion).Magnitude;
    }
}
