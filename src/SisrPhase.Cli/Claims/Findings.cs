using System.Xml.Linq;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Claims;

/// <summary>All the findings of a run, for a terminal, a spreadsheet or a CI server.</summary>
internal sealed class Findings(IReadOnlyList<Finding> all)
{
    public const string TableName = "claims";

    public IReadOnlyList<Finding> All => all;

    public bool Passed => Count(Verdict.Fail) == 0;

    /// <summary>The outcome in one line.</summary>
    public string Headline =>
        $"{(Passed ? "Passed" : "Failed")}. Claims: {all.Count}; confirmed: {Count(Verdict.Pass)}; unresolved: {Count(Verdict.Unresolved)}; "
        + $"known discrepancies: {Count(Verdict.KnownDiscrepancy)}; failed: {Count(Verdict.Fail)}.";

    public Summary ToSummary() => new()
    {
        { "passed", Passed },
        { "claims", all.Count },
        { "confirmed", Count(Verdict.Pass) },
        { "unresolved", Count(Verdict.Unresolved) },
        { "known_discrepancies", Count(Verdict.KnownDiscrepancy) },
        { "failed", Count(Verdict.Fail) },
        { "failed_claims", string.Join(' ', all.Where(finding => finding.Verdict == Verdict.Fail).Select(finding => finding.Claim.Id)) },
    };

    /// <summary>The paper's printed numbers stand apart from the statements, whose bounds are ours.</summary>
    public string ToText()
    {
        string printed = Columns("printed number", "paper", all.Where(finding => finding.Claim.IsPrinted));
        string statements = Columns("statement", "our test", all.Where(finding => !finding.Claim.IsPrinted));
        return $"{printed}{statements}{Headline}\n";
    }

    public Table ToTable() =>
        new Table(TableName, "id", "verdict", "relation", "paper", "paper_se", "ours", "ours_se", "difference", "difference_se", "tolerance", "ours_formula", "paper_formula", "statement", "reason", "known_discrepancy", "kind", "wrong")
            .AddRows(all, finding =>
            [
                finding.Claim.Id, finding.VerdictText.ToLowerInvariant(), finding.Claim.Relation.ToString().ToLowerInvariant(),
                finding.Paper?.Value, finding.Paper?.StandardError, finding.Ours?.Value, finding.Ours?.StandardError, finding.Difference?.Value, finding.Difference?.StandardError,
                finding.Claim.Tolerance, finding.Claim.Ours.Text, finding.Claim.Paper.Text, finding.Claim.Statement, finding.Claim.Reason, finding.Claim.Known?.Evidence,
                finding.Claim.IsPrinted ? "printed number" : "statement", finding.Claim.Wrong,
            ]);

    /// <summary>What neither passes nor fails is a skipped test, so that a CI server shows it without going red.</summary>
    public string ToJUnit()
    {
        XAttribute[] totals = [new("name", "sisr reproduce"), new("tests", all.Count), new("failures", Count(Verdict.Fail)), new("errors", 0)];
        var suite = new XElement("testsuite", totals, new XAttribute("skipped", Count(Verdict.Unresolved) + Count(Verdict.KnownDiscrepancy)), all.Select(TestCase));
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{new XElement("testsuites", totals, suite).ToString().ReplaceLineEndings("\n")}\n";
    }

    private static string Columns(string kind, string expected, IEnumerable<Finding> findings)
    {
        string[][] rows =
        [
            [kind, expected, "ours", "verdict"],
            .. findings.Select(finding => new[] { finding.Claim.Id, finding.ExpectedText, finding.OursText, finding.VerdictText }),
        ];
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length) + 2)];
        string Line(string[] row) => string.Concat(row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd() + "\n";
        return rows.Length > 1 ? string.Concat(rows.Select(Line)) + "\n" : "";
    }

    private static XElement TestCase(Finding finding) => new(
        "testcase",
        new XAttribute("classname", "claims"),
        new XAttribute("name", finding.Claim.Id),
        finding.Verdict == Verdict.Pass
            ? null
            : new XElement(finding.Verdict == Verdict.Fail ? "failure" : "skipped", new XAttribute("message", $"{finding.VerdictText}: {finding.Evidence}"), finding.Claim.Known?.Evidence),
        new XElement("system-out", $"{finding.Claim.Statement} {finding.Evidence} {finding.Claim.Reason}"));

    private int Count(Verdict verdict) => all.Count(finding => finding.Verdict == verdict);
}
