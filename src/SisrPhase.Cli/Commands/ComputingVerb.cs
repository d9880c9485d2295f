using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Sweeps;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

/// <summary>A verb that turns settings into a summary, and so can be swept. It writes files only with --out.</summary>
internal abstract class ComputingVerb : Verb, ISweepable
{
    public sealed override IReadOnlyList<Option> Accepts => [.. Inputs, .. Options.OfPicture, .. Options.OfEveryVerb];

    public abstract Picture Picture { get; }

    /// <summary>The options that its computation reads.</summary>
    protected abstract IReadOnlyList<Option> Inputs { get; }

    public Func<Outcome> Plan(Settings settings, Batch batch, FileSet? files)
    {
        Func<Outcome> conclude = PlanOwn(settings, batch, files);
        return () =>
        {
            Outcome outcome = conclude();
            Problem problem = settings.ProblemIn(batch.Runner);
            Theories theories = batch.Runner.TheoriesOf(problem);
            Summary choices = ChoicesOf(outcome, settings, problem);
            Summary[] parts = settings.System.ListsChoicesLast ? [outcome.Later, choices] : [choices, outcome.Later];
            foreach ((string key, object? value) in parts.SelectMany(part => part))
            {
                outcome.Summary.Add(key, value);
            }

            RecordChoices(outcome, settings, batch.Runner);
            return outcome with
            {
                Warnings = settings.System.Warnings.Concat(outcome.Warnings).Concat(settings.ReplayWarnings),
                Tables = () => [.. outcome.Tables(), .. Describe(Labels.Of(Picture, theories), problem, theories)],
            };
        };
    }

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        settings = Measurements.WithThatOfFolder(settings);
        settings.Terminal = invocation.Terminal;
        var batch = new Batch(invocation.NewRunner(settings));
        invocation.Terminal.Warn(settings.System.SettingWarnings);
        Summary summary = settings.Has(Options.Out)
            ? ComputeAndWrite(settings, batch, invocation)
            : Report(Plan(settings, batch, files: null)(), batch.Runner, invocation);
        Measurements.Report(batch.Runner, settings, invocation.Terminal);
        invocation.Print(settings, summary);
        return ExitCode.Done;
    }

    public virtual void Reconcile(Settings settings) { }

    /// <summary>Plans what the verb itself computes.</summary>
    protected abstract Func<Outcome> PlanOwn(Settings settings, Batch batch, FileSet? files);

    /// <summary>Adds the keys that say what was chosen for a problem.</summary>
    protected virtual void Describe(Summary summary, Settings settings, Problem problem)
    {
        if (Inputs.Contains(Options.Model) && settings.Run().Model == ModelKind.Full)
        {
            AddSpikeRule(summary, problem);
        }
    }

    /// <summary>The labels, with any other tables that its picture needs of a problem.</summary>
    protected virtual Table[] Describe(Table labels, Problem problem, Theories theories) => [labels];

    /// <summary>The tables that it streams with these settings, beside those of its picture.</summary>
    protected virtual IEnumerable<string> StreamedTables(Settings settings) => [];

    protected static void AddSpikeRule(Summary summary, Problem problem)
    {
        summary.Add("spike_variable", problem.SpikeName);
        summary.Add("threshold", problem.Levels?.Threshold);
        summary.Add("rearm", problem.Levels?.Rearm);
    }

    /// <summary>The cycle that a run's phase model takes, if it has one.</summary>
    protected static CycleKind? CycleOfModel(RunSettings run, Runner runner) =>
        run.Model.HasStates() ? null : CycleOfProfile(run, runner);

    /// <summary>The cycle that gives a run's Z, if one does.</summary>
    protected static CycleKind? CycleOfProfile(RunSettings run, Runner runner) =>
        new PhaseReduction(run, runner).Sensitivity == Sensitivity.Hybrid
        && runner.TheoriesOf(run.Problem).Cycle.OrNull is not null
            ? runner.Resolve(run.Problem).Cycle
            : null;

    private static void RecordChoices(Outcome outcome, Settings settings, Runner runner)
    {
        settings.RecordChoicesOf(settings.ProblemIn(runner));
        foreach (Choice level in (Choice[])[Choice.Threshold, Choice.Rearm])
        {
            settings.Record(level, outcome.Summary[level.Name] is double value ? Csv.Format(value) : null);
        }

        settings.RecordReduction(outcome.Cycle, isMeasured: runner.Measurements.Count > 0);
    }

    // A sweep's rows leave the cycle out: their status says where it is not the one that would be expected.
    private static Summary Report(Outcome outcome, Runner runner, Invocation invocation)
    {
        invocation.Terminal.Warn(outcome.Warnings);
        if (outcome.Cycle is { } cycle)
        {
            outcome.Summary.Add(Options.Cycle.Name, Options.NameOf(cycle));
        }

        if (runner.Measurements.Count > 0)
        {
            outcome.Summary.Add(Options.Sensitivity.Name, Options.NameOf(Sensitivity.Measured));
        }

        if (outcome.Remark is { } remark)
        {
            outcome.Summary.Add(Summary.Remark, remark);
        }

        return outcome.Summary;
    }

    private Summary ChoicesOf(Outcome outcome, Settings settings, Problem problem)
    {
        var choices = new Summary();
        Describe(choices, settings, problem);
        if (outcome.MovedLevels is var (rearm, threshold))
        {
            choices.Replace("threshold", threshold);
            choices.Replace("rearm", rearm);
        }

        if (Inputs.Contains(SystemOptions.Input))
        {
            choices.Add("input_variable", problem.Variables[problem.Input]);
        }

        if (Inputs.Contains(Options.Mu))
        {
            choices.Add(Options.Mu.Name, (double?)settings.Resolved[Options.Mu.Name]);
        }

        if (outcome.Duration is { } duration)
        {
            choices.Add(Options.Duration.Name, duration);
        }

        return choices;
    }

    private Summary ComputeAndWrite(Settings settings, Batch batch, Invocation invocation)
    {
        string summaryFile = $"{Name}_summary.json";
        string measurementFile = Name + MeasurementFile.Suffix;
        var pictures = new Pictures(settings.PictureStyle);
        using var folder = invocation.Open(settings.Get(Options.Out));
        string[] tableNames = [.. Picture.Needs, .. Picture.Welcomes, Picture.LabelTable, .. StreamedTables(settings)];
        folder.Reserve([summaryFile, measurementFile, .. tableNames.Select(Table.FileOf), pictures.FileOf(Name)]);

        FileSet files = folder.NewFiles();
        Outcome outcome = Plan(settings, batch, files)();
        Dictionary<string, Table> tables = outcome.Tables().ToDictionary(table => table.Name);
        foreach (Table table in tables.Values)
        {
            files.Write(table);
        }

        if ((outcome.Measured is { } own ? [own] : batch.Runner.Measurements) is [_, ..] measurements)
        {
            files.Write(measurementFile, MeasurementFile.TextOf(measurements));
        }

        Summary summary = Report(outcome, batch.Runner, invocation);
        if (!pictures.Draw(files, Name, () => Picture.Draw(tables)))
        {
            invocation.Terminal.Warn(new Warning(ToolCodes.NoPicture, pictures.Problem!));
        }

        files.Write(summaryFile, invocation.ToJson(summary));
        invocation.Cancellation.ThrowIfCancellationRequested();

        // With the duration that it grew to, a replay is the same run. One that aims at an error grows again.
        if (outcome.Duration is { } duration && !settings.Has(Options.TargetError))
        {
            settings.Choose(Options.Duration, duration);
        }

        files.Choices = settings.Choices;
        folder.Commit(Name, settings.Resolved, files);
        return summary;
    }
}
