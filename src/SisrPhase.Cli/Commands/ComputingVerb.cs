using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Sweeps;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Commands;

/// <summary>A verb that turns settings into a summary, and so can be swept. It writes files only with --out.</summary>
internal abstract class ComputingVerb : Verb, ISweepable
{
    public sealed override IReadOnlyList<Option> Accepts => [.. Inputs, .. Options.OfPicture, .. Options.OfEveryVerb];

    public abstract Picture Picture { get; }

    /// <summary>The options that its computation reads.</summary>
    protected abstract IReadOnlyList<Option> Inputs { get; }

    public abstract Func<Outcome> Plan(Settings settings, Batch batch, FileSet? files);

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        var batch = new Batch(invocation.NewRunner(settings));
        Outcome outcome = settings.Has(Options.Out)
            ? ComputeAndWrite(settings, batch, invocation)
            : Plan(settings, batch, files: null)();
        invocation.Terminal.Warn(outcome.Warnings);
        invocation.Print(settings, outcome.Summary);
        return ExitCode.Done;
    }

    /// <summary>The tables that it streams with these settings, beside those of its picture.</summary>
    protected virtual IEnumerable<string> StreamedTables(Settings settings) => [];

    private Outcome ComputeAndWrite(Settings settings, Batch batch, Invocation invocation)
    {
        string summaryFile = $"{Name}_summary.json";
        var pictures = new Pictures(settings.PictureStyle);
        using var folder = new ResultFolder(settings.Get(Options.Out));
        string[] tableNames = [.. Picture.Needs, .. Picture.Welcomes, .. StreamedTables(settings)];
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
