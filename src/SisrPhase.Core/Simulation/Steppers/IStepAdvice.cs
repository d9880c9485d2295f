using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>The step that suits a system and a stepper, and what is known of its bias.</summary>
internal interface IStepAdvice
{
    static FormattableString Remedy => $"Lower {SettingNames.Step}, or measure the bias with {SettingNames.StepCheck}.";

    static Warning Biased(string method, double step, string effect, double share) =>
        new(
            WarningCode.StepBias,
            FormattableString.Invariant(
                $"The {method} step of {step:G3} may {effect} by {Math.Min(share, 1):0.#%} here, "
            ) + "beyond the stated error.",
            Remedy
        );

    /// <summary>Whether a closed form bounds the bias, so that no run at another step has to measure it.</summary>
    bool HasBound => false;

    double StepFor(bool hasInput);

    /// <summary>
    /// A bound on how far a step moves the free firing rate, as a share of it, if one is known ahead.
    /// </summary>
    double? BiasAt(double step);

    /// <summary>What is known ahead against a run with this step.</summary>
    IEnumerable<Warning> Warnings(double step, bool hasInput);
}
