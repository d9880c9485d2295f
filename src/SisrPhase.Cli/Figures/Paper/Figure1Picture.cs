using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. 1: the phase plane, between the densities of the two jump positions.</summary>
internal sealed class Figure1Picture : Picture
{
    public const string Paths = "figure1_paths";
    public const string Orbit = "figure1_orbit";
    public const string Nullclines = "figure1_nullclines";
    public const string SlowNullcline = "figure1_slow_nullcline";
    public const string Histograms = "figure1_histograms";
    public const string Densities = "figure1_fptd";
    public const string Noiseless = "figure1_noiseless";
    public const string Summary = "figure1_summary";

    public override IReadOnlyList<string> Needs =>
        [Paths, Orbit, Nullclines, Histograms, Densities, Noiseless, Summary];

    public override IReadOnlyList<string> Welcomes => [SlowNullcline];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Labels labels = Labels.In(tables);
        var grid = new PanelGrid(widths: [130, 470, 130], heights: [410]);
        DrawJumps(grid.Cell(0, 0, "ρ_{l}", labels.LeftJump), tables, "left").Legend(Alignment.UpperRight);
        DrawPlane(grid.Cell(0, 1, labels.Fast, labels.Slow), tables);
        DrawJumps(grid.Cell(0, 2, "ρ_{r}", labels.RightJump), tables, "right").Legend(Alignment.LowerRight);
        DrawNoiseless(grid.Inset(0, 1, left: 0.39f, top: 0.066f, width: 0.27f, height: 0.19f), tables);
        return grid.Sheet;
    }

    private static Panel DrawJumps(Panel panel, IReadOnlyDictionary<string, Table> tables, string branch)
    {
        Table bars = tables[Histograms].Where("branch", branch);
        Table curve = tables[Densities].Where("branch", branch);
        return panel
            .Bars(bars["y"], bars["density"], Ink.Green, "Simulated", sideways: true)
            .Line(curve["density"], curve["y"], Ink.Blue, "FPTD")
            .Limits(0, 1.1 * curve["density"].Concat(bars["density"]).Max());
    }

    private static void DrawPlane(Panel panel, IReadOnlyDictionary<string, Table> tables)
    {
        Func<string, double> number = Numbers.In(tables[Summary]);
        foreach (string path in tables[Paths].Text("path").Distinct())
        {
            Table own = tables[Paths].Where("path", path);
            panel.Line(own["x"], own["y"], Ink.Grey.WithAlpha(0.6), path == "0" ? "Simulated paths" : "", 0.6f);
        }

        Labels labels = Labels.In(tables);
        double[] jumpX = [number("x_l"), number("x_r")];
        double[] jumpY = [number("y_l"), number("y_r")];
        DrawNullclines(panel, tables, $"{labels.Fast} nullcline", $"{labels.Slow} nullcline")
            .Line(tables[Orbit]["x"], tables[Orbit]["y"], Ink.Vermilion, "Predicted orbit", 2.4f)
            .Points(jumpX, jumpY, Ink.Black, "DMC jump points", size: 9);
        Frame(panel, tables[Nullclines], below: 0.14, above: 0.66);
    }

    private static void DrawNoiseless(Panel panel, IReadOnlyDictionary<string, Table> tables)
    {
        Func<string, double> number = Numbers.In(tables[Summary]);
        DrawNullclines(panel, tables)
            .Line(tables[Noiseless]["x"], tables[Noiseless]["y"], Ink.Green)
            .Points([number("x_0")], [number("y_0")], Ink.Black)
            .Titled("Without noise");
        Frame(panel, tables[Nullclines], below: 0.25, above: 0.25);
    }

    // Sets the limits. The margins below and above the folds are fractions of the distance between the folds.
    private static void Frame(Panel panel, Table nullcline, double below, double above)
    {
        double[] folds = [.. CommonPanels.FoldsOf(nullcline["y"])];
        double span = folds.Max() - folds.Min();
        (double left, double right) = (nullcline["x"].Min(), nullcline["x"].Max());
        double margin = 0.03 * (right - left);
        panel.Limits(left - margin, right + margin, folds.Min() - (below * span), folds.Max() + (above * span));
    }

    private static Panel DrawNullclines(
        Panel panel,
        IReadOnlyDictionary<string, Table> tables,
        string xLegend = "",
        string yLegend = ""
    )
    {
        // The neuron's slow nullcline is the upright line through its fixed point.
        double rest = Numbers.In(tables[Summary])("x_0");
        Table slow = tables.GetValueOrDefault(SlowNullcline)
            ?? CommonTables.Curve(SlowNullcline, [(rest, -2), (rest, 2)]);
        return panel
            .Line(tables[Nullclines]["x"], tables[Nullclines]["y"], Ink.Blue, xLegend, 1.2f, LinePattern.Dashed)
            .Line(slow["x"], slow["y"], Ink.Black, yLegend, 1, LinePattern.Dashed);
    }
}
