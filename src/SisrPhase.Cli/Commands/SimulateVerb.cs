using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.FokkerPlanck;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class SimulateVerb : ComputingVerb
{
    private const string NoTheory =
        "No theory applies to this system, and `describe` says why. `response --paired` measures its phase model.";

    private static readonly Option<bool> CheckStep = Values.Switch(
        "check-step",
        "Also run at dt/2 and dt/4, and extrapolate to dt = 0. Takes seven times as long."
    );
    private static readonly Option<bool> WithTheory = Values.Switch(
        "theory",
        "Add what distance matching, the kinetic theory, the Fokker-Planck solver and the adjoint method predict."
    );

    private static readonly DefaultCount Paths = new(Options.Paths, 512, 128) { WithoutNoise = 1 };
    private static readonly DefaultDuration Duration = new(200, 200) { IsFree = true };

    public override string Name => "simulate";

    public override string Description => "Free-running paths: frequency, phase diffusion and jump positions (Eq. 1).";

    public override string Example => "sisr simulate --paths 512 --duration 200";

    public override IReadOnlyList<DefaultSize> Sizes => [Paths, Duration];

    public override Picture Picture => new SimulatePicture();

    protected override IReadOnlyList<Option> Inputs =>
        [
            .. Options.OfSimulation,
            Options.Paths,
            Options.Duration,
            Options.TargetError,
            CheckStep,
            WithTheory,
            .. PathFiles.Accepts,
            .. Options.OfPhaseModel,
        ];

    protected override IEnumerable<string> StreamedTables(Settings settings) => PathFiles.TableNames(settings);

    protected override Func<Outcome> PlanOwn(Settings settings, Batch batch, FileSet? files)
    {
        RunSettings run = settings.Run() with
        {
            Paths = Paths.In(settings),
            Duration = Duration.In(settings, batch.Runner),
            TargetError = settings.Has(Options.TargetError) ? settings.Get(Options.TargetError) : null,
        };
        if (settings.Get(CheckStep) && !run.Model.HasStepCheck())
        {
            throw new UsageException("--check-step is for --model full.");
        }

        PathFiles? saved = PathFiles.For(settings, run, batch.Runner, files);
        var trains = new SpikeTrains(run.Paths);
        PathRecorder?[] recorders = [saved, files is null ? null : trains];
        Lazy<FreeRun> free = batch.Free(run, [.. recorders.OfType<PathRecorder>()]);
        return () =>
        {
            using (saved)
            {
                return Present(free.Value, trains, settings, run, batch.Runner);
            }
        };
    }

    private static Outcome Present(FreeRun free, SpikeTrains trains, Settings settings, RunSettings run, Runner runner)
    {
        List<Warning> warnings = [.. free.Diagnostics];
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
            var check = new StepCheck(run, runner, free);
            AddStepCheck(summary, check);
            warnings.AddRange(check.Diagnostics);
        }

        if (settings.Get(WithTheory))
        {
            AddTheories(summary, warnings, runner.TheoriesOf(run.Problem));
        }

        // These come last, so that the other keys keep their columns in a sweep.
        summary.Add("y_l_sd_se", free.Left.DeviationError);
        summary.Add("y_r_sd_se", free.Right.DeviationError);
        if (settings.Get(WithTheory))
        {
            AddFokkerPlanck(summary, warnings, runner.TheoriesOf(run.Problem));
        }

        Summary later = LaterKeys(free, run);
        if (settings.Get(WithTheory))
        {
            AddWeakNoise(later, warnings, free, runner.TheoriesOf(run.Problem));
        }

        Table[] Tables() => [PositionTable(free), .. TrainTables(trains), PathStretch.Of(free, run, runner)];
        return new Outcome(summary, warnings, Tables)
        {
            Remark = settings.Get(WithTheory) && !HasTheory(runner.TheoriesOf(run.Problem)) ? NoTheory : null,
            Cycle = CycleOfModel(run, runner),
            Duration = free.Duration,
            Later = later,
        };
    }

    private static bool HasTheory(Theories theories) =>
        theories.Plane.OrNull is not null
        || theories.WhyNoFokkerPlanck is null
        || theories.WeakNoise.OrNull is not null;

    private static Summary LaterKeys(FreeRun free, RunSettings run)
    {
        var summary = new Summary
        {
            { "method", free.Method },
            { "omega_e_step_error", free.StepError },
            { "spikes_per_burst", free.Bursts?.Spikes },
            { "burst_period", free.Bursts?.Period },
        };
        if (run.TargetError is not null)
        {
            summary.Add("paths", free.Paths);
        }

        return summary;
    }

    private static void AddStepCheck(Summary summary, StepCheck check)
    {
        summary.Add("omega_e_half_step", check.Runs[1].Frequency);
        summary.Add("omega_e_quarter_step", check.Runs[2].Frequency);
        summary.Add("omega_e_extrapolated", check.Frequency);
        summary.Add("D_e_extrapolated", check.ExtrapolateOrNull(run => run.Diffusion));
        summary.Add("y_l_mean_extrapolated", check.ExtrapolateOrNull(run => run.Left.Mean));
        summary.Add("y_r_mean_extrapolated", check.ExtrapolateOrNull(run => run.Right.Mean));
    }

    private static void AddTheories(Summary summary, List<Warning> warnings, Theories theories)
    {
        DistanceMatching? matching = theories.Matching.OrNull;
        KineticTheory? kinetic = theories.Kinetic.OrNull;
        summary.Add("omega_e_dmc", matching?.Cycle.Frequency);
        summary.Add("omega_e_kinetic", kinetic?.Frequency);
        summary.Add("D_e_kinetic", kinetic?.Diffusion);
        summary.Add("period_cv_kinetic", kinetic?.PeriodVariation);

        if (theories.Plane.OrNull is not null)
        {
            AddWarnings(warnings, "Distance matching", matching?.Diagnostics ?? [theories.Matching.Refusal!]);
            AddWarnings(warnings, "Kinetic theory", kinetic?.Diagnostics ?? [theories.Kinetic.Refusal!]);
        }
    }

    // A theory that is made for such a system gives its warnings, or says why it has no answer, unless the run has said
    // the same.
    private static void AddWarnings(List<Warning> warnings, string theory, IEnumerable<Warning> own) =>
        warnings.AddRange([
            .. own.ExceptBy(warnings.Select(one => one.Message), one => one.Message).Select(one => one.Within(theory)),
        ]);

    private static void AddFokkerPlanck(Summary summary, List<Warning> warnings, Theories theories)
    {
        FokkerPlanckSolution? solution = theories.FokkerPlanck.OrNull;
        summary.Add("omega_e_fokker_planck", solution?.Frequency);
        summary.Add("D_e_fokker_planck", solution?.Diffusion);
        summary.Add("period_cv_fokker_planck", solution?.PeriodVariation);
        if (theories.WhyNoFokkerPlanck is null)
        {
            AddWarnings(warnings, "Fokker-Planck", solution?.Diagnostics ?? [theories.FokkerPlanck.Refusal!]);
        }
    }

    private static void AddWeakNoise(Summary summary, List<Warning> warnings, FreeRun free, Theories theories)
    {
        WeakNoise? weak = theories.WeakNoise.OrNull;
        summary.Add("omega_e_adjoint", weak?.SpikeFrequency);
        summary.Add("D_e_adjoint", weak?.SpikeDiffusion);
        AddWarnings(warnings, "Adjoint method", weak?.DiagnosticsBeside(free.Frequency, free.Diffusion) ?? []);
    }

    private static Table[] TrainTables(SpikeTrains trains)
    {
        var intervals = new Table(SimulatePicture.Intervals, "interval_from", "interval_to", "density", "density_se");
        intervals.AddRows(trains.IntervalDensity(), at => [at.From, at.To, at.Density.Value, at.Density.StandardError]);
        var serial = new Table(SimulatePicture.Correlations, "lag", "correlation", "correlation_se");
        serial.AddRows(trains.SerialCorrelations(), at => [at.Lag, at.Correlation.Value, at.Correlation.StandardError]);
        var spectrum = new Table(SimulatePicture.Spectrum, "omega", "power", "power_se");
        spectrum.AddRows(trains.Spectrum(), at => [at.Frequency, at.Power.Value, at.Power.StandardError]);
        return [intervals, serial, spectrum];
    }

    private static Table PositionTable(FreeRun free)
    {
        var table = new Table(SimulatePicture.Positions, "branch", "y_from", "y_to", "density");
        foreach (Branch branch in CommonTables.Branches.Where(branch => free.From(branch).Count > 1))
        {
            (double[] edges, double[] density) = free.From(branch).Histogram();
            table.AddRows(density.Index(), bin => [branch.Name(), edges[bin.Index], edges[bin.Index + 1], bin.Item]);
        }

        return table;
    }
}
