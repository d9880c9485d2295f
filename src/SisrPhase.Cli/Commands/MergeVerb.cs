using System.Text.Json.Nodes;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Sweeps;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class MergeVerb : Verb
{
    private static readonly Option<string[]> Sources = new(
        "dirs",
        "DIR...",
        "The folders that hold the shards.",
        text => text.Split('\n')
    )
    {
        IsArgument = true,
        Repeats = true,
    };

    private static readonly Option<int> Parts = Values.Count(
        new Limit("shards", 1, Axis.MostPoints),
        "Join only the shards I/N of this N, and with --config only those of its sweep",
        shapesResults: false
    );

    public override string Name => "merge";

    public override string Description =>
        "Joins the shards of a sweep into the sweep.csv that one run would have written.";

    public override string Example => "sisr merge study/shard-* --out study/";

    public override IReadOnlyList<Option> Accepts => [Sources, Parts, .. Options.OfPicture, .. Options.OfEveryVerb];

    public override IEnumerable<Option> ReadsFromConfig(IEnumerable<Option> flags) =>
        flags.Contains(Parts) ? Accepts.Union(new SweepVerb().Accepts) : Accepts;

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        // A folder that is not there is a shard that never started, and is named as a missing shard.
        string[] sources = settings.Get(Sources);
        string pattern = Shard.FilePattern(settings.Has(Parts) ? settings.Get(Parts) : null);
        (string Path, Shard Shard)[] found =
        [
            .. from source in sources
            where Directory.Exists(source)
            from path in Directory.GetFiles(source, pattern).Order()
            select (path, Shard.Read(path)),
        ];
        if (settings.Has(Parts) && settings.Has(Options.Config))
        {
            var sweep = new SweepVerb();
            JsonObject wanted = SweepVerb.Plan(settings.For(sweep.Accepts, sweep.Name), invocation.Terminal).Resolved;
            found = [.. found.Where(one => one.Shard.IsOf(wanted))];
        }

        if (found.Length == 0)
        {
            throw new UsageException(
                $"There is no finished shard of this sweep in {Quote.Brief(string.Join(", ", sources))}. "
                    + "Make them with sisr sweep --shard I/N."
            );
        }

        IEnumerable<SweepRow> rows = Shard.Join(found);
        Shard first = found[0].Shard;
        var table = new SweepTable(first.Settings, rows) { Tool = first.Tool, Choices = first.Choices };
        var pictures = new Pictures(settings.PictureStyle);
        using var folder = invocation.Open(settings.Get(Options.Out));
        invocation.Print(settings, table.Write(folder, pictures, invocation.Terminal), SweepTable.WarningCodes(rows));
        return ExitCode.Done;
    }
}
