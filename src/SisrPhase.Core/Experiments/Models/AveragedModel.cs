using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>The averaged equations (7) and (9), in which a coupling function Γ stands for Z times the input.</summary>
internal sealed class AveragedModel : PhaseModel
{
    // Eq. (7) keeps only the slow term of Z(θ) sin Ωt. Beyond this share of ω_e, that term is not slow.
    private const double WidestMismatch = 0.2;

    public override string Title => "averaged, Eq. (7)";

    public override double BytesPerKind => 1e3;

    public override (Dynamics, Drive) BuildDriven(RunSettings settings, Input input, Runner runner)
    {
        PhaseReduction reduction = PhaseReduction.Of(settings, runner);
        return (reduction.Dynamics(isAveraged: true), input.AveragedDrive(reduction.Profile));
    }

    public override Drive Connect(Coupling coupling, Problem problem, Graph graph, IEnumerable<NodeModel> nodes) =>
        coupling.AveragedDrive([.. nodes.Select(node => node.Modes!)]);

    public override IEnumerable<Warning> InputWarnings(RunSettings settings, Input input, Runner runner)
    {
        double natural = AssumedRhythm(settings, runner).Frequency;
        if (input is PeriodicForce force && Math.Abs((force.Frequency / natural) - 1) > WidestMismatch)
        {
            yield return new Warning(
                "far_from_resonance",
                "The force is far from 1:1 with the oscillator, and the averaged model knows no other resonance.",
                $"Use {Means.FullOrJumpModel}."
            );
        }

        foreach (Warning warning in base.InputWarnings(settings, input, runner))
        {
            yield return warning;
        }
    }

    protected override NodeModel NodeOf(PhaseReduction reduction) =>
        new(reduction.Dynamics(isAveraged: true)) { Warnings = reduction.Warnings, Modes = new(reduction.Profile) };
}
