using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. 2: Z_y from the adjoint equation and from kicks, and the spread of the latter against 1/δ.</summary>
internal sealed class Figure2 : Figure
{
    private const string Adjoint = "figure2_adjoint";
    private const string Direct = "figure2_direct";
    private const string Spreads = "figure2_inset";

    public override string Id => "2";

    public override string Caption =>
        "(a) Phase sensitivity to the slow variable. The curve solves the adjoint equation of the hybrid cycle, and is discontinuous at both jumps. Symbols are direct measurements with kicks of size δ, one period later; bars are standard errors. (b) Their standard deviation over paths grows as 1/δ, and its slope gives D_e.";

    public override IReadOnlyList<string> TableNames => [Adjoint, Direct, Spreads, SummaryName];

    public override IReadOnlyList<Table> Compute(Study study)
    {
        HybridCycle cycle = study.Runner.Adjoint(study.Neuron);
        KickResponse response = study.Kicks(study.Model);

        // The mean square distance from the adjoint solution, less what sampling noise adds to it.
        Estimate Bias(double kick)
        {
            (double Gap, double Noise)[] points =
                [.. response.Points.Where(point => point.Kick == kick).Select(point => (point.Sensitivity.Value - cycle.Sensitivity(point.Phase)[1], Math.Pow(point.Sensitivity.StandardError ?? 0, 2)))];
            double variance = points.Sum(point => (2 * point.Noise * point.Noise) + (4 * Math.Max((point.Gap * point.Gap) - point.Noise, 0) * point.Noise));
            return new Estimate(points.Average(point => (point.Gap * point.Gap) - point.Noise), Math.Sqrt(variance) / points.Length);
        }

        // The factor that best maps the adjoint solution onto the measurements.
        double smallest = response.Spreads[0].Kick;
        (Estimate Measured, double Adjoint)[] finest =
            [.. response.Points.Where(point => point.Kick == smallest).Select(point => (point.Sensitivity, cycle.Sensitivity(point.Phase)[1]))];
        double meanSquare = finest.Average(point => point.Adjoint * point.Adjoint);
        Estimate factor = Estimate.Sum(finest.Select(point => point.Measured.Times(point.Adjoint / (meanSquare * finest.Length))));

        return
        [
            CommonTables.Sensitivity(Adjoint, cycle),
            CommonTables.Kicks(Direct, response),
            new Table(Spreads, "inverse_kick", "sigma_g", "sigma_g_se").AddRows(response.Spreads, at => [1 / at.Kick, at.Deviation.Value, at.Deviation.StandardError]),
            Summarise(
                ("sigma_slope", response.Slope), ("sigma_intercept", response.Intercept), ("D_e_direct", response.Diffusion),
                ("z_jump_left", Math.Abs(cycle.SensitivityOn(1, 0)[1] - cycle.SensitivityOn(0, 1)[1])),
                ("z_jump_right", Math.Abs(cycle.SensitivityOn(0, 0)[1] - cycle.SensitivityOn(1, 1)[1])),
                ("z_factor", factor), ("z_misfit", Bias(smallest).Times(1 / meanSquare)),
                ("z_bias_smallest_kick", Bias(smallest)), ("z_bias_largest_kick", Bias(response.Spreads[^1].Kick))),
        ];
    }

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        var grid = new PanelGrid(rows: 1, columns: 3, width: 250, height: 400);
        grid.Cell(0, 0, "θ", "Z_{y}(θ)", span: 2)
            .Line(tables[Adjoint]["theta"], tables[Adjoint]["z_y"], Ink.Black, "Adjoint", 2)
            .Kicks(tables[Direct]);

        double slope = Quantity(tables, "sigma_slope");
        double intercept = Quantity(tables, "sigma_intercept");
        double reach = 1.1 * tables[Spreads]["inverse_kick"].Max();
        string fit = $"{slope:F4}/δ {(intercept < 0 ? '−' : '+')} {Math.Abs(intercept):F3}";
        grid.Cell(0, 2, "1/δ", "σ_{g}")
            .Line([0, reach], [intercept, intercept + (slope * reach)], Ink.Black, fit, width: 1.2f)
            .Points(tables[Spreads]["inverse_kick"], tables[Spreads]["sigma_g"], Ink.Blue, "Measured", tables[Spreads]["sigma_g_se"])
            .Limits(0, reach, 0)
            .Legend(ScottPlot.Alignment.UpperLeft)
            .Titled($"D_{{e}} = {Quantity(tables, "D_e_direct"):G3}");
        return grid.Sheet;
    }
}
