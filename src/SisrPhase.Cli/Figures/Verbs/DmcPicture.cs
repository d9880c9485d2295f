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
    public const string Nullcline = "dmc_nullcline";

    public override IReadOnlyList<string> Needs => [Sides];

    public override IReadOnlyList<string> Welcomes => [Cycle, Nullcline];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Labels labels = Labels.In(tables);
        Table? cycle = tables.GetValueOrDefault(Cycle);
        var grid = new PanelGrid(rows: 1, columns: cycle is null ? 2 : 3, width: 310);
        grid.Cell(0, 0, labels.Slow, $"Distance in {labels.Fast}")
            .Sides(tables[Sides].Where("branch", "left"), Branch.Left, labels);
        grid.Cell(0, 1, labels.Slow, $"Distance in {labels.Fast}")
            .Sides(tables[Sides].Where("branch", "right"), Branch.Right, labels);
        if (cycle is not null)
        {
            grid.Cell(0, 2, labels.Fast, labels.Slow)
                .Orbit(cycle["x"], cycle["y"], CommonPanels.NullclineIn(tables, Nullcline), "Predicted orbit");
        }

        return grid.Sheet;
    }
}
