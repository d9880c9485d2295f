using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Model;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. S1: a panel for each branch.</summary>
internal sealed class FigureS1Picture : Picture
{
    public const string Left = "figureS1a_left";
    public const string Right = "figureS1b_right";
    public const string Summary = "figureS1_summary";

    public override IReadOnlyList<string> Needs => [Left, Right, Summary];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Func<string, double> number = Numbers.In(tables[Summary]);
        Labels labels = Labels.In(tables);
        var grid = new PanelGrid(rows: 1, columns: 2, height: 290);
        void DrawBranch(int column, Branch branch, string table, string jump)
        {
            string legend = $"Jump at {labels.Slow} = {number(jump):G4}".Replace('-', '−');
            grid.Cell(0, column, labels.Slow, $"Distance in {labels.Fast}")
                .Sides(tables[table], branch, labels)
                .Points([number(jump)], [number($"distance_{jump}")], Ink.Vermilion, legend, size: 9);
        }

        DrawBranch(0, Branch.Left, Left, "y_l");
        DrawBranch(1, Branch.Right, Right, "y_r");
        return grid.Sheet;
    }
}
