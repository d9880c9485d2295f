using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.FokkerPlanck;
using SisrPhase.Model;
using static System.FormattableString;
using static SisrPhase.Cli.Figures.FokkerPlanckPicture;

namespace SisrPhase.Cli.Commands;

internal sealed class FokkerPlanckVerb : TheoryVerb
{
    // Beyond this share, a curve's error would show in the picture.
    private const double VisibleError = 0.02;

    public override string Name => "fokker-planck";

    public override string Description => "The exact rhythm, phase and sensitivity of a noisy system of two variables.";

    public override string Example => "sisr fokker-planck --a 1.05 --eps 0.01 --noise 0.02 --out results/";

    public override Picture Picture => new FokkerPlanckPicture();

    protected override IReadOnlyList<Option> Inputs =>
        [.. Options.OfSystem, SystemOptions.Threshold, SystemOptions.Rearm, Options.Threads];

    protected override Outcome Present(Theories theories, Problem problem)
    {
        if (
            theories.FokkerPlanck.Refusal is { } whyNoCount
            && theories.FokkerPlanckAtQuartiles().OrNull is { Eigenvalue: not null } uncounted
        )
        {
            return WithoutCount(uncounted, whyNoCount);
        }

        // The curves are solved for only if they are written, and then add their own warnings.
        FokkerPlanckSolution solution = theories.FokkerPlanck.Value;
        List<Warning> warnings = [.. solution.Diagnostics];
        return new Outcome(SummaryOf(solution, counted: solution), warnings, () => Tables(solution, warnings))
        {
            Remark = WhyNull(solution),
        };
    }

    protected override void Describe(Summary summary, Settings settings, Problem problem) =>
        AddSpikeRule(summary, problem);

    protected override Table[] Describe(Table labels, Problem problem, Theories theories) =>
        [labels.Add("x", problem.Variables[problem.Spike]).Add("y", problem.Variables[1 - problem.Spike])];

    private static Summary SummaryOf(FokkerPlanckSolution solution, FokkerPlanckSolution? counted) =>
        new()
        {
            { "omega_e", counted?.Frequency },
            { "omega_e_error", counted?.FrequencyError },
            { "D_e", counted?.Diffusion },
            { "D_e_error", counted?.DiffusionError },
            { "period_cv", counted?.PeriodVariation },
            { "eigenvalue_real", solution.Eigenvalue?.Real },
            { "eigenvalue_imag", solution.Eigenvalue?.Imaginary },
            { "delta_c", counted is { ProfileWarning: null } ? counted.Profile.Forcing().Maximum().Value : null },
            { "cells", solution.Cells },
        };

    private static string? WhyNull(FokkerPlanckSolution solution) =>
        solution.Eigenvalue is null ? "The grids agree on no eigenvalue that oscillates, as in an overdamped system."
        : solution.ProfileWarning is not null ? "The grids do not resolve Z, so delta_c is not given."
        : null;

    // The solution has other levels than the system's, so all that depends on them is left empty.
    private static Outcome WithoutCount(FokkerPlanckSolution solution, Warning cause)
    {
        var warning = new Warning(
            WarningCode.NoSpikes,
            $"{cause.Message} So only the eigenvalue and the density are given. "
                + Invariant($"Half of the density lies between {solution.Rearm:G4} and {solution.Threshold:G4}."),
            $"To count smaller turns, give --threshold and --rearm."
        );
        PlanePoint WithoutPhase(PlanePoint at) =>
            at with
            {
                Phase = double.NaN,
                Sensitivity = (double.NaN, double.NaN),
            };
        return new Outcome(SummaryOf(solution, counted: null), [warning], () =>
            [CommonTables.Plane(Plane, [.. solution.Plane().Select(WithoutPhase)])]
        );
    }

    private static Table[] Tables(FokkerPlanckSolution solution, List<Warning> warnings)
    {
        if (solution.ProfileWarning is { } ofProfile)
        {
            warnings.Add(ofProfile);
        }

        Curve intervals = solution.IntervalDensity();
        (Curve ofSpikes, Curve ofX) = solution.Spectrum();
        (string Name, Curve Curve)[] curves =
        [
            ("interspike density", intervals),
            ("spike train's spectrum", ofSpikes),
            ("variable's spectrum", ofX),
        ];
        warnings.AddRange(
            curves
                .Where(one => !(one.Curve.Error < VisibleError))
                .Select(one => new Warning(
                    ToolCodes.CurveNotConverged,
                    $"The {one.Name} has not converged.",
                    $"Use sisr simulate --out."
                ))
        );
        return
        [
            CommonTables.Plane(Plane, solution.Plane()),
            new Table(Sensitivities, "theta", "z").AddRows(solution.Profile.Points(256), at =>
                [at.Phase, at.Sensitivity]
            ),
            CommonTables.Couplings(Couplings, solution.Profile),
            new Table(Intervals, "interval", "density").AddRows(intervals.Points, at => [at.At, at.Value]),
            new Table(Spectrum, "omega", "power", "power_x").AddRows(ofSpikes.Points.Zip(ofX.Points), at =>
                [at.First.At, at.First.Value, at.Second.Value]
            ),
        ];
    }
}
