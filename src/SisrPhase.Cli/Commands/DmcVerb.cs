using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class DmcVerb : TheoryVerb
{
    public override string Name => "dmc";

    public override string Description =>
        "Jump positions by distance matching, and the hybrid period (Eqs. 2, A3, A4).";

    public override string Example => "sisr dmc --a 1.01 --eps 1e-4";

    public override Picture Picture => new DmcPicture();

    protected override Outcome Present(Theories theories, Problem problem)
    {
        DistanceMatching matching = theories.Matching.Value;
        var summary = new Summary
        {
            { "y_l", matching.Cycle.LeftJump },
            { "y_r", matching.Cycle.RightJump },
            { "period", matching.Cycle.Period },
            { "omega_h", matching.Cycle.Frequency },
            { "mass", matching.CapturedProbability },
        };
        return new Outcome(summary, matching.Diagnostics, () => Tables(matching));
    }

    protected override Table[] Describe(Table labels, Problem problem, Theories theories) =>
        [labels, .. CommonTables.Nullcline(DmcPicture.Nullcline, theories)];

    private static Table[] Tables(DistanceMatching matching)
    {
        var sides = new Table(DmcPicture.Sides, "branch", "y", "displacement", "distance");
        foreach (Branch branch in CommonTables.Branches)
        {
            sides.AddRows(matching.Sides(branch, 400), at => [branch.Name(), at.Y, at.Displacement, at.Distance]);
        }

        var cycle = new Table(DmcPicture.Cycle, "theta", "x", "y");
        return [sides, cycle.AddRows(matching.Cycle.Outline(100), point => [point.Phase, point.X, point.Y])];
    }
}
