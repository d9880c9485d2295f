using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. S1: both sides of the distance matching condition on each branch, and their crossing.</summary>
internal sealed class FigureS1 : Figure
{
    private static readonly (Branch Branch, string Table, string Letter, string Root)[] Sides =
        [(Branch.Left, "figureS1a_left", "a", "y_l"), (Branch.Right, "figureS1b_right", "b", "y_r")];

    public override string Id => "S1";

    public override string Caption =>
        "Distance matching on the left (a) and right (b) branch. The displacement that noise has accumulated stays near zero, then overtakes the distance to the middle branch within a narrow range of y. The crossing is the predicted jump position.";

    public override IReadOnlyList<string> TableNames => [.. Sides.Select(side => side.Table), SummaryName];

    public override IReadOnlyList<Table> Compute(Study study)
    {
        DistanceMatching matching = study.Runner.Matching(study.Neuron);
        return
        [
            .. Sides.Select(side => new Table(side.Table, "y", "displacement", "distance").AddRows(matching.Sides(side.Branch, 400), row => [row.Y, row.Displacement, row.Distance])),
            Summarise(
                ("y_l", matching.Cycle.LeftJump),
                ("y_r", matching.Cycle.RightJump),
                ("distance_y_l", Kramers.Distance(-Nullcline.X(Branch.Left, matching.Cycle.LeftJump))),
                ("distance_y_r", Kramers.Distance(Nullcline.X(Branch.Right, matching.Cycle.RightJump)))),
        ];
    }

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        var sheet = new Sheet(900, 380);
        foreach ((Branch branch, string name, string letter, string root) in Sides)
        {
            string legend = $"Jump at y = {Quantity(tables, root):F4}".Replace('-', '−');
            sheet.Add(branch == Branch.Left ? 70 : 520, 35, 360, 290, "y", "Distance in x", letter)
                .Sides(tables[name], branch)
                .Points([Quantity(tables, root)], [Quantity(tables, $"distance_{root}")], Ink.Vermilion, legend, size: 9);
        }

        return sheet;
    }
}
