using System.Text.Json.Nodes;
using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

/// <summary>Computes figures into a folder, one commit each, and reuses those that are complete for the same settings and version.</summary>
internal sealed class FigureMaker(Settings settings, ResultFolder folder, Invocation invocation)
{
    private static readonly Option<double> Scale = Values.Number(
        new Limit("scale", 0.01, 1e4),
        $"Multiplies the ensembles, which are {Study.SizesInWords}",
        1);

    private readonly Runner runner = invocation.NewRunner(settings);

    public static Option[] Accepts => [.. Options.OfSimulation, Scale, .. Options.OfPicture, .. Options.OfEveryVerb];

    /// <summary>The folder to write to: --out, or results.</summary>
    public static ResultFolder FolderOf(Settings settings) => new(settings.Get(Options.Out, "results"));

    public Pictures Pictures { get; } = new(settings.PictureStyle);

    /// <summary>The number of figures that needed no computing.</summary>
    public int Reused { get; private set; }

    /// <summary>Returns the tables of all the figures, by name.</summary>
    public IReadOnlyDictionary<string, Table> Make(IReadOnlyList<Figure> figures)
    {
        folder.Reserve(figures.SelectMany(figure => figure.TableNames.Select(Table.FileOf).Append(Pictures.FileOf(figure.Name))));
        var all = new Dictionary<string, Table>();
        Task saving = Task.CompletedTask;
        try
        {
            foreach (Figure figure in figures)
            {
                invocation.Terminal.Topic = $"figure {figure.Id}";
                (Dictionary<string, Table> tables, Action save) = Prepare(figure);
                tables.ToList().ForEach(table => all.Add(table.Key, table.Value));

                // One figure is drawn and written while the next is computed.
                saving.GetAwaiter().GetResult();
                saving = Task.Run(save);
            }
        }
        finally
        {
            saving.GetAwaiter().GetResult();
        }

        return all;
    }

    private (Dictionary<string, Table> Tables, Action Save) Prepare(Figure figure)
    {
        Settings own = settings.For(Accepts, figure.Name);
        RunSettings run = own.Run();
        JsonObject resolved = own.Resolved;
        runner.FigureWarnings(run).ToList().ForEach(invocation.Terminal.Warn);
        bool complete = folder.Intact(figure.Name, resolved, figure.TableNames.Select(Table.FileOf)) is not null;
        Reused += complete ? 1 : 0;
        Dictionary<string, Table> tables = (complete
            ? figure.TableNames.Select(name => Table.Read(folder.PathOf(Table.FileOf(name))))
            : figure.Compute(new Study(run, own.Quick, own.Get(Scale), runner))).ToDictionary(table => table.Name);
        return (tables, Save);

        void Save()
        {
            FileSet files = folder.NewFiles();
            if (!complete)
            {
                tables.Values.ToList().ForEach(files.Write);
            }

            if (!complete || folder.Intact(figure.Name, resolved, [Pictures.FileOf(figure.Name)])?.Picture != Pictures.Description)
            {
                Pictures.Draw(files, figure.Name, () => figure.Draw(tables));
                folder.Commit(figure.Name, complete ? null : resolved, files);
            }

            invocation.Terminal.Note($"figure {figure.Id}: {(complete ? "already complete, skipped" : "done")}");
        }
    }
}
