using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>The step that suits a system and a stepper, and what is known of its bias.</summary>
internal interface IStepAdvice
{
    /// <summary>A step warns if it may bias the firing rate by more than this share.</summary>
    const double ToleratedBias = 0.01;

    static FormattableString Remedy => $"Lower {Means.Step}, or measure the bias with {Means.StepCheck}.";

    static Warning Biased(Stepper stepper, double step, string effect, double share) =>
        new(
            "step_bias",
            FormattableString.Invariant(
                $"{stepper}'s step of {step:G3} may {effect} by {Math.Min(share, 1):0.#%} here, "
            ) + "beyond the stated error.",
            Remedy
        );

    double StepFor(bool hasInput);

    /// <summary>How far a step moves the free firing rate, as a share of it, if that is known.</summary>
    double? BiasAt(double step);

    /// <summary>Why a step may be too long.</summary>
    IEnumerable<Warning> Warnings(double step, bool hasInput);
}
