using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. S1: both sides of the distance matching condition on each branch, and their crossing.</summary>
internal sealed class FigureS1 : Figure
{
    public override string Id => "S1";

    public override string Caption =>
        "Distance matching on the left (a) and right (b) branch. The displacement that noise has accumulated stays "
        + "near zero, then overtakes the distance to the middle branch within a narrow range of y. The crossing is "
        + "the predicted jump position.";

    public override Picture Picture => new FigureS1Picture();

    public override Warning? WhyNot(RunSettings settings, Runner runner) =>
        runner.TheoriesOf(settings.Problem).Matching.Refusal;

    public override IReadOnlyList<Table> Compute(Study study)
    {
        DistanceMatching matching = study.Theories.Matching.Value;
        Table Sides(string name, Branch branch) =>
            new Table(name, "y", "displacement", "distance").AddRows(matching.Sides(branch, points: 400), at =>
                [at.Y, at.Displacement, at.Distance]
            );

        var numbers = new Numbers(FigureS1Picture.Summary)
        {
            { "y_l", matching.Cycle.LeftJump },
            { "y_r", matching.Cycle.RightJump },
            { "distance_y_l", matching.JumpDistance(Branch.Left) },
            { "distance_y_r", matching.JumpDistance(Branch.Right) },
        };
        return [Sides(FigureS1Picture.Left, Branch.Left), Sides(FigureS1Picture.Right, Branch.Right), numbers.Table];
    }
}
