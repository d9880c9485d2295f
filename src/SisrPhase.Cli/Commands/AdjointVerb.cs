using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Commands;

internal sealed class AdjointVerb : ComputingVerb
{
    /// <summary>Γ_p, Γ and Γ_d over one turn.</summary>
    public static Table CouplingTable(string name, PhaseProfile profile)
    {
        (CouplingFunction forcing, CouplingFunction coupling) = (profile.Forcing(), profile.Coupling());
        return new Table(name, "phi", "gamma_p", "gamma", "gamma_d").AddRows(
            CommonTables.Turn,
            phi => [phi, forcing.At(phi), coupling.At(phi), coupling.At(phi) - coupling.At(-phi)]);
    }

    public override string Name => "adjoint";

    public override string Description => "The hybrid cycle, or without noise the limit cycle, its phase sensitivity Z and the coupling functions (Eqs. 4, B3-B6).";

    public override string Example => "sisr adjoint --eps 1e-5 --out results/";

    public override ResultPicture Picture => new AdjointPicture();

    protected override IReadOnlyList<Option> Inputs => Options.OfNeuron;

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        HybridCycle cycle = runner.Adjoint(settings.Neuron);
        PhaseProfile profile = runner.Profile(settings.Neuron);
        CouplingFunction slope = profile.Coupling().Antisymmetric().Derivative();
        (double least, double greatest) = cycle.SensitivityRange(1);
        var summary = new Summary
        {
            { "period", cycle.Period },
            { "omega_h", cycle.Frequency },
            { "jump_phase", cycle.JumpPhases[0] },
            { "z_y_min", least },
            { "z_y_max", greatest },
            { "delta_c", profile.Forcing().Maximum().Value },
            { "slope_inphase", slope.At(0) },
            { "slope_antiphase", slope.At(Math.PI) },
        };
        return new Outcome(summary, runner.CycleWarnings(settings.Neuron))
        {
            Tables = () =>
            [
                new Table(AdjointPicture.Cycle, "theta", "x", "y", "z_x", "z_y").AddRows(
                    cycle.Points(1000),
                    point => [point.Phase, .. point.State, .. point.Sensitivity]),
                CouplingTable(AdjointPicture.Couplings, profile),
            ],
        };
    }
}
