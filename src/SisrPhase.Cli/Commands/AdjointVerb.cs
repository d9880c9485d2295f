using SisrPhase.Cli.Input;
using SisrPhase.Cli.Output;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Commands;

internal sealed class AdjointVerb : ComputingVerb
{
    private const string Cycle = "adjoint_cycle";
    private const string Couplings = "adjoint_coupling";

    /// <summary>Γ_p, Γ and Γ_d over one turn.</summary>
    public static Table CouplingTable(string name, PhaseProfile profile)
    {
        (CouplingFunction forcing, CouplingFunction coupling) = (profile.Forcing(), profile.Coupling());
        return new Table(name, "phi", "gamma_p", "gamma", "gamma_d").AddRows(
            CommonTables.Turn,
            phi => [phi, forcing.At(phi), coupling.At(phi), coupling.At(phi) - coupling.At(-phi)]);
    }

    public override string Name => "adjoint";

    public override string Description => "The hybrid cycle, its phase sensitivity Z and the coupling functions (Eqs. 4, B3-B6).";

    public override string Example => "sisr adjoint --eps 1e-5 --out results/";

    public override IReadOnlyList<Option> Accepts => [.. Options.OfNeuron, .. Options.OfEveryVerb];

    public override IEnumerable<string> TableNames(Settings settings) => [Cycle, Couplings];

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        HybridCycle cycle = runner.Adjoint(settings.Neuron);
        PhaseProfile profile = runner.Profile(settings.Neuron);
        CouplingFunction slope = profile.Coupling().Antisymmetric().Derivative();

        // Both ends of each arc are listed, so a jump's phase appears twice.
        var points = (
            from arc in Enumerable.Range(0, cycle.JumpPhases.Count)
            from share in Enumerable.Range(0, 1001).Select(i => i / 1000.0)
            select (Phase: cycle.PhaseOn(arc, share), State: cycle.StateOn(arc, share), Z: cycle.SensitivityOn(arc, share))).ToList();
        var summary = new Summary
        {
            { "period", cycle.Period },
            { "omega_h", cycle.Frequency },
            { "jump_phase", cycle.JumpPhases[0] },
            { "z_y_min", points.Min(point => point.Z[1]) },
            { "z_y_max", points.Max(point => point.Z[1]) },
            { "delta_c", profile.Forcing().Maximum().Value },
            { "slope_inphase", slope.At(0) },
            { "slope_antiphase", slope.At(Math.PI) },
        };
        return new Outcome(summary, runner.Matching(settings.Neuron).Warnings)
        {
            Tables = () =>
            [
                new Table(Cycle, "theta", "x", "y", "z_x", "z_y").AddRows(points, point => [point.Phase, point.State[0], point.State[1], point.Z[0], point.Z[1]]),
                CouplingTable(Couplings, profile),
            ],
        };
    }
}
