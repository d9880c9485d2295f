using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Commands;

internal sealed class KineticVerb : TheoryVerb
{
    public override string Name => "kinetic";

    public override string Description => "The kinetic theory: frequency, diffusion, jump positions and sensitivity.";

    public override string Example => "sisr kinetic --a 0.9 --noise 0.03";

    public override Picture Picture => new KineticPicture();

    protected override Outcome Present(Theories theories, Problem problem)
    {
        KineticTheory theory = theories.Kinetic.Value;
        PhaseProfile profile = theories.Profile(Sensitivity.Kinetic).Value;
        var summary = new Summary
        {
            { "omega_e", theory.Frequency },
            { "D_e", theory.Diffusion },
            { "period_cv", theory.PeriodVariation },
            { "mass", theory.CapturedProbability },
            { "y_l_mean", theory.JumpPosition(Branch.Left).Mean },
            { "y_l_sd", theory.JumpPosition(Branch.Left).Deviation },
            { "y_r_mean", theory.JumpPosition(Branch.Right).Mean },
            { "y_r_sd", theory.JumpPosition(Branch.Right).Deviation },
            { "delta_c", profile.Forcing().Maximum().Value },
            { "omega_e_leading", theories.KineticToLeadingOrder().OrNull?.Frequency },
        };
        Table[] Tables() =>
            [BranchTable(theory, theories.Plane.Value), CommonTables.Couplings(KineticPicture.Couplings, profile)];
        return new Outcome(summary, theory.Diagnostics, Tables);
    }

    // For the neuron's |y| up to 0.9, and up to two bins past each branch's end.
    private static Table BranchTable(KineticTheory theory, PhasePlane plane)
    {
        const double width = 0.001;
        double[] edges = [.. Enumerable.Range(-900, 1801).Select(bin => (bin - 0.5) * width)];
        var table = new Table(KineticPicture.Branches, "branch", "y", "drift", "rate", "jump_density", "theta", "z_y");
        foreach (Branch branch in CommonTables.Branches)
        {
            int sign = (int)branch;
            foreach ((int bin, double density) in theory.JumpDensity(branch, [.. edges.Select(plane.Y)]).Index())
            {
                double centre = Math.Round(edges[bin] + (width / 2), 3);
                double y = plane.Y(centre);
                if (sign * centre <= (sign * plane.AsNeuron(theory.End(branch))) + (2 * width))
                {
                    table.Add(
                        branch.Name(),
                        y,
                        theory.Drift(branch, y),
                        theory.Rate(branch, y),
                        density,
                        theory.Phase(branch, y),
                        theory.Sensitivity(branch, y)
                    );
                }
            }
        }

        return table;
    }
}
