using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Commands;

internal sealed class AdjointVerb : ComputingVerb
{
    public override string Name => "adjoint";

    public override string Description =>
        "A cycle and its phase sensitivity Z, with locking and coupling (Eqs. 4, 7, 9).";

    public override string Example => "sisr adjoint --eps 1e-5 --out results/";

    public override Picture Picture => new AdjointPicture();

    protected override IReadOnlyList<Option> Inputs =>
        [
            .. Options.OfSystem,
            Options.Cycle,
            WaveformText.Option,
            .. CouplingOptions.OfTheory,
            SystemOptions.Threshold,
            SystemOptions.Rearm,
        ];

    protected override Func<Outcome> PlanOwn(Settings settings, Batch batch, FileSet? files)
    {
        Problem problem = batch.Runner.Resolve(settings.System.Problem);
        return () => Present(settings, problem, batch.Runner);
    }

    protected override Table[] Describe(Table labels, Problem problem, Theories theories) =>
        [labels, .. CommonTables.Nullcline(AdjointPicture.Nullcline, theories)];

    private static Outcome Present(Settings settings, Problem problem, Runner runner)
    {
        Theories theories = runner.TheoriesOf(problem);
        HybridCycle cycle = theories.Cycle.Value;
        PhaseProfile profile = theories.Profile(Sensitivity.Hybrid).Value;
        Waveform? waveform = WaveformText.In(settings, () => profile);
        CouplingFunction forcing = waveform is null ? profile.Forcing() : profile.Forcing(waveform);
        Coupling shape = CouplingOptions.Shape(settings);
        var pair = new CouplingTheory(new RunSettings(problem) { Sensitivity = Sensitivity.Hybrid }, shape, runner);
        CouplingFunction coupling = pair.Gamma(cycle.Frequency);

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
        summary.Add("delta_c", forcing.Maximum().Value);
        summary.Add("slope_inphase", coupling.PairSlopeAt(0));
        summary.Add("slope_antiphase", coupling.PairSlopeAt(Math.PI));

        // These come last, so that the other keys keep their columns in a sweep.
        Enumerable.Range(0, theories.Variables.Count).Except([theories.Input]).ToList().ForEach(AddRange);

        Table[] Tables() =>
            [
                CycleTable(cycle, theories.Variables),
                CommonTables.Couplings(AdjointPicture.Couplings, forcing, coupling),
            ];
        WeakNoise? weak = theories.WeakNoise.OrNull;
        var later = new Summary { { "D_e", weak?.Diffusion }, { "floquet_exponent", weak?.FloquetExponent } };

        // Only a sine's tongue is sure to be as wide on the other side.
        if (waveform is not null)
        {
            later.Add("gamma_p_min", forcing.Minimum().Value);
        }

        later.Add("z_mean", profile.Points(cells: 1).Single().Sensitivity);
        later.Add("spikes_per_cycle", theories.SpikesPerCycle);

        IEnumerable<Warning?> warnings =
        [
            .. weak?.Diagnostics ?? theories.CycleDiagnostics,
            .. waveform?.Diagnostics ?? [],
            .. pair.Diagnostics,
            coupling.CheckSlopes(),
            theories.CheckDelay(shape.Delay),
        ];
        return new Outcome(summary, warnings.OfType<Warning>().DistinctBy(warning => warning.Message), Tables)
        {
            Later = later,
            Cycle = problem.Cycle,
        };
    }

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
