using System.Text.Json.Nodes;
using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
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
        ILookup<string?, Figure> byReason = figures.ToLookup(figure =>
            figure.WhyNot(settings.For(accepts, figure.Name).Run(), runner)?.WithFlags()
        );
        IEnumerable<string> remarks =
            from same in byReason
            where same.Key is not null
            select $"There is no figure {string.Join(" or ", same.Select(figure => figure.Id))}. {same.Key}";
        if (!byReason.Contains(null))
        {
            throw new NoAnswerException(string.Join(' ', remarks));
        }

        invocation.Terminal.Warn(remarks.Select(remark => new Warning(ToolCodes.NoFigure, remark)));
        return [.. byReason[null]];
    }

    /// <summary>Returns the tables of all the figures, by name.</summary>
    public IReadOnlyDictionary<string, Table> Make(IReadOnlyList<Figure> figures)
    {
        folder.Reserve(
            figures.SelectMany(figure =>
                TableFiles(figure).Append(Pictures.FileOf(figure.Name)).Append(figure.Name + MeasurementFile.Suffix)
            )
        );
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

    private static IEnumerable<string> TableFiles(Figure figure) =>
        figure.Picture.Needs.Concat(figure.Picture.Welcomes).Append(figure.Picture.LabelTable).Select(Table.FileOf);

    private Draft Prepare(Figure figure)
    {
        // A manifest that is given as the config has settings for each figure.
        Settings own = settings.For(accepts, figure.Name);
        RunSettings run = own.Run();
        invocation.Terminal.Warn([.. own.System.SettingWarnings, .. own.System.Warnings]);
        if (folder.Intact(figure.Name, own.Resolved, TableFiles(figure)) is { } record)
        {
            Reused++;
            Warn(record.Warnings);
            return new Draft(own.Resolved, figure.Picture.Read(folder.Location), record.Warnings, IsReused: true);
        }

        if (study is null || !study.IsFor(run, own.Quick, own.Get(Scale)))
        {
            study = new Study(run, own.Quick, own.Get(Scale), runner);
        }

        // The figures draw the paper's theory, which is also what a phase model rests on.
        study.Note([
            .. study.Theories.Passage.OrNull?.Diagnostics ?? [],
            .. study.Sensitivity == Sensitivity.Hybrid ? study.Theories.CycleDiagnostics : [],
        ]);
        IEnumerable<Table> tables =
        [
            .. figure.Compute(study),
            .. figure.Describe(Labels.Of(figure.Picture, study.Theories), study),
        ];
        Dictionary<string, Table> byName = tables.ToDictionary(table => table.Name);
        RecordChoices(own, study, Labels.In(byName));
        StoredWarning[] warnings =
        [
            .. study
                .TakeWarnings()
                .Select(one => new StoredWarning(one.Code, one.Within($"In figure {figure.Id}").WithFlags())),
        ];
        Warn(warnings);
        invocation.Terminal.Warn(own.ReplayWarnings);
        return new Draft(own.Resolved, byName, warnings is [] ? null : warnings, IsReused: false)
        {
            Choices = own.Choices,
            Measurements = runner.Measurements,
        };
    }

    private void RecordChoices(Settings own, Study study, Labels labels)
    {
        Problem problem = own.ProblemIn(runner);
        own.RecordChoicesOf(problem);
        own.Record(Choice.Mu, labels.Text(Choice.Mu.Name));
        bool hasCycle = study.Sensitivity == Sensitivity.Hybrid && study.Theories.Cycle.OrNull is not null;
        own.RecordReduction(hasCycle ? problem.Cycle : null, study.Sensitivity == Sensitivity.Measured);
    }

    private void Warn(StoredWarning[]? warnings) =>
        invocation.Terminal.Warn((warnings ?? []).Select(one => new Warning(new WarningCode(one.Code), one.Text)));

    private void Save(Figure figure, Draft draft)
    {
        FileSet files = folder.NewFiles();
        files.Warnings = draft.Warnings;
        files.Choices = draft.Choices;
        if (!draft.IsReused)
        {
            foreach (Table table in draft.Tables.Values)
            {
                files.Write(table);
            }

            if (draft.Measurements.Count > 0)
            {
                files.Write(figure.Name + MeasurementFile.Suffix, MeasurementFile.TextOf(draft.Measurements));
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

    private sealed record Draft(
        JsonObject Settings,
        Dictionary<string, Table> Tables,
        StoredWarning[]? Warnings,
        bool IsReused
    )
    {
        public IReadOnlyList<MeasuredPhase> Measurements { get; init; } = [];

        public SortedDictionary<string, string>? Choices { get; init; }
    }
}
