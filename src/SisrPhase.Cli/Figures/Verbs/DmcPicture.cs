using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Model;

namespace SisrPhase.Cli.Figures;

/// <summary>
/// Both sides of the distance matching condition on each branch, and the cycle that their crossings give.
/// </summary>
internal sealed class DmcPicture : Picture
{
    public const string Sides = "dmc_sides";
    public const string Cycle = "dmc_cycle";

    public override IReadOnlyList<string> Needs => [Sides];

    public override IReadOnlyList<string> Welcomes => [Cycle];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Table? cycle = tables.GetValueOrDefault(Cycle);
        var grid = new PanelGrid(rows: 1, columns: cycle is null ? 2 : 3, width: 310);
        grid.Cell(0, 0, "y", "Distance in x").Sides(tables[Sides].Where("branch", "left"), Branch.Left);
        grid.Cell(0, 1, "y", "Distance in x").Sides(tables[Sides].Where("branch", "right"), Branch.Right);
        if (cycle is not null)
        {
            grid.Cell(0, 2, "x", "y").Orbit(cycle, "Predicted orbit");
        }

        return grid.Sheet;
    }
}
