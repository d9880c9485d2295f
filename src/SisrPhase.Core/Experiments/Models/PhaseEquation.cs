using SisrPhase.Experiments.Inputs;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Models;

/// <summary>The phase equation (5), before averaging.</summary>
internal class PhaseEquation : OscillatorModel
{
    public override double BytesPerKind => 26e3;

    public override Dynamics Build(RunSettings settings, Runner runner) => Alone(ModelOf(settings, runner), settings);

    public override NodeModel BuildNode(RunSettings settings, Theories theories, Runner runner)
    {
        PhaseModel model = new PhaseReduction(settings, theories, runner).Model.Value;
        return new(Alone(model, settings)) { Warnings = model.Diagnostics };
    }

    public override NodeModel Coupled(
        NodeModel node,
        RunSettings settings,
        Theories theories,
        Connection connection,
        Runner runner
    )
    {
        PhaseModel model = new PhaseReduction(settings, theories, runner).ModelOf(connection.Scope).Value;
        CouplingOnCycle onCycle = CouplingOnCycle.Of(connection, settings.Problem, model).Value;
        NodeModel coupled = OnCycle(model, settings, onCycle, connection);
        double reach = onCycle.Reach;
        double share = connection.Pull * reach / model.Frequency.Value;
        Warning strong = NotWeak(Invariant($"the coupling's effect on the phase reaches {share:G2}"));
        return coupled with
        {
            Rate = reach / 2,
            Warnings = WarningLists.Found([
                .. node.Warnings,
                .. coupled.Warnings,
                CheckDirection(settings.Problem),
                model.Omission,
                share > model.WeakInput ? strong : null,
            ]),
        };
    }

    // It feels the force anew at every step, so its step may be ten times as long as the full model's tick.
    public override double ForcingRate(double frequency) => frequency / 10;

    public override Rhythm AssumedRhythm(RunSettings settings, Runner runner) => Rhythm.Of(ModelOf(settings, runner));

    public override IReadOnlyList<Warning> Warnings(RunSettings settings, Runner runner) =>
        ModelOf(settings, runner).Diagnostics;

    public override IEnumerable<Warning> ForceWarnings(RunSettings settings, PeriodicForce force, Runner runner)
    {
        Problem problem = settings.Problem;
        PhaseModel model = ModelOf(settings, runner);
        double greatest = model.Profile.Sensitivity.Max(Math.Abs);
        double share = force.Amplitude(problem) * greatest / model.Frequency.Value;
        if (share > model.WeakInput)
        {
            yield return NotWeak(Invariant($"mu Z_{problem.Variables[problem.Input]} reaches {share:G2}"));
        }
    }

    /// <summary>A node that reads a coupling off its cycle.</summary>
    protected virtual NodeModel OnCycle(
        PhaseModel model,
        RunSettings settings,
        CouplingOnCycle onCycle,
        Connection connection
    ) => new(DynamicsOf(model, settings, profile: null, isAveraged: false)) { Coupling = onCycle.Tables };

    protected static PhaseModel ModelOf(RunSettings settings, Runner runner) =>
        new PhaseReduction(settings, runner).Model.Value;

    /// <summary>With no profile, its input adds to dθ/dt directly.</summary>
    protected static PhaseDynamics DynamicsOf(
        PhaseModel model,
        RunSettings settings,
        PhaseProfile? profile,
        bool isAveraged
    )
    {
        Rhythm rhythm = Rhythm.Of(model);
        double unitOfTime = settings.Problem.Portrait.Scaling?.Time ?? (Math.Tau / rhythm.Frequency / Units.PerPeriod);
        return new PhaseDynamics(
            rhythm.Frequency,
            rhythm.Diffusion,
            model.SpikePhases[0],
            profile,
            settings.Step,
            unitOfTime
        )
        {
            IsAveraged = isAveraged,
        };
    }

    private static PhaseDynamics Alone(PhaseModel model, RunSettings settings) =>
        DynamicsOf(model, settings, model.Profile, isAveraged: false);

    private static Warning? CheckDirection(Problem problem) =>
        problem.IsAngle(problem.Spike) && problem.Equations.Drift(problem.Equations.InitialState())[problem.Spike] < 0
            ? new Warning(
                WarningCode.BackwardAngle,
                $"{problem.SpikeName} turns backward, but a phase model's θ always grows. So its frequency has the "
                    + "wrong sign, and R is wrong among nodes that turn both ways.",
                $"Use {SettingNames.FullModel}."
            )
            : null;

    private static Warning NotWeak(string effect) =>
        new(
            WarningCode.StrongInput,
            $"The input is not weak: {effect} times omega_e, and the phase models are first order in it.",
            $"Use {SettingNames.FullOrJumpModel}."
        );
}
