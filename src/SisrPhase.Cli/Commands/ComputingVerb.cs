using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Sweeps;
using SisrPhase.Cli.Tables;
using SisrPhase.Equations;
using SisrPhase.Experiments;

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
        return settings.System.Equations is { } system
            ? () => WithSystem(conclude(), system, settings, batch.Runner)
            : conclude;
    }

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        settings.Terminal = invocation.Terminal;
        var batch = new Batch(invocation.NewRunner(settings));
        Outcome outcome = settings.Has(Options.Out)
            ? ComputeAndWrite(settings, batch, invocation)
            : Plan(settings, batch, files: null)();
        invocation.Terminal.Warn(outcome.Warnings);
        invocation.Print(settings, outcome.Summary);
        return ExitCode.Done;
    }

    public virtual void Reconcile(Settings settings) { }

    /// <summary>Plans what the verb itself computes.</summary>
    protected abstract Func<Outcome> PlanOwn(Settings settings, Batch batch, FileSet? files);

    /// <summary>Adds the units that its picture needs to the labels of a user's system.</summary>
    protected virtual void AddUnits(Table labels, Settings settings, Runner runner) { }

    /// <summary>The tables that it streams with these settings, beside those of its picture.</summary>
    protected virtual IEnumerable<string> StreamedTables(Settings settings) => [];

    // What was chosen for a user's system is part of the result.
    private Outcome WithSystem(Outcome outcome, OdeSystem system, Settings settings, Runner runner)
    {
        Theories theories = runner.TheoriesOf(system);
        if (Inputs.Contains(Options.Model) && settings.Run().Model == ModelKind.Full)
        {
            Survey survey = runner.SurveyOf(system);
            outcome.Summary.Add("spike_variable", survey.SpikeVariable);
            outcome.Summary.Add("threshold", survey.Threshold);
            outcome.Summary.Add("rearm", survey.Rearm);
        }

        outcome.Summary.Add("input_variable", theories.Variables[theories.Input]);
        foreach (Option<double> size in new[] { Options.Mu, Options.Duration }.Where(Inputs.Contains))
        {
            outcome.Summary.Add(size.Name, (double?)settings.Resolved[size.Name]);
        }

        IEnumerable<Table> Tables()
        {
            Table labels = Labels.Of(Picture, theories);
            AddUnits(labels, settings, runner);
            return [.. outcome.Tables(), labels];
        }

        return new Outcome(outcome.Summary, settings.System.Warnings.Concat(outcome.Warnings), Tables);
    }

    private Outcome ComputeAndWrite(Settings settings, Batch batch, Invocation invocation)
    {
        string summaryFile = $"{Name}_summary.json";
        var pictures = new Pictures(settings.PictureStyle);
        using var folder = invocation.Open(settings.Get(Options.Out));
        string[] tableNames = [.. Picture.Needs, .. Picture.Welcomes, Picture.LabelTable, .. StreamedTables(settings)];
        folder.Reserve([summaryFile, .. tableNames.Select(Table.FileOf), pictures.FileOf(Name)]);

        FileSet files = folder.NewFiles();
        Outcome outcome = Plan(settings, batch, files)();
        files.Write(summaryFile, outcome.Summary.ToJson());
        Dictionary<string, Table> tables = outcome.Tables().ToDictionary(table => table.Name);
        foreach (Table table in tables.Values)
        {
            files.Write(table);
        }

        if (!pictures.Draw(files, Name, () => Picture.Draw(tables)))
        {
            invocation.Terminal.Warn(pictures.Problem!);
        }

        invocation.Cancellation.ThrowIfCancellationRequested();
        folder.Commit(Name, settings.Resolved, files);
        return outcome;
    }
}
