using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. 2: Z_y, and beside it the spread of its measurement.</summary>
internal sealed class Figure2Picture : Picture
{
    public const string Adjoint = "figure2_adjoint";
    public const string Direct = "figure2_direct";
    public const string Spreads = "figure2_inset";
    public const string Summary = "figure2_summary";
    public const string Harmonics = "figure2_harmonics";

    public override IReadOnlyList<string> Needs => [Adjoint, Direct, Spreads, Summary];

    public override IReadOnlyList<string> Welcomes => [Harmonics];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Labels labels = Labels.In(tables);
        if (tables[Spreads].Count == 0)
        {
            return DrawPaired(tables, labels);
        }

        var grid = new PanelGrid(widths: [610, 250], heights: [400]);
        grid.Cell(0, 0, "θ", labels.Sensitivity)
            .Line(tables[Adjoint]["theta"], tables[Adjoint]["z_y"], Ink.Black, "Adjoint", 2)
            .Kicks(tables[Direct]);
        DrawSpreads(grid.Cell(0, 1, "1/δ", "σ_{g}"), tables[Spreads], Numbers.In(tables[Summary]));
        return grid.Sheet;
    }

    private static Sheet DrawPaired(IReadOnlyDictionary<string, Table> tables, Labels labels)
    {
        Table? harmonics = tables.GetValueOrDefault(Harmonics);
        var grid = new PanelGrid(rows: 1, columns: harmonics is null ? 1 : 2, width: 430, height: 330);
        Panel sensitivity = grid.Cell(0, 0, "θ", labels.Sensitivity);
        if (tables[Adjoint].Count > 0)
        {
            sensitivity.Line(tables[Adjoint]["theta"], tables[Adjoint]["z_y"], Ink.Black, "Adjoint", 2);
        }

        sensitivity.MeasuredSensitivity(tables[Direct]);
        if (harmonics is not null)
        {
            grid.Cell(0, 1, "n", "|Z_{n}|").HarmonicSizes(harmonics);
        }

        return grid.Sheet;
    }

    private static void DrawSpreads(Panel panel, Table spreads, Func<string, double> number)
    {
        double slope = number("sigma_slope");
        double intercept = number("sigma_intercept");
        double reach = 1.1 * spreads["inverse_kick"].Max();
        char sign = intercept < 0 ? '−' : '+';
        string fit = $"{slope:G4}/δ {sign} {Math.Abs(intercept):G2}";
        panel
            .Line([0, reach], [intercept, intercept + (slope * reach)], Ink.Black, fit, width: 1.2f)
            .Points(spreads["inverse_kick"], spreads["sigma_g"], Ink.Blue, "Measured", spreads["sigma_g_se"])
            .Limits(0, reach, 0)
            .Legend(Alignment.UpperLeft)
            .Titled($"D_{{e}} = {number("D_e_direct"):g3}");
    }
}
