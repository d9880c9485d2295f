using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>The phase equation (5), before averaging.</summary>
internal class PhaseModel : OscillatorModel
{
    public override string Title => "before averaging, Eq. (5)";

    public override bool HasStates => false;

    public override double BytesPerKind => 26e3;

    public override Dynamics Build(RunSettings settings, Runner runner) =>
        PhaseReduction.Of(settings, runner).Dynamics(isAveraged: false);

    public override NodeModel BuildNode(RunSettings settings, Theories theories, Runner runner) =>
        NodeOf(PhaseReduction.Of(settings, theories, runner));

    public override NodeModel Coupled(
        NodeModel node,
        RunSettings settings,
        Theories theories,
        Connection connection,
        Runner runner
    )
    {
        PhaseReduction reduction = PhaseReduction.Of(settings, theories, runner);
        CouplingOnCycle onCycle = CouplingOnCycle.Of(connection, settings.Problem, reduction).Value;
        NodeModel coupled = OnCycle(reduction, onCycle, connection);
        double reach = onCycle.Reach;
        double share = connection.Pull * reach / ((PhaseDynamics)coupled.Dynamics).Frequency;
        Warning strong = NotWeak(Invariant($"the coupling's effect on the phase reaches {share:G2}"));
        return coupled with
        {
            Rate = reach / 2,
            Warnings = WarningLists.Found([
                .. node.Warnings,
                .. coupled.Warnings,
                CheckDirection(settings.Problem),
                onCycle.Doubt,
                share > reduction.WeakInput ? strong : null,
            ]),
        };
    }

    // It feels the force anew at every step, so its step may be ten times as long as the full model's tick.
    public override double ForcingRate(double frequency) => frequency / 10;

    public override Rhythm AssumedRhythm(RunSettings settings, Runner runner) => RhythmOf(settings, runner).Value;

    public override IReadOnlyList<Warning> Warnings(RunSettings settings, Runner runner) =>
        PhaseReduction.Of(settings, runner).Warnings;

    protected override IEnumerable<Warning> ForceWarnings(RunSettings settings, PeriodicForce force, Runner runner)
    {
        Problem problem = settings.Problem;
        PhaseReduction reduction = PhaseReduction.Of(settings, runner);
        double greatest = reduction.Profile.Sensitivity.Max(Math.Abs);
        double share = force.Amplitude(problem) * greatest / AssumedRhythm(settings, runner).Frequency;
        if (share > reduction.WeakInput)
        {
            yield return NotWeak(Invariant($"mu Z_{problem.Variables[problem.Input]} reaches {share:G2}"));
        }
    }

    /// <summary>A node that reads a coupling off its cycle.</summary>
    protected virtual NodeModel OnCycle(PhaseReduction reduction, CouplingOnCycle onCycle, Connection connection) =>
        new(reduction.Dynamics(isAveraged: false, hasReadout: true)) { Coupling = onCycle.Tables };

    protected override Answer<Rhythm> OwnRhythm(RunSettings settings, Runner runner) =>
        PhaseReduction.Of(settings, runner).OwnRhythm;

    private static NodeModel NodeOf(PhaseReduction reduction) =>
        new(reduction.Dynamics(isAveraged: false)) { Warnings = reduction.Warnings };

    private static Warning? CheckDirection(Problem problem) =>
        problem.Equations.Model.IsFolded(problem.Spike)
        && problem.Equations.Drift(problem.Equations.InitialState())[problem.Spike] < 0
            ? new Warning(
                "backward_angle",
                $"{problem.SpikeName} turns backward, but a phase model's θ always grows. So its frequency has the "
                    + "wrong sign, and R is wrong among nodes that turn both ways.",
                $"Use {Means.FullModel}."
            )
            : null;

    private static Warning NotWeak(string effect) =>
        new(
            "strong_input",
            $"The input is not weak: {effect} times omega_e, and the phase models are first order in it.",
            $"Use {Means.FullOrJumpModel}."
        );
}
