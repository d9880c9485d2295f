using SisrPhase.Cli.Claims;
using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class ReproduceVerb : Verb
{
    private const string JUnitFile = "claims.xml";
    private const string ReportFile = "report.html";

    private static readonly Option<string> ClaimList = Values.Path(
        "claims",
        "FILE",
        "JSON list of claims to check instead of the paper's.",
        shapesResults: true
    );

    public override string Name => "reproduce";

    public override string Description => "Makes all figures, checks the paper's claims and writes a report.";

    public override string Example => "sisr reproduce --quick --out results/";

    public override IReadOnlyList<Option> Accepts => [ClaimList, .. Options.OfPaperRun, .. FigureMaker.Accepts];

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        IReadOnlyList<Claim> claims = ClaimsOf(settings);
        RunSettings run = settings.Run();
        using ResultFolder folder = FigureMaker.FolderOf(settings, invocation);
        folder.Reserve([Table.FileOf(Findings.TableName), JUnitFile, ReportFile]);
        var maker = new FigureMaker(settings, [.. Accepts.Except([ClaimList])], folder, invocation);
        invocation.Terminal.Warn(Warnings(run, maker.Pictures));

        IReadOnlyDictionary<string, Table> tables = maker.Make(Figure.All);
        var quantities = new Quantities(tables.Values);
        var findings = new Findings([.. claims.Select(claim => claim.Check(quantities))]);
        string? ImageOf(Figure figure) =>
            maker.Pictures.DataUri(folder, figure.Name, () => figure.Picture.Draw(tables));
        string[] warnings = [.. invocation.Terminal.Warnings.Select(warning => warning.WithFlags())];
        var report = new Report(findings, quantities, settings.Resolved, warnings, ImageOf);

        FileSet files = folder.NewFiles();
        files.Write(findings.ToTable());
        files.Write(JUnitFile, findings.ToJUnit());
        files.Write(ReportFile, report.ToHtml());
        folder.Commit(Name, settings.Resolved, files);

        if (settings.Get(Options.Json))
        {
            Summary summary = findings.ToSummary();
            summary.Add("reused", maker.Reused);
            summary.Add("report", folder.PathOf(ReportFile));
            invocation.Print(settings, summary);
        }
        else
        {
            Show(findings, folder.PathOf(ReportFile), invocation.Terminal);
        }

        return findings.Passed ? ExitCode.Done : ExitCode.ClaimFailed;
    }

    private static IReadOnlyList<Claim> ClaimsOf(Settings settings)
    {
        if (!settings.Has(ClaimList))
        {
            return ClaimFile.BuiltIn();
        }

        string path = settings.Get(ClaimList);
        return ClaimFile.Parse(TextFile.Read(path), path);
    }

    private static void Show(Findings findings, string report, Terminal terminal)
    {
        foreach (TextTable table in findings.ToText())
        {
            terminal.Print(table);
            terminal.Print("\n");
        }

        terminal.Print($"{findings.Headline}\nReport: {report}\n");
    }

    private static IEnumerable<Warning> Warnings(RunSettings run, Pictures pictures)
    {
        var paper = new RunSettings(Problem.Of(Neuron.Paper)) { Stepper = run.Stepper };
        if (!run.Problem.Equals(paper.Problem) || run.Model != ModelKind.Full)
        {
            yield return new(
                ToolCodes.NotThePaper,
                "The model or its parameters are not the paper's, so the verdicts do not judge the paper."
            );
        }

        if (pictures.Problem is { } problem)
        {
            yield return new(ToolCodes.NoPicture, $"No picture is drawn, but the claims are still checked. {problem}");
        }
    }
}
