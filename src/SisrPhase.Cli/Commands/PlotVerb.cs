using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Sweeps;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;

namespace SisrPhase.Cli.Commands;

internal sealed class PlotVerb : Verb
{
    private static readonly Option<string> Source = Values.Path("dir", "DIR", "A folder of results.", isArgument: true);

    public override string Name => "plot";

    public override string Description => "Draws the pictures of a result folder again from its CSV files, without simulating.";

    public override string Example => "sisr plot results/ --format pdf";

    public override IReadOnlyList<Option> Accepts => [Source, .. Options.OfPicture, .. Options.OfEveryVerb];

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        string source = settings.Get(Source);
        (string Name, Func<Sheet> Draw)[] found = Directory.Exists(source) ? [.. PicturesIn(source)] : throw new UsageException($"There is no folder {source}.");
        if (found.Length == 0)
        {
            throw new UsageException($"{source} holds no CSV files that sisr draws from. Make some with `sisr figure all --out DIR`.");
        }

        var pictures = new Pictures(settings.PictureStyle);
        using var folder = new ResultFolder(settings.Get(Options.Out, source));
        folder.Reserve(found.Select(picture => pictures.FileOf(picture.Name)));
        foreach ((string name, Func<Sheet> draw) in found)
        {
            invocation.Cancellation.ThrowIfCancellationRequested();
            FileSet files = folder.NewFiles();
            folder.Commit(name, null, pictures.Draw(files, name, draw) ? files : throw new IOException(pictures.Problem));
        }

        invocation.Print(settings, new Summary { { "pictures", found.Length }, { "out", folder.Location } });
        return ExitCode.Done;
    }

    private static IEnumerable<(string Name, Func<Sheet> Draw)> PicturesIn(string source)
    {
        string PathOf(string table) => Path.Combine(source, Table.FileOf(table));
        foreach (Figure figure in Figure.Paper.Append(Figure.Kinetic).Where(figure => figure.TableNames.Any(table => File.Exists(PathOf(table)))))
        {
            yield return (figure.Name, () => figure.Draw(figure.TableNames.ToDictionary(table => table, table => Table.Read(PathOf(table)))));
        }

        foreach (ComputingVerb verb in Verbs.Computing.Where(verb => verb.Picture.Needs.Any(table => File.Exists(PathOf(table)))))
        {
            yield return (verb.Name, () => verb.Picture.Draw(verb.Picture.Read(source)));
        }

        if (File.Exists(PathOf(SweepTable.Name)) && Manifest.In(source).Records.GetValueOrDefault(SweepTable.Name) is { } record
            && new SweepPicture(Table.Read(PathOf(SweepTable.Name)), record.Settings) is { Problem: null } sweep)
        {
            yield return (SweepTable.Name, sweep.Draw);
        }
    }
}
