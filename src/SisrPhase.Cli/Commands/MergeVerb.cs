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

    public override string Name => "merge";

    public override string Description =>
        "Joins the shards of a sweep into the sweep.csv that one run would have written.";

    public override string Example => "sisr merge study/shard-* --out study/";

    public override IReadOnlyList<Option> Accepts => [Sources, .. Options.OfPicture, .. Options.OfEveryVerb];

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        // A folder that is not there is a shard that never started, and is named as a missing shard.
        string[] sources = settings.Get(Sources);
        (string Path, Shard Shard)[] found =
        [
            .. from source in sources
            where Directory.Exists(source)
            from path in Directory.GetFiles(source, Shard.FilePattern).Order()
            select (path, Shard.Read(path)),
        ];
        if (found.Length == 0)
        {
            throw new UsageException(
                $"There is no finished shard in {Quote.Brief(string.Join(", ", sources))}. "
                    + "Make them with sisr sweep --shard I/N."
            );
        }

        var table = new SweepTable(found[0].Shard.Settings, Shard.Join(found));
        var pictures = new Pictures(settings.PictureStyle);
        using var folder = new ResultFolder(settings.Get(Options.Out));
        invocation.Print(settings, table.Write(folder, pictures, invocation.Terminal));
        return ExitCode.Done;
    }
}
