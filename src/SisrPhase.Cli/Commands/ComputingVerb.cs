using SisrPhase.Cli.Input;
using SisrPhase.Cli.Output;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Commands;

/// <summary>What a computing verb found. Tables and the picture are made only if they are to be written.</summary>
internal sealed record Outcome(Summary Summary, IReadOnlyList<string> Warnings)
{
    public Func<IEnumerable<Table>>? Tables { get; init; }

    public Func<Sheet>? Picture { get; init; }
}

/// <summary>A verb that turns settings into a summary, and so can be swept. It writes files only if --out is given.</summary>
internal abstract class ComputingVerb : Verb
{
    /// <summary>The names of the tables that it writes or streams with these settings.</summary>
    public abstract IEnumerable<string> TableNames(Settings settings);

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
        Pictures? pictures = Accepts.Contains(Options.Format) ? new Pictures(settings) : null;
        using var folder = new ResultFolder(settings.Get(Options.Out));
        folder.Reserve([summaryFile, .. TableNames(settings).Select(Table.FileOf), .. pictures is null ? [] : new[] { pictures.FileOf(Name) }]);
        FileSet files = folder.NewFiles();
        Outcome outcome = Compute(settings, runner, files);
        files.Write(summaryFile, outcome.Summary.ToJson());
        foreach (Table table in outcome.Tables?.Invoke() ?? [])
        {
            files.Write(table);
        }

        if (outcome.Picture is { } picture && pictures?.Draw(files, Name, picture) == false)
        {
            terminal.Warn(pictures.Problem!);
        }

        runner.Cancellation.ThrowIfCancellationRequested();
        folder.Commit(Name, settings.Resolved, files);
        return outcome;
    }
}
