using System.Numerics;
using SisrPhase.Phase;

namespace SisrPhase.Experiments.Predictions;

/// <summary>Standard errors that the results of a forced run inherit from its step, or a measured ω_e or D_e.</summary>
internal readonly record struct ForcedErrors(double Drift, double Strength, double Phase)
{
    /// <summary>From the averaged equation one standard error below, and one above.</summary>
    public static ForcedErrors Between(AveragedEquation below, AveragedEquation above)
    {
        (Complex low, Complex high) = (below.MeanPhasor(), above.MeanPhasor());
        return new(
            Math.Abs(above.MeanDrift() - below.MeanDrift()) / 2,
            Math.Abs(high.Magnitude - low.Magnitude) / 2,
            Math.Abs((high * Complex.Conjugate(low)).Phase) / 2
        );
    }

    /// <summary>With those of another, independent cause.</summary>
    public ForcedErrors And(ForcedErrors other) =>
        new(double.Hypot(Drift, other.Drift), double.Hypot(Strength, other.Strength), double.Hypot(Phase, other.Phase));
}
