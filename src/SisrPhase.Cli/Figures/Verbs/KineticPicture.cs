using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>
/// The kinetic theory's jump densities, its sensitivity along each branch, and its coupling functions.
/// </summary>
internal sealed class KineticPicture : Picture
{
    public const string Branches = "kinetic_branches";
    public const string Couplings = "kinetic_coupling";

    public override IReadOnlyList<string> Needs => [Branches, Couplings];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Table left = tables[Branches].Where("branch", "left");
        Table right = tables[Branches].Where("branch", "right");
        Labels labels = Labels.In(tables);
        var grid = new PanelGrid(rows: 2, columns: 3, width: 290, height: 240);
        grid.Cell(0, 0, labels.LeftJump, "Density").Peak(left["y"], left["jump_density"], Ink.Blue).Titled("Left jump");
        grid.Cell(0, 1, labels.RightJump, "Density")
            .Peak(right["y"], right["jump_density"], Ink.Vermilion)
            .Titled("Right jump");
        grid.Cell(0, 2, labels.Slow, $"Z_{{{labels.Slow}}}")
            .Line(left["y"], left["z_y"], Ink.Blue, "Left branch")
            .Line(right["y"], right["z_y"], Ink.Vermilion, "Right branch")
            .Legend(Alignment.LowerRight);
        grid.Cell(1, 0, labels.Slow, $"Drift d{labels.Slow}/dt")
            .Level(0, Ink.Grey)
            .Line(left["y"], left["drift"], Ink.Blue)
            .Line(right["y"], right["drift"], Ink.Vermilion)
            .Limits();
        grid.Cell(1, 1, "φ", "Γ_{p}(φ)").Coupling(tables[Couplings], "gamma_p").Titled("Periodic force");
        grid.Cell(1, 2, "φ", "Γ_{d}(φ)").Coupling(tables[Couplings], "gamma_d").Titled("Two neurons");
        return grid.Sheet;
    }
}
