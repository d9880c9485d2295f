using SisrPhase.Cli.Input;
using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.FokkerPlanck;
using SisrPhase.Model;
using static SisrPhase.Cli.Figures.FigurePhasesPicture;

namespace SisrPhase.Cli.Figures;

/// <summary>Our extension: the Fokker–Planck solution, and its phase beside the hybrid and the kinetic one.</summary>
internal sealed class FigurePhases : Figure
{
    private const int Points = 400;

    public override string Id => "phases";

    public override string Caption =>
        "The Fokker–Planck equation, solved with no sampling and no time step. (a) The stationary density and the "
        + "isochrons of the mean-return-time phase. (b) That phase and the kinetic theory's along the hybrid cycle, "
        + "less the hybrid phase θ and the mean difference. (c) The three sensitivities, as means at each phase.";

    public override Picture Picture => new FigurePhasesPicture();

    public override Warning? WhyNot(RunSettings settings, Runner runner) =>
        runner.TheoriesOf(settings.Problem) is var theories
        && theories.IsCycleHybrid
        && theories.Spike != theories.Input
            ? theories.Profile(Sensitivity.Kinetic).Refusal ?? theories.FokkerPlanck.Refusal
            : new(
                WarningCode.NoAnswer,
                "It compares phases on a hybrid cycle.",
                $"sisr fokker-planck draws the solution alone."
            );

    public override IReadOnlyList<Table> Compute(Study study)
    {
        Theories theories = study.Theories;
        FokkerPlanckSolution? solution = theories.FokkerPlanck.OrNull;
        study.Note([
            .. solution?.Diagnostics ?? [theories.FokkerPlanck.Refusal!],
            .. theories.Kinetic.Value.Diagnostics,
        ]);
        double CriticalOf(Sensitivity sensitivity) => theories.Profile(sensitivity).Value.Forcing().Maximum().Value;

        var numbers = new Numbers(FigurePhasesPicture.Summary)
        {
            { "omega_e", solution is null ? null : new Estimate(solution.Frequency, solution.FrequencyError) },
            { "D_e", solution is null ? null : new Estimate(solution.Diffusion, solution.DiffusionError) },
            { "delta_c", solution?.Profile.Forcing().Maximum().Value },
            { "delta_c_hybrid", CriticalOf(Sensitivity.Hybrid) },
            { "delta_c_kinetic", CriticalOf(Sensitivity.Kinetic) },
        };
        Table plane = CommonTables.Plane(Plane, solution?.Plane() ?? []);
        var sensitivities = new Table(Sensitivities, "phase", "theta", "z_y");
        foreach (Sensitivity kind in Enum.GetValues<Sensitivity>())
        {
            sensitivities.AddRows(theories.Profile(kind).OrNull?.Points(256) ?? [], at =>
                [Options.NameOf(kind), at.Phase, at.Sensitivity]
            );
        }

        return [plane, GapTable(theories, plane), sensitivities, numbers.Table];
    }

    private static Table GapTable(Theories theories, Table plane)
    {
        SlowCycle cycle = theories.Matching.Value.Cycle;
        double[] thetas = [.. Enumerable.Range(0, Points).Select(point => Math.Tau * (point + 0.5) / Points)];
        double[] Gaps(Func<Branch, (double X, double Y), double> phase)
        {
            double[] gaps =
            [
                .. thetas.Select(theta =>
                    phase(theta < cycle.JumpPhase ? Branch.Left : Branch.Right, cycle.State(theta)) - theta
                ),
            ];
            double[] unwrapped = [.. gaps.Select(gap => Math.IEEERemainder(gap - gaps[Points / 4], Math.Tau))];
            double mean = unwrapped.Average();
            return [.. unwrapped.Select(gap => gap - mean)];
        }

        PlaneMap? map = plane.Count > 0 ? new PlaneMap(plane) : null;
        double[] phases = plane["theta"];
        double[] kinetic = Gaps((branch, state) => theories.Kinetic.Value.Phase(branch, state.Y));
        double[] exact = Gaps((_, state) => map?.PhaseAt(phases, state.X, state.Y) ?? double.NaN);
        return new Table(Differences, "theta", "kinetic", "fokker_planck").AddRows(thetas.Zip(kinetic, exact), at =>
            [at.First, at.Second, at.Third]
        );
    }
}
