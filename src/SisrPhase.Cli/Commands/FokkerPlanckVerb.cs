using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.FokkerPlanck;
using SisrPhase.Model;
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
        FokkerPlanckSolution solution = theories.FokkerPlanck.Value;
        var summary = new Summary
        {
            { "omega_e", solution.Frequency },
            { "omega_e_error", solution.FrequencyError },
            { "D_e", solution.Diffusion },
            { "D_e_error", solution.DiffusionError },
            { "period_cv", solution.PeriodVariation },
            { "eigenvalue_real", solution.Eigenvalue?.Real },
            { "eigenvalue_imag", solution.Eigenvalue?.Imaginary },
            { "delta_c", solution.Profile.Forcing().Maximum().Value },
            { "cells", solution.Cells },
        };

        // The curves are solved for only if they are written, and then add their own warnings.
        List<Warning> warnings = [.. solution.Diagnostics];
        return new Outcome(summary, warnings, () => Tables(solution, warnings));
    }

    protected override void Describe(Summary summary, Settings settings, Problem problem) =>
        AddSpikeRule(summary, problem);

    protected override Table[] Describe(Table labels, Problem problem, Theories theories) =>
        [labels.Add("x", problem.Variables[problem.Spike]).Add("y", problem.Variables[1 - problem.Spike])];

    private static Table[] Tables(FokkerPlanckSolution solution, List<Warning> warnings)
    {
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
