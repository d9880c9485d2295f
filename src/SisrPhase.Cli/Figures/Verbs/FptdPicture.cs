using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>The first-passage density of the jump position on each branch.</summary>
internal sealed class FptdPicture : Picture
{
    public const string Densities = "fptd_density";

    public override IReadOnlyList<string> Needs => [Densities];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Table table = tables[Densities];
        Labels labels = Labels.In(tables);
        var grid = new PanelGrid(rows: 1, columns: 2);
        grid.Cell(0, 0, labels.LeftJump, "ρ_{l}").Peak(table["y"], table["density_l"], Ink.Blue).Titled("Left branch");
        grid.Cell(0, 1, labels.RightJump, "ρ_{r}")
            .Peak(table["y"], table["density_r"], Ink.Vermilion)
            .Titled("Right branch");
        return grid.Sheet;
    }
}
