using SisrPhase.Escape;
using SisrPhase.Experiments.Inputs;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Models;

/// <summary>The jump process of the kinetic theory.</summary>
internal sealed class JumpModel : OscillatorModel
{
    public override double BytesPerNode => 500;

    public override double BytesPerKind => 18e3;

    public override Dynamics Build(RunSettings settings, Runner runner) =>
        Stepped(runner.TheoriesOf(settings.Problem).WellsUnderInput.Value, settings);

    // With no input the process needs no steps, where its theory has an answer to draw the jumps from.
    public override Dynamics BuildFree(RunSettings settings, Runner runner, bool readsStates)
    {
        FastSlowSystem wells = settings.Problem.Portrait.Wells.Value;
        return settings.Step is null && runner.TheoriesOf(settings.Problem).Kinetic.OrNull is { } theory
            ? new FreeJumpDynamics(theory, wells, readsStates ? ReaderOf(wells, settings) : null)
            : Stepped(wells, settings);
    }

    public override NodeModel BuildNode(RunSettings settings, Theories theories, Runner runner) =>
        new(Stepped(theories.WellsUnderInput.Value, settings)) { Warnings = WarningsOf(theories.Kinetic) };

    public override IReadOnlyList<Warning> Warnings(RunSettings settings, Runner runner) =>
        WarningsOf(runner.TheoriesOf(settings.Problem).Kinetic);

    public override NodeModel Coupled(
        NodeModel node,
        RunSettings settings,
        Theories theories,
        Connection connection,
        Runner runner
    )
    {
        Nondimensionalisation scaling = theories.WellsUnderInput.Value.Scaling;
        if (!connection.Concerns(scaling.Slow))
        {
            throw new NoAnswerException(
                $"The jump process has no {scaling.FastName}, so its coupling and common noise may concern only "
                    + $"{scaling.SlowName}.",
                $"Use {SettingNames.FullModel}."
            );
        }

        double amplitude = connection.Pull * connection.Size.Amplitude;
        return ThroughSlowVariable(node, connection.ParametersOf(settings.Problem), connection) with
        {
            Warnings = [.. node.Warnings, .. CheckStrength(settings.Problem, amplitude)],
        };
    }

    public override IEnumerable<Warning> ForceWarnings(RunSettings settings, PeriodicForce force, Runner runner) =>
        CheckStrength(settings.Problem, force.Amplitude(settings.Problem));

    // The process is tabulated a little beyond the landings, and a strong input could turn y back from there.
    private static IEnumerable<Warning> CheckStrength(Problem problem, double amplitude)
    {
        FastSlowSystem wells = problem.Portrait.Wells.Value;
        if (amplitude > Enum.GetValues<Branch>().Min(side => wells.Along(side).Speed(0)))
        {
            yield return new Warning(
                WarningCode.StrongInput,
                $"The input is so strong that it may carry {wells.Scaling.SlowName} beyond the jump process's tables.",
                $"Use {SettingNames.FullModel}."
            );
        }
    }

    private static JumpDynamics Stepped(FastSlowSystem wells, RunSettings settings) =>
        new(wells, ReaderOf(wells, settings), settings.Step);

    private static PlanarPhaseReader ReaderOf(FastSlowSystem wells, RunSettings settings) =>
        PlanarPhaseReader.Of(wells, settings.Problem.Portrait.Matching.OrNull);

    // The process also runs where its theory has no answer, and is then no better than that theory.
    private static IReadOnlyList<Warning> WarningsOf(Answer<KineticTheory> theory) =>
        theory.OrNull?.Diagnostics ?? [theory.Refusal!.Within("The jump process may not stand for the neuron")];
}
