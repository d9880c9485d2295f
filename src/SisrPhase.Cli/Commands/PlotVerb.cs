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

    public override string Description => "Draws the pictures of a result folder again from its CSV files.";

    public override string Example => "sisr plot results/ --format pdf";

    public override IReadOnlyList<Option> Accepts => [Source, .. Options.OfPicture, .. Options.OfEveryVerb];

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        string source = settings.Get(Source);
        if (!Directory.Exists(source))
        {
            throw new UsageException($"There is no folder {source}.");
        }

        (string Name, Func<Sheet> Draw)[] found = [.. PicturesIn(source), .. SweepIn(source)];
        if (found.Length == 0)
        {
            throw new UsageException(
                $"{source} holds no CSV files that sisr draws from. Make some with `sisr figure all --out DIR`."
            );
        }

        var pictures = new Pictures(settings.PictureStyle);
        using var folder = invocation.Open(settings.Get(Options.Out, source));
        folder.Reserve(found.Select(picture => pictures.FileOf(picture.Name)));
        foreach ((string name, Func<Sheet> draw) in found)
        {
            invocation.Cancellation.ThrowIfCancellationRequested();
            FileSet files = folder.NewFiles();
            if (!pictures.Draw(files, name, draw))
            {
                throw new IOException(pictures.Problem);
            }

            // Such a picture must not pass for that of the record.
            files.Picture += folder.RecordsTablesOf(name, source) ? "" : ", of other tables";
            folder.Commit(name, settings: null, files);
        }

        invocation.Print(settings, new Summary { { "pictures", found.Length }, { "out", folder.Location } });
        return ExitCode.Done;
    }

    private static IEnumerable<(string Name, Func<Sheet> Draw)> PicturesIn(string source)
    {
        (string Name, Picture Picture)[] known =
        [
            .. Figure.All.Select(figure => (figure.Name, figure.Picture)),
            .. Verbs.Computing.Select(verb => (verb.Name, verb.Picture)),
        ];
        foreach ((string name, Picture picture) in known.Where(one => one.Picture.IsIn(source)))
        {
            yield return (name, () => Draw(picture, source));
        }
    }

    // An edited table may lack any row that a picture counts on.
    private static Sheet Draw(Picture picture, string source)
    {
        Dictionary<string, Table> tables = picture.Read(source);
        try
        {
            return picture.Draw(tables);
        }
        catch (Exception error)
            when (error
                    is InvalidOperationException
                        or ArgumentException
                        or IndexOutOfRangeException
                        or KeyNotFoundException
                        or OverflowException
                        or FormatException
            )
        {
            Table[] empty = [.. tables.Values.Where(table => table.Count == 0)];
            string files = string.Join(
                ", ",
                (empty.Length > 0 ? empty : [.. tables.Values]).Select(table => table.FileName)
            );
            string cause =
                empty.Length > 0
                    ? $"there is only a header in {files}"
                    : $"rows or numbers are missing in one of {files}";
            throw new UsageException($"Cannot draw from {source}: {cause}. Compute it again.");
        }
    }

    // A sweep's axes and keys are in its manifest.
    private static IEnumerable<(string Name, Func<Sheet> Draw)> SweepIn(string source)
    {
        string path = Path.Combine(source, Table.FileOf(SweepTable.Name));
        if (!File.Exists(path) || Manifest.In(source).Records.GetValueOrDefault(SweepTable.Name) is not { } record)
        {
            yield break;
        }

        var table = Table.Read(path);
        var picture = new SweepPicture(table.Columns, record.Settings);
        if (picture.ProblemWith(table) is null)
        {
            yield return (SweepTable.Name, () => picture.Draw(table));
        }
    }
}
