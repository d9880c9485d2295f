using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Commands;

/// <summary>What a computing verb found. Tables are made only if they are to be written.</summary>
internal sealed record Outcome(Summary Summary, IReadOnlyList<string> Warnings)
{
    public required Func<IEnumerable<Table>> Tables { get; init; }
}

/// <summary>A verb that turns settings into a summary, and so can be swept. It writes files only if --out is given.</summary>
internal abstract class ComputingVerb : Verb
{
    public sealed override IReadOnlyList<Option> Accepts => [.. Inputs, .. Options.OfPicture, .. Options.OfEveryVerb];

    public abstract ResultPicture Picture { get; }

    /// <summary>The options that its computation reads.</summary>
    protected abstract IReadOnlyList<Option> Inputs { get; }

    /// <summary>The tables that it streams with these settings, beside those of its picture.</summary>
    protected virtual IEnumerable<string> StreamedTables(Settings settings) => [];

    /// <summary>Files is where long output is streamed, and null where nothing is to be written.</summary>
    public abstract Outcome Compute(Settings settings, Runner runner, FileSet? files);

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        Runner runner = invocation.NewRunner(settings);
        Outcome outcome = settings.Has(Options.Out) ? ComputeAndWrite(settings, runner, invocation.Terminal) : Compute(settings, runner, null);
        foreach (string warning in outcome.Warnings)
        {
            invocation.Terminal.Warn(warning);
        }

        invocation.Print(settings, outcome.Summary);
        return ExitCode.Done;
    }

    private Outcome ComputeAndWrite(Settings settings, Runner runner, Terminal terminal)
    {
        string summaryFile = $"{Name}_summary.json";
        var pictures = new Pictures(settings.PictureStyle);
        using var folder = new ResultFolder(settings.Get(Options.Out));
        string[] tableNames = [.. Picture.Needs, .. Picture.Welcomes, .. StreamedTables(settings)];
        folder.Reserve([summaryFile, .. tableNames.Select(Table.FileOf), pictures.FileOf(Name)]);
        FileSet files = folder.NewFiles();
        Outcome outcome = Compute(settings, runner, files);
        files.Write(summaryFile, outcome.Summary.ToJson());
        Dictionary<string, Table> tables = outcome.Tables().ToDictionary(table => table.Name);
        foreach (Table table in tables.Values)
        {
            files.Write(table);
        }

        if (!pictures.Draw(files, Name, () => Picture.Draw(tables)))
        {
            terminal.Warn(pictures.Problem!);
        }

        runner.Cancellation.ThrowIfCancellationRequested();
        folder.Commit(Name, settings.Resolved, files);
        return outcome;
    }
}
