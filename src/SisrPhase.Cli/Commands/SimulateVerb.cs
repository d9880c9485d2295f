using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class SimulateVerb : ComputingVerb
{
    private static readonly Option<bool> CheckStep = Values.Switch("check-step", "Also run at dt/2 and dt/4, and extrapolate to dt = 0. Takes seven times as long.");
    private static readonly Option<bool> WithTheory = Values.Switch("theory", "Add what distance matching and the kinetic theory predict.");

    private static readonly DefaultSize<int> Paths = new(Options.Paths, 512, 128);
    private static readonly DefaultSize<double> Duration = new(Options.Duration, 200, 200);

    public override string Name => "simulate";

    public override string Description => "A free-running ensemble (Eq. 1): frequency, phase diffusion and jump positions.";

    public override string Example => "sisr simulate --paths 512 --duration 200";

    public override IReadOnlyList<DefaultSize> Sizes => [Paths, Duration];

    public override ResultPicture Picture => new SimulatePicture();

    protected override IReadOnlyList<Option> Inputs => [.. Options.OfSimulation, Options.Paths, Options.Duration, CheckStep, WithTheory, .. PathRecorder.Accepts, .. Options.OfRhythm];

    protected override IEnumerable<string> StreamedTables(Settings settings) => PathRecorder.TableNames(settings);

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        RunSettings run = settings.Run() with { Paths = Paths.In(settings), Duration = Duration.In(settings) };
        if (settings.Get(CheckStep) && run.Model != ModelKind.Full)
        {
            throw new UsageException("--check-step is for --model full.");
        }

        using PathRecorder? recorder = PathRecorder.For(settings, run, files);
        var trains = new SpikeTrains(run.Paths);
        Recording recording = recorder?.Recording ?? new Recording([]);
        var free = new FreeRun(run, runner, files is null ? recording : recording.And(trains.Observe));
        List<string> warnings = [.. free.Warnings];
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
            warnings.AddRange(AddTheories(summary, run.Neuron, runner));
        }

        // These come last, so that the other keys keep their columns in a sweep.
        summary.Add("y_l_sd_se", free.Left.DeviationError);
        summary.Add("y_r_sd_se", free.Right.DeviationError);
        return new Outcome(summary, warnings) { Tables = () => [PositionTable(free), .. TrainTables(trains)] };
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

    // Returns what each theory warns of, or why it has no answer.
    private static List<string> AddTheories(Summary summary, Neuron neuron, Runner runner)
    {
        List<string> warnings = [];
        T? Solve<T>(string name, Func<Neuron, T> theory, Func<T, IReadOnlyList<string>> warningsOf)
            where T : class
        {
            try
            {
                T solved = theory(neuron);
                warnings.AddRange(warningsOf(solved).Select(warning => $"{name}: {warning}"));
                return solved;
            }
            catch (NoAnswerException none)
            {
                warnings.Add($"{name}: {none.Message}");
                return null;
            }
        }

        DistanceMatching? matching = Solve("Distance matching", runner.Matching, theory => theory.Warnings);
        KineticTheory? kinetic = Solve("Kinetic theory", runner.Kinetic, theory => theory.Warnings);
        summary.Add("omega_e_dmc", matching?.Cycle.Frequency);
        summary.Add("omega_e_kinetic", kinetic?.Frequency);
        summary.Add("D_e_kinetic", kinetic?.Diffusion);
        summary.Add("period_cv_kinetic", kinetic?.PeriodVariation);
        return warnings;
    }

    private static Table[] TrainTables(SpikeTrains trains) =>
    [
        new Table(SimulatePicture.Intervals, "interval_from", "interval_to", "density", "density_se")
            .AddRows(trains.IntervalDensity(), bin => [bin.From, bin.To, bin.Density.Value, bin.Density.StandardError]),
        new Table(SimulatePicture.Correlations, "lag", "correlation", "correlation_se")
            .AddRows(trains.SerialCorrelations(), at => [at.Lag, at.Correlation.Value, at.Correlation.StandardError]),
        new Table(SimulatePicture.Spectrum, "omega", "power", "power_se")
            .AddRows(trains.Spectrum(), at => [at.Frequency, at.Power.Value, at.Power.StandardError]),
    ];

    private static Table PositionTable(FreeRun free)
    {
        var table = new Table(SimulatePicture.Positions, "branch", "y_from", "y_to", "density");
        foreach ((Branch branch, JumpPositions positions) in new[] { (Branch.Left, free.Left), (Branch.Right, free.Right) }.Where(side => side.Item2.Count > 1))
        {
            (double[] edges, double[] density) = positions.Histogram();
            table.AddRows(density.Index(), bin => [branch.Name(), edges[bin.Index], edges[bin.Index + 1], bin.Item]);
        }

        return table;
    }
}
