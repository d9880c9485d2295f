using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Commands;

internal sealed class AdjointVerb : TheoryVerb
{
    public override string Name => "adjoint";

    public override string Description =>
        "The hybrid cycle, or without noise the limit cycle, its phase sensitivity Z "
        + "and the coupling functions (Eqs. 4, B3-B6).";

    public override string Example => "sisr adjoint --eps 1e-5 --out results/";

    public override Picture Picture => new AdjointPicture();

    protected override Outcome Present(Theories theories)
    {
        HybridCycle cycle = theories.Cycle.Value;
        PhaseProfile profile = theories.Profile(Sensitivity.Hybrid).Value;
        CouplingFunction slope = profile.Coupling().Antisymmetric().Derivative();
        (double least, double greatest) = cycle.SensitivityRange(component: 1);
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
        Table[] Tables() => [CycleTable(cycle), CommonTables.Couplings(AdjointPicture.Couplings, profile)];
        return new Outcome(summary, theories.CycleWarnings, Tables);
    }

    private static Table CycleTable(HybridCycle cycle) =>
        new Table(AdjointPicture.Cycle, "theta", "x", "y", "z_x", "z_y").AddRows(cycle.Points(1000), point =>
            [point.Phase, .. point.State, .. point.Sensitivity]
        );
}
