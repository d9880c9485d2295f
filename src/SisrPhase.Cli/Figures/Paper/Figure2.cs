using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. 2: Z_y from the adjoint equation and from kicks, and the spread of the latter against 1/δ.</summary>
internal sealed class Figure2 : Figure
{
    public override string Id => "2";

    public override string Caption =>
        "(a) Phase sensitivity to the slow variable. The curve solves the adjoint equation of the hybrid cycle, and "
        + "is discontinuous at both jumps. Symbols are direct measurements with kicks of size δ, one period later; "
        + "bars are standard errors. (b) Their standard deviation over paths grows as 1/δ, and its slope gives D_e.";

    public override Picture Picture => new Figure2Picture();

    public override Table[] Describe(Table labels, Study study) =>
        [labels, PairedTables.Harmonics(Figure2Picture.Harmonics, study.PairedKicks())];

    public override IReadOnlyList<Table> Compute(Study study) =>
        study.PairedKicks() is { } paired ? OfPairedKicks(paired, study) : OfSingleKicks(study);

    private static Table[] OfPairedKicks(PairedResponse response, Study study)
    {
        bool hasAdjoint = study.Sensitivity == Sensitivity.Hybrid;
        var numbers = new Numbers(Figure2Picture.Summary)
        {
            { "delta_c", response.CriticalDetuning },
            { "z_mean", response.Mean },
            { "harmonics", response.Measured.Harmonics.Count - 1 },
        };
        return
        [
            CommonTables.Sensitivity(
                Figure2Picture.Adjoint,
                hasAdjoint ? study.Theories.Cycle.Value : null,
                study.Theories.Input
            ),
            PairedTables.Sensitivity(Figure2Picture.Direct, response, study.SpikePhase),
            new Table(Figure2Picture.Spreads, "inverse_kick", "sigma_g", "sigma_g_se"),
            numbers.Table,
        ];
    }

    private static Table[] OfSingleKicks(Study study)
    {
        int input = study.Theories.Input;
        HybridCycle cycle = study.Theories.Cycle.Value;
        KickResponse response = study.Kicks(study.Model);
        Comparison[] WithKick(double kick) =>
            [
                .. from point in response.Points
                where point.Kick == kick
                select new Comparison(point.Sensitivity, cycle.Sensitivity(point.Phase)[input]),
            ];

        Comparison[] smallest = WithKick(response.Spreads[0].Kick);
        Comparison[] largest = WithKick(response.Spreads[^1].Kick);
        double meanSquare = smallest.Average(point => point.Adjoint * point.Adjoint);

        // Z_y at the start and end of the left branch, and then of the right.
        double[] ends = [.. cycle.Points(intervals: 1).Select(point => point.Sensitivity[input])];
        bool hasBranches = study.Theories.IsCycleHybrid;
        var numbers = new Numbers(Figure2Picture.Summary)
        {
            { "sigma_slope", response.Slope },
            { "sigma_intercept", response.Intercept },
            { "D_e_direct", response.Diffusion },
            { "z_jump_left", hasBranches ? Math.Abs(ends[2] - ends[1]) : null },
            { "z_jump_right", hasBranches ? Math.Abs(ends[0] - ends[3]) : null },
            { "z_factor", BestFactor(smallest, meanSquare) },
            { "z_misfit", Bias(smallest).Times(1 / meanSquare) },
            { "z_bias_smallest_kick", Bias(smallest) },
            { "z_bias_largest_kick", Bias(largest) },
        };
        Table spreads = new Table(Figure2Picture.Spreads, "inverse_kick", "sigma_g", "sigma_g_se").AddRows(
            response.Spreads,
            at => [1 / at.Kick, at.Deviation.Value, at.Deviation.StandardError]
        );
        return
        [
            CommonTables.Sensitivity(Figure2Picture.Adjoint, cycle, input),
            CommonTables.Kicks(Figure2Picture.Direct, response),
            spreads,
            numbers.Table,
        ];
    }

    // The factor that best maps the adjoint solution onto the measurements.
    private static Estimate BestFactor(Comparison[] points, double meanSquare) =>
        Estimate.Sum(points.Select(point => point.Measured.Times(point.Adjoint / (meanSquare * points.Length))));

    // The mean square distance from the adjoint solution, less what sampling noise adds to it.
    private static Estimate Bias(Comparison[] points)
    {
        static double VarianceOf(Comparison point) =>
            (2 * point.Noise * point.Noise) + (4 * Math.Max(point.Excess, 0) * point.Noise);

        return new Estimate(points.Average(point => point.Excess), Math.Sqrt(points.Sum(VarianceOf)) / points.Length);
    }

    private readonly record struct Comparison(Estimate Measured, double Adjoint)
    {
        /// <summary>The variance of the measurement.</summary>
        public double Noise => Math.Pow(Measured.StandardError ?? 0, 2);

        /// <summary>The square of the gap, beyond that.</summary>
        public double Excess => (Gap * Gap) - Noise;

        private double Gap => Measured.Value - Adjoint;
    }
}
