using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>The averaged equations (7) and (9), in which a coupling function Γ stands for Z times the input.</summary>
internal sealed class AveragedModel : PhaseModel
{
    // Eq. (7) keeps only the slow term of Z(θ) sin Ωt. Beyond this share of ω_e, that term is not slow.
    private const double WidestMismatch = 0.2;

    // The harmonics that a coupling leaves out may add up to this share of those that it keeps.
    private const double MostLeftOut = 0.02;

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

    protected override NodeModel OnCycle(PhaseReduction reduction, CouplingOnCycle onCycle, Connection connection)
    {
        SignalPlan plan = connection.Terms.Plan;
        bool ReadsColumns(EdgeSum sum) => sum.Joint?.Variables()[0] < plan.Columns.Length;
        if (plan.Sums.Any(sum => sum.Joint is not null && (connection.Kinds > 1 || ReadsColumns(sum))))
        {
            throw new NoAnswerException(
                "Where nodes or edges differ, the averaged model needs a coupling that is a sum of products of the "
                    + "receiver's, the sender's and the edge's parts."
            );
        }

        var readout = new AveragedReadout(onCycle, plan);
        double SizeOf(Range harmonics) => onCycle.Harmonics.Sum(series => series[harmonics].Sum(c => c.Magnitude));
        double leftOut = SizeOf((AveragedReadout.Harmonics + 1)..) / SizeOf(1..(AveragedReadout.Harmonics + 1));
        var blurred = new Warning(
            "few_harmonics",
            FormattableString.Invariant(
                $"The averaged model keeps {AveragedReadout.Harmonics} harmonics of Γ, and the rest add {leftOut:0%}."
            ),
            $"Use {Means.FullModel}."
        );
        return new(reduction.Dynamics(isAveraged: true))
        {
            Plan = AveragedReadout.PlanFor(plan),
            Readout = () => readout,
            Warnings = leftOut > MostLeftOut ? [blurred] : [],
        };
    }
}
