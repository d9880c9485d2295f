using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>Our extension: the plane, and the three phases and their sensitivities.</summary>
internal sealed class FigurePhasesPicture : Picture
{
    public const string Plane = "figurephases_a_plane";
    public const string Differences = "figurephases_b_phases";
    public const string Sensitivities = "figurephases_c_sensitivity";
    public const string Summary = "figurephases_summary";

    public override IReadOnlyList<string> Needs => [Plane, Differences, Sensitivities, Summary];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Labels labels = Labels.In(tables);

        // The middle column only leaves room for the colour bar. Where the solver has no answer, there is no plane.
        bool hasPlane = tables[Plane].Count > 0;
        var grid = new PanelGrid(widths: hasPlane ? [430, 0, 380] : [380], heights: [200, 200]);
        int last = hasPlane ? 2 : 0;
        if (hasPlane)
        {
            new PlaneMap(tables[Plane]).Draw(
                grid.Cell(0, 0, labels.Fast, labels.Slow, rowSpan: 2),
                labels.Fast,
                labels.Slow
            );
        }

        Table gaps = tables[Differences];
        grid.Cell(0, last, "θ", "Phase − θ")
            .Line([0, Math.Tau], [0, 0], Ink.Blue, "Hybrid", pattern: LinePattern.Dashed)
            .Line(gaps["theta"], gaps["fokker_planck"], Ink.Black, "Fokker–Planck", 3)
            .Line(gaps["theta"], gaps["kinetic"], Ink.Vermilion, "Kinetic", 1.4f)
            .Limits(0, Math.Tau)
            .PhaseTicks()
            .Legend();

        Table hybrid = tables[Sensitivities].Where("phase", "hybrid");
        Table exact = tables[Sensitivities].Where("phase", "fokker-planck");
        Table kinetic = tables[Sensitivities].Where("phase", "kinetic");
        grid.Cell(1, last, "θ", labels.Sensitivity)
            .Line(hybrid["theta"], hybrid["z_y"], Ink.Blue, "Hybrid", pattern: LinePattern.Dashed)
            .Line(exact["theta"], exact["z_y"], Ink.Black, "Fokker–Planck", 3)
            .Line(kinetic["theta"], kinetic["z_y"], Ink.Vermilion, "Kinetic", 1.4f)
            .Limits(0, Math.Tau)
            .PhaseTicks()
            .Legend();
        return grid.Sheet;
    }
}
