using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Tables;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.FokkerPlanck;
using static SisrPhase.Cli.Figures.FokkerPlanckPicture;

namespace SisrPhase.Cli.Commands;

internal sealed class FokkerPlanckVerb : TheoryVerb
{
    // Of a curve: beyond this it would show in the picture.
    private const double VisibleError = 0.02;

    public override string Name => "fokker-planck";

    public override string Description =>
        "A planar system without sampling, at any eps: rhythm, phases, sensitivity, intervals and spectrum.";

    public override string Example => "sisr fokker-planck --a 1.05 --eps 0.01 --noise 0.02 --out results/";

    public override Picture Picture => new FokkerPlanckPicture();

    protected override IReadOnlyList<Option> Inputs =>
        [.. Options.OfSystem, SystemOptions.Threshold, SystemOptions.Rearm, Options.Threads];

    protected override Outcome Present(Theories theories, OdeSystem? system)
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
        if (system is not null)
        {
            summary.Add("spike_variable", theories.Variables[theories.Spike]);
            summary.Add("threshold", solution.Threshold);
            summary.Add("rearm", solution.Rearm);
        }

        // The curves are solved for only if they are written, and then add what they doubt.
        List<string> warnings = [.. solution.Warnings];
        return new Outcome(summary, warnings, () => Tables(solution, warnings));
    }

    protected override void AddUnits(Table labels, Settings settings, Runner runner)
    {
        Theories theories = runner.TheoriesOf(settings.System.Equations!);
        labels.Add("x", theories.Variables[theories.Spike]).Add("y", theories.Variables[1 - theories.Spike]);
    }

    private static Table[] Tables(FokkerPlanckSolution solution, List<string> warnings)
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
                .Select(one => $"The {one.Name} has not converged. Use sisr simulate --out.")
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
