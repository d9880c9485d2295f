using System.Xml.Linq;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Claims;

/// <summary>All the findings of a run, for a terminal, a spreadsheet or a CI server.</summary>
internal sealed class Findings(IReadOnlyList<Finding> all)
{
    public const string TableName = "claims";

    private static readonly (string Name, Func<Finding, object?> Cell)[] TableColumns =
    [
        ("id", finding => finding.Claim.Id),
        ("verdict", finding => finding.VerdictText.ToLowerInvariant()),
        ("relation", finding => finding.Claim.Relation.ToString().ToLowerInvariant()),
        ("paper", finding => finding.Paper?.Value),
        ("paper_se", finding => finding.Paper?.StandardError),
        ("ours", finding => finding.Ours?.Value),
        ("ours_se", finding => finding.Ours?.StandardError),
        ("difference", finding => finding.Difference?.Value),
        ("difference_se", finding => finding.Difference?.StandardError),
        ("tolerance", finding => finding.Claim.Tolerance),
        ("ours_formula", finding => finding.Claim.Ours.Text),
        ("paper_formula", finding => finding.Claim.Paper.Text),
        ("statement", finding => finding.Claim.Statement),
        ("reason", finding => finding.Claim.Reason),
        ("known_discrepancy", finding => finding.Claim.Known?.Evidence),
        ("kind", finding => finding.Claim.IsPrinted ? "printed number" : "statement"),
        ("wrong", finding => finding.Claim.Wrong),
    ];

    public IReadOnlyList<Finding> All => all;

    public bool Passed => Count(Verdict.Fail) == 0;

    /// <summary>The outcome in one line.</summary>
    public string Headline =>
        $"{(Passed ? "Passed" : "Failed")}. Claims: {all.Count}; "
        + $"confirmed: {Count(Verdict.Pass)}; unresolved: {Count(Verdict.Unresolved)}; "
        + $"known discrepancies: {Count(Verdict.KnownDiscrepancy)}; failed: {Count(Verdict.Fail)}.";

    private IEnumerable<string> FailedIds =>
        all.Where(finding => finding.Verdict == Verdict.Fail).Select(finding => finding.Claim.Id);

    public Summary ToSummary() =>
        new()
        {
            { "passed", Passed },
            { "claims", all.Count },
            { "confirmed", Count(Verdict.Pass) },
            { "unresolved", Count(Verdict.Unresolved) },
            { "known_discrepancies", Count(Verdict.KnownDiscrepancy) },
            { "failed", Count(Verdict.Fail) },
            { "failed_claims", string.Join(' ', FailedIds) },
        };

    /// <summary>The paper's printed numbers stand apart from the statements, whose bounds are ours.</summary>
    public IEnumerable<TextTable> ToText()
    {
        TextTable printed = Listed("printed number", "paper", all.Where(finding => finding.Claim.IsPrinted));
        TextTable statements = Listed("statement", "our test", all.Where(finding => !finding.Claim.IsPrinted));
        return new[] { printed, statements }.Where(table => table.Rows.Count > 0);
    }

    public Table ToTable()
    {
        var table = new Table(TableName, [.. TableColumns.Select(column => column.Name)]);
        return table.AddRows(all, finding => [.. TableColumns.Select(column => column.Cell(finding))]);
    }

    /// <summary>
    /// What neither passes nor fails is a skipped test, so that a CI server shows it without going red.
    /// </summary>
    public string ToJUnit()
    {
        XAttribute[] totals =
        [
            new("name", "sisr reproduce"),
            new("tests", all.Count),
            new("failures", Count(Verdict.Fail)),
            new("errors", 0),
            NoTime,
        ];
        var skipped = new XAttribute("skipped", Count(Verdict.Unresolved) + Count(Verdict.KnownDiscrepancy));
        var suite = new XElement("testsuite", totals, skipped, all.Select(TestCase));
        string xml = new XElement("testsuites", totals, suite).ToString().ReplaceLineEndings("\n");
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{xml}\n";
    }

    // JUnit's schema requires a time. It is 0, so that the file stays the same from run to run.
    private static XAttribute NoTime => new("time", 0);

    private static TextTable Listed(string kind, string expected, IEnumerable<Finding> findings)
    {
        static string[] Row(Finding found) => [found.Claim.Id, found.ExpectedText, found.OursText, found.VerdictText];
        return new TextTable([kind, expected, "ours", "verdict"], [.. findings.Select(Row)]);
    }

    private static XElement TestCase(Finding finding) =>
        new(
            "testcase",
            new XAttribute("classname", "claims"),
            new XAttribute("name", finding.Claim.Id),
            NoTime,
            Outcome(finding),
            new XElement("system-out", $"{finding.Claim.Statement} {finding.Evidence} {finding.Claim.Reason}")
        );

    // The failure or skipped element of a test case, or null if the claim passed.
    private static XElement? Outcome(Finding finding)
    {
        if (finding.Verdict == Verdict.Pass)
        {
            return null;
        }

        string kind = finding.Verdict == Verdict.Fail ? "failure" : "skipped";
        var message = new XAttribute("message", $"{finding.VerdictText}: {finding.Evidence}");
        return new XElement(kind, message, finding.Claim.Known?.Evidence);
    }

    private int Count(Verdict verdict) => all.Count(finding => finding.Verdict == verdict);
}
