using SisrPhase.Cli.Claims;
using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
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

    private static readonly Option<string> ClaimList = Values.Path("claims", "FILE", "JSON list of claims to check instead of the paper's.", shapesResults: true);

    public override string Name => "reproduce";

    public override string Description => "Makes all figures, checks the paper's claims and writes a report. Exits 1 if a claim fails.";

    public override string Example => "sisr reproduce --quick --out results/";

    public override IReadOnlyList<Option> Accepts => [ClaimList, .. FigureMaker.Accepts];

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        IReadOnlyList<Claim> claims = settings.Has(ClaimList) ? ClaimFile.Parse(TextFile.Read(settings.Get(ClaimList)), settings.Get(ClaimList)) : ClaimFile.BuiltIn();
        RunSettings run = settings.Run();
        using ResultFolder folder = FigureMaker.FolderOf(settings);
        folder.Reserve([Table.FileOf(Findings.TableName), JUnitFile, ReportFile]);
        var maker = new FigureMaker(settings, folder, invocation);
        List<string> warnings = [.. Warnings(run, maker.Pictures)];
        warnings.ForEach(invocation.Terminal.Warn);

        IReadOnlyDictionary<string, Table> tables = maker.Make([.. Figure.Paper, Figure.Kinetic]);
        var quantities = new Quantities(tables.Values);
        var findings = new Findings([.. claims.Select(claim => claim.Check(quantities))]);
        var report = new Report(findings, quantities, settings.Resolved, warnings, figure => maker.Pictures.DataUri(folder, figure.Name, () => figure.Draw(tables)));

        FileSet files = folder.NewFiles();
        files.Write(findings.ToTable());
        files.Write(JUnitFile, findings.ToJUnit());
        files.Write(ReportFile, report.ToHtml());
        folder.Commit(Name, settings.Resolved, files);

        Summary summary = findings.ToSummary();
        summary.Add("reused", maker.Reused);
        summary.Add("report", folder.PathOf(ReportFile));
        invocation.Terminal.Print(settings.Get(Options.Json) ? summary.ToJson() : $"{findings.ToText()}Report: {folder.PathOf(ReportFile)}\n");
        return findings.Passed ? ExitCode.Done : ExitCode.ClaimFailed;
    }

    private static IEnumerable<string> Warnings(RunSettings run, Pictures pictures)
    {
        if (run.Neuron != Neuron.Paper || run.Model != ModelKind.Full)
        {
            yield return "The model or its parameters are not the paper's, so the verdicts do not judge the paper.";
        }

        if (pictures.Problem is { } problem)
        {
            yield return $"No picture is drawn, but the claims are still checked. {problem}";
        }
    }
}
