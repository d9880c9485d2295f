using SisrPhase.Cli.Input;
using SisrPhase.Cli.Output;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class SimulateVerb : ComputingVerb
{
    private const string Positions = "simulate_jumps";

    private static readonly Option<bool> CheckStep = Values.Switch("check-step", "Also run at dt/2 and dt/4, and extrapolate to dt = 0. Takes seven times as long.");
    private static readonly Option<bool> WithTheory = Values.Switch("theory", "Add what distance matching and the kinetic theory predict.");

    public override string Name => "simulate";

    public override string Description => "A free-running ensemble (Eq. 1): frequency, phase diffusion and jump positions.";

    public override string Example => "sisr simulate --paths 512 --duration 200";

    public override IReadOnlyList<Option> Accepts => [.. Options.OfSimulation, Options.Paths, Options.Duration, CheckStep, WithTheory, .. PathRecorder.Accepts, .. Options.OfRhythm, .. Options.OfEveryVerb];

    public override IEnumerable<string> TableNames(Settings settings) => [Positions, .. PathRecorder.TableNames(settings)];

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        RunSettings run = settings.Run(512, 200);
        if (settings.Get(CheckStep) && run.Model != ModelKind.Full)
        {
            throw new UsageException("--check-step is for --model full.");
        }

        using PathRecorder? recorder = PathRecorder.For(settings, run, files);
        var free = new FreeRun(run, runner, recorder?.Recording);
        var summary = new Summary
        {
            { "omega_e", free.Frequency },
            { "D_e", free.Diffusion },
            { "period_cv", free.PeriodVariation },
            { "y_l_mean", free.Left.Mean },
            { "y_l_sd", free.Left.Deviation },
            { "y_r_mean", free.Right.Mean },
            { "y_r_sd", free.Right.Deviation },
            { "spike_count", free.Spikes },
            { "dt", free.Step },
        };
        if (settings.Get(CheckStep))
        {
            AddStepCheck(summary, new StepCheck(run, runner, free));
        }

        if (settings.Get(WithTheory))
        {
            AddTheory(summary, run.Neuron, runner);
        }

        return new Outcome(summary, [.. free.Warnings, .. runner.ModelWarnings(run)]) { Tables = () => [PositionTable(free)] };
    }

    private static void AddStepCheck(Summary summary, StepCheck check)
    {
        summary.Add("omega_e_half_step", check.Runs[1].Frequency);
        summary.Add("omega_e_quarter_step", check.Runs[2].Frequency);
        summary.Add("omega_e_extrapolated", check.Frequency);
        summary.Add("D_e_extrapolated", check.Extrapolate(run => run.Diffusion));
        summary.Add("y_l_mean_extrapolated", check.Extrapolate(run => run.Left.Mean));
        summary.Add("y_r_mean_extrapolated", check.Extrapolate(run => run.Right.Mean));
    }

    private static void AddTheory(Summary summary, Neuron neuron, Runner runner)
    {
        KineticTheory? kinetic = NoAnswerException.OrNull(() => runner.Kinetic(neuron));
        summary.Add("omega_e_dmc", NoAnswerException.OrNull(() => runner.Matching(neuron))?.Cycle.Frequency);
        summary.Add("omega_e_kinetic", kinetic?.Frequency);
        summary.Add("D_e_kinetic", kinetic?.Diffusion);
        summary.Add("period_cv_kinetic", kinetic?.PeriodVariation);
    }

    private static Table PositionTable(FreeRun free)
    {
        var table = new Table(Positions, "branch", "y_from", "y_to", "density");
        foreach ((Branch branch, JumpPositions positions) in new[] { (Branch.Left, free.Left), (Branch.Right, free.Right) }.Where(side => side.Item2.Count > 1))
        {
            (double[] edges, double[] density) = positions.Histogram();
            table.AddRows(density.Index(), bin => [branch.Name(), edges[bin.Index], edges[bin.Index + 1], bin.Item]);
        }

        return table;
    }
}
