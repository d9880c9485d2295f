using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. S2: two maps over the jump positions.</summary>
internal sealed class FigureS2Picture : Picture
{
    public const string Joint = "figureS2a_density";
    public const string BlowUp = "figureS2a_inset";
    public const string Frequencies = "figureS2b_frequency";
    public const string Summary = "figureS2_summary";

    public override IReadOnlyList<string> Needs => [Joint, BlowUp, Frequencies, Summary];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Labels labels = Labels.In(tables);
        var grid = new PanelGrid(rows: 1, columns: 2, width: 320, height: 310, colourBars: true);
        Table joint = tables[Joint];
        grid.Cell(0, 0, labels.LeftJump, labels.RightJump)
            .Heat(joint["y_l"], joint["y_r"], joint["density"], $"ρ({labels.LeftJump}, {labels.RightJump})");

        Table blowUp = tables[BlowUp];

        // The peak lies in the corner of the two folds, and the inset keeps to the opposite one.
        bool isPeakOnLeft = joint["y_l"].Average() < joint["y_r"].Average();
        (float left, float top) = isPeakOnLeft ? (0.48f, 0.42f) : (0.16f, 0.05f);
        Panel inset = grid.Inset(0, 0, left, top, width: 0.47f, height: 0.47f);
        inset.Heat(blowUp["y_l"], blowUp["y_r"], blowUp["density"], label: null);
        inset.Plot.Axes.Color(Colors.White);

        Table map = tables[Frequencies];
        Func<string, double> number = Numbers.In(tables[Summary]);
        grid.Cell(0, 1, labels.LeftJump, labels.RightJump)
            .Points([number("peak_l")], [number("peak_r")], Ink.Vermilion, "Peak of the density", size: 8)
            .Heat(map["y_l"], map["y_r"], map["omega"], $"ω_{{h}}({labels.LeftJump}, {labels.RightJump})")
            .Legend(Alignment.LowerLeft);
        return grid.Sheet;
    }
}
