using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Model;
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

    protected override IReadOnlyList<Option> Inputs => [.. Options.OfSystem, Options.Cycle];

    protected override Outcome Present(Theories theories, Problem problem)
    {
        HybridCycle cycle = theories.Cycle.Value;
        PhaseProfile profile = theories.Profile(Sensitivity.Hybrid).Value;
        CouplingFunction slope = profile.Coupling().Antisymmetric().Derivative();
        var summary = new Summary
        {
            { "period", cycle.Period },
            { "omega_h", cycle.Frequency },
            { "jump_phase", theories.Plane.OrNull is null ? null : cycle.JumpPhases[0] },
        };

        void AddRange(int variable)
        {
            (double least, double greatest) = cycle.SensitivityRange(variable);
            summary.Add($"{AdjointPicture.ColumnOfZ(theories.Variables[variable])}_min", least);
            summary.Add($"{AdjointPicture.ColumnOfZ(theories.Variables[variable])}_max", greatest);
        }

        AddRange(theories.Input);
        summary.Add("delta_c", profile.Forcing().Maximum().Value);
        summary.Add("slope_inphase", slope.At(0));
        summary.Add("slope_antiphase", slope.At(Math.PI));

        // These come last, so that the other keys keep their columns in a sweep.
        Enumerable.Range(0, theories.Variables.Count).Except([theories.Input]).ToList().ForEach(AddRange);

        Table[] Tables() =>
            [CycleTable(cycle, theories.Variables), CommonTables.Couplings(AdjointPicture.Couplings, profile)];
        var withoutNoise = new Warning(
            "noise_left_out",
            "The noise is left out: this is the limit cycle of the equations without it."
        );
        bool ignoresNoise = !problem.IsNoiseless && !theories.IsCycleHybrid;
        return new Outcome(summary, ignoresNoise ? [withoutNoise] : theories.CycleDiagnostics, Tables)
        {
            Cycle = problem.Cycle,
        };
    }

    protected override Table[] Describe(Table labels, Problem problem, Theories theories) =>
        [labels, .. CommonTables.Nullcline(AdjointPicture.Nullcline, theories)];

    // A cycle of many arcs gets fewer points on each.
    private static Table CycleTable(HybridCycle cycle, IReadOnlyList<string> variables)
    {
        string[] ofZ = [.. variables.Select(AdjointPicture.ColumnOfZ)];
        string[] columns = ["theta", .. Table.Apart(variables, ["theta", .. ofZ]), .. ofZ];
        int intervals = Math.Clamp(4000 / cycle.JumpPhases.Count, 50, 1000);
        return new Table(AdjointPicture.Cycle, columns).AddRows(cycle.Points(intervals), point =>
            [point.Phase, .. point.State, .. point.Sensitivity]
        );
    }
}
