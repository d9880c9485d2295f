using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>The phase equation (5), before averaging.</summary>
internal class PhaseModel : OscillatorModel
{
    public override string Title => "before averaging, Eq. (5)";

    public override bool HasStates => false;

    public override double BytesPerKind => 18e3;

    public override Dynamics Build(RunSettings settings, Runner runner) =>
        PhaseReduction.Of(settings, runner).Dynamics(isAveraged: false);

    public override NodeModel BuildNode(RunSettings settings, Theories theories, Runner runner) =>
        NodeOf(PhaseReduction.Of(settings, theories, runner));

    // It feels the force anew at every step, so its step may be ten times as long as the full model's tick.
    public override double ForcingRate(double frequency) => frequency / 10;

    public override Rhythm AssumedRhythm(RunSettings settings, Runner runner) => RhythmOf(settings, runner).Value;

    public override IReadOnlyList<Warning> Warnings(RunSettings settings, Runner runner) =>
        PhaseReduction.Of(settings, runner).Warnings;

    public override IEnumerable<Warning> InputWarnings(RunSettings settings, Input input, Runner runner)
    {
        Problem problem = settings.Problem;
        double greatest = PhaseReduction.Of(settings, runner).Profile.Sensitivity.Max(Math.Abs);
        double share = input.Amplitude(problem) * greatest / AssumedRhythm(settings, runner).Frequency;
        if (share > 1)
        {
            yield return new Warning(
                "strong_input",
                Invariant(
                    $"The input is not weak: mu Z_{problem.Variables[problem.Input]} reaches {share:G2} times omega_e, "
                ) + "and the phase models are first order in it.",
                $"Use {Means.FullOrJumpModel}."
            );
        }
    }

    protected virtual NodeModel NodeOf(PhaseReduction reduction) =>
        new(reduction.Dynamics(isAveraged: false)) { Warnings = reduction.Warnings };

    protected override Answer<Rhythm> OwnRhythm(RunSettings settings, Runner runner) =>
        PhaseReduction.Of(settings, runner).OwnRhythm;
}
