using SisrPhase.Escape;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>The jump process of the kinetic theory.</summary>
internal sealed class JumpModel : OscillatorModel
{
    public override string Title => "jump process";

    public override double BytesPerNode => 400;

    public override double BytesPerKind => 18e3;

    public override Dynamics Build(RunSettings settings, Runner runner) =>
        new JumpDynamics(runner.TheoriesOf(settings.System).WellsUnderInput.Value, settings.Step);

    // With no input the process needs no steps, where its theory has an answer to draw the jumps from.
    public override Dynamics BuildFree(RunSettings settings, Runner runner, bool readsStates)
    {
        Theories theories = runner.TheoriesOf(settings.System);
        if (settings.Step is not null || theories.Kinetic.OrNull is not { } theory)
        {
            return new JumpDynamics(theories.Wells.Value, settings.Step);
        }

        return new FreeJumpDynamics(theory, theories.Wells.Value, readsStates ? theories.Frame.Value : null);
    }

    public override NodeModel BuildNode(RunSettings settings, Theories theories, Runner runner)
    {
        var dynamics = new JumpDynamics(theories.WellsUnderInput.Value, settings.Step);
        return new NodeModel(dynamics, [.. WarningsOf(theories.Kinetic), dynamics.Frame.Doubt]);
    }

    public override IReadOnlyList<string> Warnings(RunSettings settings, Runner runner) =>
        WarningsOf(runner.TheoriesOf(settings.System).Kinetic);

    public override IEnumerable<string?> InputWarnings(RunSettings settings, double strength, Runner runner)
    {
        // The process is tabulated a little beyond the landings, and a strong input could turn y back from there.
        FastSlowSystem wells = runner.TheoriesOf(settings.System).Wells.Value;
        bool leavesTables = strength > Math.Min(wells.Along(Branch.Left).Speed(0), wells.Along(Branch.Right).Speed(0));
        const string warning =
            "The input is so strong that it may carry y beyond the jump process's tables. Use --model full.";
        return base.InputWarnings(settings, strength, runner).Append(leavesTables ? warning : null);
    }

    protected override Answer<Rhythm> OwnRhythm(RunSettings settings, Runner runner) =>
        runner.TheoriesOf(settings.System).Kinetic.Map(Rhythm.Of);

    // The process also runs where its theory has no answer, and is then no better than that theory.
    private static IReadOnlyList<string> WarningsOf(Answer<KineticTheory> theory) =>
        theory.OrNull?.Warnings
        ?? [$"The jump process may not stand for the neuron, as its theory has no answer here. {theory.Reason}"];
}
