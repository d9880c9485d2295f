using System.Text.Json;
using System.Text.Json.Nodes;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Sweeps;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class SweepVerb : Verb
{
    private static readonly Option<string> Swept = Values.Choice(
        "verb",
        "The verb to run at each point. Its options apply.",
        [.. Verbs.Computing.Select(verb => verb.Name)],
        isArgument: true
    );

    private static readonly Option<string[]> Vary = new(
        "vary",
        "NAME=VALUES",
        "An axis, of an option or a parameter: noise=0.01,0.02 or noise=START:STOP:COUNT, with :log "
            + "for a geometric grid. May be repeated.",
        text => text.Split('\n')
    )
    {
        Repeats = true,
    };

    private static readonly Option<string> Plotted = new(
        "plot",
        "KEYS",
        "The keys to draw, separated by commas.",
        text => text.Replace('\n', ',')
    );

    private static readonly Option<(int Index, int Count)> Part = new(
        "shard",
        "I/N",
        "Compute only part I of N, counted from 0, for `sisr merge`.",
        ParseShard
    )
    {
        ShapesResults = false,
    };

    private static readonly Option<bool> Check = Values.Switch(
        "check",
        "Compute nothing: check the settings, and print them as a config.",
        shapesResults: false
    );

    public override string Name => "sweep";

    public override string Description => "Runs a verb over a grid of options, into sweep.csv and a picture.";

    public override string Example => "sisr sweep kinetic --vary noise=0.005:0.05:10 --out study/";

    public override IReadOnlyList<Option> Accepts =>
        [.. Own.Concat(Verbs.Computing.SelectMany(verb => verb.Accepts)).DistinctBy(option => option.Name)];

    private static Option[] Own =>
        [Swept, Vary, Plotted, Part, Check, Options.Threads, .. Options.OfPicture, .. Options.OfEveryVerb];

    /// <summary>A sweep's points, and the settings that its manifest and shards record.</summary>
    public static (Grid Grid, JsonObject Resolved) Plan(Settings settings, Terminal terminal)
    {
        ComputingVerb verb = VerbOf(settings);
        var grid = new Grid(verb, settings.For(verb.Accepts), settings.Get(Vary), terminal);
        return (grid, settings.For([.. Own.Union(verb.Accepts)]).Following(grid.First).Resolved);
    }

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        ComputingVerb verb = VerbOf(settings);
        if (Accepts.Except(Own.Union(verb.Accepts)).FirstOrDefault(settings.HasFlag) is { } stray)
        {
            throw new UsageException($"--{stray.Name} is not an option of {verb.Name}. See sisr {verb.Name} --help.");
        }

        settings = verb.Accepts.Contains(Measurements.Option) ? Measurements.WithThatOfFolder(settings) : settings;
        (Grid grid, JsonObject resolved) = Plan(settings, invocation.Terminal);
        var pictures = new Pictures(settings.PictureStyle);
        if (settings.Get(Check))
        {
            SweepRun.Rehearse(grid, invocation.NewRunner(settings, quiet: true));
            invocation.Terminal.Print(AsConfig(resolved, settings));
            return ExitCode.Done;
        }

        (int index, int count) = settings.Get(Part, (0, 1));
        string name = settings.Has(Part) ? Shard.NameOf(index, count) : SweepTable.Name;

        using ResultFolder folder = FigureMaker.FolderOf(settings, invocation);
        folder.Reserve(settings.Has(Part) ? [$"{name}.json"] : SweepTable.FileNames(pictures));
        using var journal = new Journal(folder.PathOf($".sisr-{name}.jsonl"));

        int[] points = [.. Enumerable.Range(0, grid.Count).Where(point => point % count == index)];
        string[] keys = [.. points.Select(grid.KeyOf)];
        (int Point, string Key)[] open = [.. points.Zip(keys).Where(point => !journal.Has(point.Second))];
        Runner runner = invocation.NewRunner(settings, quiet: true);
        new SweepRun(grid, open, journal, runner, invocation.Terminal).Compute(invocation.Cancellation);

        IEnumerable<SweepRow> rows = points.Zip(keys, (point, key) => grid.Row(point, journal.ResultOf(key)));
        grid.First.RecordChoicesOf(runner.Resolve(grid.First.System.Problem));
        Summary summary;
        if (settings.Has(Part))
        {
            var shard = new Shard(
                Shard.CurrentFormat,
                Build.FullVersion,
                resolved,
                grid.Inputs,
                index,
                count,
                grid.Count,
                rows
            )
            {
                Checksum = SweepRow.Checksum(rows),
                Choices = grid.First.Choices,
            };
            FileSet files = folder.NewFiles();
            files.Choices = shard.Choices;
            files.Write($"{name}.json", shard.WriteTo);
            folder.Commit(name, resolved, files);
            summary = new Summary { { "points", points.Length }, { "out", folder.Location } };
        }
        else
        {
            var table = new SweepTable(resolved, rows) { Choices = grid.First.Choices };
            summary = table.Write(folder, pictures, invocation.Terminal);
        }

        summary.Add("computed", open.Length);
        invocation.Print(settings, summary, SweepTable.WarningCodes(rows));
        return ExitCode.Done;
    }

    private static ComputingVerb VerbOf(Settings settings) =>
        Verbs.Computing.First(known => known.Name == settings.Get(Swept));

    private static string AsConfig(JsonObject resolved, Settings settings)
    {
        PictureStyle style = settings.PictureStyle;
        (resolved[Options.Format.Name], resolved[Options.Dpi.Name]) = (style.Format, style.Dpi);
        if (style.FontFile is not null)
        {
            resolved[Options.Font.Name] = style.FontFile;
        }

        return resolved.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n";
    }

    private static (int Index, int Count) ParseShard(string text)
    {
        if (
            text.Split('/') is [string first, string second]
            && int.TryParse(first, out int index)
            && int.TryParse(second, out int count)
        )
        {
            if (index >= 0 && index < count && count <= Axis.MostPoints)
            {
                return (index, count);
            }
        }

        throw new UsageException(
            $"--shard must be I/N, with I from 0 to N - 1 and N up to 1e6, but is '{Quote.Brief(text)}'."
        );
    }
}
