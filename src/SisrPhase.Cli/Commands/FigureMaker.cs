using System.Text.Json.Nodes;
using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

/// <summary>
/// Computes figures into a folder, one commit each, and reuses those that are complete for the same settings and
/// version.
/// </summary>
internal sealed class FigureMaker(
    Settings settings,
    IReadOnlyList<Option> accepts,
    ResultFolder folder,
    Invocation invocation
)
{
    private static readonly Option<double> Scale = Values.Number(
        new Limit("scale", 0.01, 1e4),
        $"Multiplies the ensembles, which are {Study.SizesInWords}",
        1
    );

    private readonly Runner runner = invocation.NewRunner(settings);
    private Study? study;

    /// <summary>Its options beside those of the system and its runs.</summary>
    public static Option[] Accepts => [Scale, .. Options.OfPicture, .. Options.OfEveryVerb];

    public Pictures Pictures { get; } = new(settings.PictureStyle);

    /// <summary>The number of figures that needed no computing.</summary>
    public int Reused { get; private set; }

    /// <summary>The folder to write to: --out, or results.</summary>
    public static ResultFolder FolderOf(Settings settings, Invocation invocation) =>
        invocation.Open(settings.Get(Options.Out, "results"));

    /// <summary>Those of the figures that the system can have. It says why it leaves out the others.</summary>
    public IReadOnlyList<Figure> Possible(IReadOnlyList<Figure> figures)
    {
        string? WhyNot(Figure figure) =>
            settings.For(accepts, figure.Name).Run() is { Equations: not null } run ? figure.WhyNot(run, runner) : null;

        ILookup<string?, Figure> byReason = figures.ToLookup(WhyNot);
        IEnumerable<string> remarks =
            from same in byReason
            where same.Key is not null
            select $"There is no figure {string.Join(" or ", same.Select(figure => figure.Id))}. {same.Key}";
        if (!byReason.Contains(null))
        {
            throw new NoAnswerException(string.Join(' ', remarks));
        }

        invocation.Terminal.Warn(remarks);
        return [.. byReason[null]];
    }

    /// <summary>Returns the tables of all the figures, by name.</summary>
    public IReadOnlyDictionary<string, Table> Make(IReadOnlyList<Figure> figures)
    {
        folder.Reserve(figures.SelectMany(figure => TableFiles(figure, settings).Append(Pictures.FileOf(figure.Name))));
        List<Table> all = [];
        Task saving = Task.CompletedTask;
        try
        {
            foreach (Figure figure in figures)
            {
                invocation.Terminal.Topic = $"figure {figure.Id}";
                Draft draft = Prepare(figure);
                all.AddRange(draft.Tables.Values);

                // One figure is drawn and written while the next is computed.
                saving.GetAwaiter().GetResult();
                saving = Task.Run(() => Save(figure, draft));
            }
        }
        finally
        {
            saving.GetAwaiter().GetResult();
        }

        return all.ToDictionary(table => table.Name);
    }

    private static IEnumerable<string> TableFiles(Figure figure, Settings settings)
    {
        Picture picture = figure.Picture;
        IEnumerable<string> names = settings.System.IsUsed
            ? [.. picture.Needs, .. picture.Welcomes, picture.LabelTable]
            : picture.Needs;
        return names.Select(Table.FileOf);
    }

    private Draft Prepare(Figure figure)
    {
        // A manifest that is given as the config has settings for each figure.
        Settings own = settings.For(accepts, figure.Name);
        RunSettings run = own.Run();
        invocation.Terminal.Warn(own.System.Warnings);
        WarnOfTheories(run);
        if (folder.Intact(figure.Name, own.Resolved, TableFiles(figure, own)) is not null)
        {
            Reused++;
            return new Draft(own.Resolved, figure.Picture.Read(folder.Location), IsReused: true);
        }

        if (study is null || !study.IsFor(run, own.Quick, own.Get(Scale)))
        {
            study = new Study(run, own.Quick, own.Get(Scale), runner);
        }

        List<Table> tables = [.. figure.Compute(study)];
        invocation.Terminal.Warn(study.Warnings);
        if (!study.IsOfNeuron)
        {
            tables.Add(Labels.Of(figure.Picture, study.Theories));
            figure.AddUnits(tables[^1], study.Scales);
        }

        return new Draft(own.Resolved, tables.ToDictionary(table => table.Name), IsReused: false);
    }

    // The figures draw the paper's theory, which is also what a phase model rests on.
    private void WarnOfTheories(RunSettings run)
    {
        if (run.Model.HasStates())
        {
            invocation.Terminal.Warn(runner.WarningsOf(run));
        }

        invocation.Terminal.Warn(runner.TheoriesOf(run).Passage.OrNull?.Warnings ?? []);
        invocation.Terminal.Warn(runner.TheoriesOf(run).CycleWarnings);
    }

    private void Save(Figure figure, Draft draft)
    {
        FileSet files = folder.NewFiles();
        if (!draft.IsReused)
        {
            foreach (Table table in draft.Tables.Values)
            {
                files.Write(table);
            }
        }

        if (!draft.IsReused || !HasPicture(figure, draft.Settings))
        {
            Pictures.Draw(files, figure.Name, () => figure.Picture.Draw(draft.Tables));
            folder.Commit(figure.Name, draft.IsReused ? null : draft.Settings, files);
        }

        invocation.Terminal.Note($"figure {figure.Id}: {(draft.IsReused ? "already complete, skipped" : "done")}");
    }

    private bool HasPicture(Figure figure, JsonObject resolved) =>
        folder.Intact(figure.Name, resolved, [Pictures.FileOf(figure.Name)])?.Picture == Pictures.Description;

    private sealed record Draft(JsonObject Settings, Dictionary<string, Table> Tables, bool IsReused);
}
