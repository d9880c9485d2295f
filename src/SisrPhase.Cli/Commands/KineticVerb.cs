using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Commands;

internal sealed class KineticVerb : ComputingVerb
{
    public override string Name => "kinetic";

    public override string Description => "The kinetic theory: frequency, diffusion, jump positions and sensitivity, with no fitted parameter.";

    public override string Example => "sisr kinetic --a 0.9 --noise 0.03";

    public override ResultPicture Picture => new KineticPicture();

    protected override IReadOnlyList<Option> Inputs => Options.OfNeuron;

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        Neuron neuron = settings.Neuron;
        KineticTheory theory = runner.Kinetic(neuron);
        PhaseProfile profile = runner.KineticProfile(neuron);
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
            { "omega_e_leading", NoAnswerException.OrNull(() => new KineticTheory(neuron, runner.Wells(neuron.Noise), corrected: false))?.Frequency },
        };
        return new Outcome(summary, theory.Warnings) { Tables = () => [BranchTable(theory), AdjointVerb.CouplingTable(KineticPicture.Couplings, profile)] };
    }

    private static Table BranchTable(KineticTheory theory)
    {
        const double width = 0.001;
        var table = new Table(KineticPicture.Branches, "branch", "y", "drift", "rate", "jump_density", "theta", "z_y");
        foreach (Branch branch in (Branch[])[Branch.Left, Branch.Right])
        {
            BranchPassage passage = theory.Along(branch);
            double[] edges = [.. Enumerable.Range(-900, 1801).Select(i => (i - 0.5) * width)];
            foreach ((int bin, double density) in theory.JumpDensity(branch, edges).Index())
            {
                double y = Math.Round(edges[bin] + (width / 2), 3);
                double progress = branch.Sign() * y;
                if (progress <= passage.Progress[^1] + (2 * width))
                {
                    table.Add(branch.Name(), y, branch.Sign() * passage.Law.Speed(progress), Math.Exp(passage.Law.LogRate(progress)), density, theory.Phase(branch, y), theory.Sensitivity(branch, y));
                }
            }
        }

        return table;
    }
}
