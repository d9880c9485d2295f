using SisrPhase.Equations;
using SisrPhase.Experiments.Inputs;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Models;

/// <summary>The averaged equations (7) and (9), in which a coupling function Γ stands for Z times the input.</summary>
internal sealed class AveragedModel : PhaseEquation
{
    // Eq. (7) keeps only the slow term of Z(θ) sin Ωt. Beyond this share of ω_e, that term is not slow.
    private const double WidestMismatch = 0.2;

    // The harmonics that a coupling leaves out may add up to this share of those that it keeps.
    private const double MostLeftOut = 0.02;

    public override double BytesPerNode => 3e3;

    public override double BytesPerKind => 3e3;

    public override (Dynamics, Drive) BuildDriven(RunSettings settings, PeriodicForce force, Runner runner)
    {
        PhaseModel model = ModelOf(settings, runner);
        return (DynamicsOf(model, settings, profile: null, isAveraged: true), force.AveragedDrive(model.Profile));
    }

    // All nodes of a run must send the same harmonics.
    public override NodeModel[] BuildNodes(IReadOnlyList<RunSettings> kinds, Connection connection, Runner runner)
    {
        NodeModel[] nodes = base.BuildNodes(kinds, connection, runner);
        AveragedCoupling[] common = AveragedCoupling.Truncated([
            .. nodes.Select(node => (AveragedCoupling)node.Coupling!),
        ]);
        return [.. nodes.Zip(common, (node, coupling) => node with { Coupling = coupling })];
    }

    public override IEnumerable<Warning> ForceWarnings(RunSettings settings, PeriodicForce force, Runner runner)
    {
        double natural = AssumedRhythm(settings, runner).Frequency;
        if (Math.Abs((force.Frequency / natural) - 1) > WidestMismatch)
        {
            yield return new Warning(
                WarningCode.FarFromResonance,
                "The force is far from 1:1 with the oscillator, and the averaged model knows no other resonance.",
                $"Use {SettingNames.FullOrJumpModel}."
            );
        }

        foreach (Warning warning in base.ForceWarnings(settings, force, runner))
        {
            yield return warning;
        }
    }

    protected override NodeModel OnCycle(
        PhaseModel model,
        RunSettings settings,
        CouplingOnCycle onCycle,
        Connection connection
    )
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

        const int most = AveragedCoupling.MostHarmonics;
        double SizeOf(Range harmonics) => onCycle.Harmonics.Sum(series => series[harmonics].Sum(c => c.Magnitude));
        double leftOut = SizeOf((most + 1)..) / SizeOf(1..(most + 1));
        var blurred = new Warning(
            WarningCode.FewHarmonics,
            FormattableString.Invariant(
                $"The averaged model keeps {most} harmonics of Γ, and the rest add {leftOut:0%}."
            ),
            $"Use {SettingNames.FullModel}."
        );
        return new(DynamicsOf(model, settings, profile: null, isAveraged: true))
        {
            Coupling = AveragedCoupling.Truncated([onCycle.Averaged()])[0],
            Warnings = leftOut > MostLeftOut ? [blurred] : [],
        };
    }
}
