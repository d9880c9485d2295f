using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class DmcVerb : ComputingVerb
{
    public override string Name => "dmc";

    public override string Description => "Jump positions by distance matching, and the hybrid period (Eqs. 2, A3, A4).";

    public override string Example => "sisr dmc --a 1.01 --eps 1e-4";

    public override ResultPicture Picture => new DmcPicture();

    protected override IReadOnlyList<Option> Inputs => Options.OfNeuron;

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        var matching = new DistanceMatching(settings.Neuron);
        var summary = new Summary
        {
            { "y_l", matching.Cycle.LeftJump },
            { "y_r", matching.Cycle.RightJump },
            { "period", matching.Cycle.Period },
            { "omega_h", matching.Cycle.Frequency },
            { "mass", matching.CapturedProbability },
        };
        return new Outcome(summary, matching.Warnings)
        {
            Tables = () =>
            [
                new Table(DmcPicture.Sides, "branch", "y", "displacement", "distance").AddRows(
                    Enum.GetValues<Branch>().Order().SelectMany(branch => matching.Sides(branch, 400), (branch, side) => (branch, side)),
                    row => [row.branch.Name(), row.side.Y, row.side.Displacement, row.side.Distance]),
                new Table(DmcPicture.Cycle, "theta", "x", "y").AddRows(
                    matching.Cycle.Outline(100),
                    point => [point.Phase, point.X, point.Y]),
            ],
        };
    }
}
