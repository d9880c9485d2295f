using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class FptdVerb : TheoryVerb
{
    public override string Name => "fptd";

    public override string Description =>
        "First-passage densities of the jump positions, and their moments (Eqs. 3, A9-A13).";

    public override string Example => "sisr fptd --noise 0.02 --out results/";

    public override Picture Picture => new FptdPicture();

    protected override Outcome Present(Theories theories, Problem problem)
    {
        FirstPassage passage = theories.Passage.Value;
        var summary = new Summary
        {
            { "peak_l", passage.LeftPeak },
            { "peak_r", passage.RightPeak },
            { "mass", passage.CapturedProbability },
            { "omega_e", passage.MeanFrequency },
            { "D_e", passage.Diffusion },
        };
        return new Outcome(summary, passage.Diagnostics, () => [DensityTable(passage, theories.Plane.Value)]);
    }

    // From fold to fold, which for the neuron is in steps of 0.0005.
    private static Table DensityTable(FirstPassage passage, PhasePlane plane) =>
        new Table(FptdPicture.Densities, "y", "density_l", "density_r").AddRows(
            Enumerable.Range(-1333, 2667).Select(step => plane.Y(step / 2000.0)).Order(),
            y => [y, passage.Density(Branch.Left, y), passage.Density(Branch.Right, y)]
        );
}
