using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using SisrPhase.Cli.Claims;
using SisrPhase.Cli.Output;

namespace SisrPhase.Tests.Cli;

public class ReproduceTests
{
    [Fact]
    public void The_paper_holds_and_other_claims_can_fail_on_the_same_figures()
    {
        using var scratch = new Scratch();
        string[] command = ["reproduce", "--quick", "--dpi", "40", "--out", scratch["out"]];
        Tool paper = Tool.Run([.. command, "--json"]);
        Assert.True(paper.Json.GetProperty("passed").GetBoolean());
        Assert.Equal(ClaimFile.BuiltIn().Count, paper["claims"]);
        Assert.Equal(paper["confirmed"], Table.Read(scratch["out/claims.csv"]).Where("verdict", "pass").Count);
        Assert.Equal(paper["unresolved"] + paper["known_discrepancies"], XDocument.Load(scratch["out/claims.xml"]).Descendants("skipped").Count());

        string[] sources = [.. Regex.Matches(File.ReadAllText(scratch["out/report.html"]), "(?:src|href)=\"([^#].{10})").Select(match => match.Groups[1].Value)];
        Assert.Equal(Enumerable.Repeat("data:image/", Fonts.Problem(null) is null ? 7 : 0), sources);

        string claims = scratch.Write("mine.json", """
            [{"id": "fast", "statement": "<b>ω</b> & \u0001 3", "ours": "figure1.omega_e", "relation": "near", "paper": 3, "tolerance": 0.1, "reason": "=1+1"}]
            """);
        Tool mine = Tool.Run([.. command, "--claims", claims]);
        Assert.Equal(1, mine.Code);
        Assert.Matches(@"fast +3 +2\.51\d+ ± 0\.00\d+ +FAIL", mine.Output);
        Assert.Equal(7, Regex.Count(mine.Error, "already complete"));
        Assert.Equal("fast", XDocument.Load(scratch["out/claims.xml"]).Descendants("failure").Single().Parent!.Attribute("name")!.Value);
        Assert.Equal("'=1+1", Table.Read(scratch["out/claims.csv"]).Text("reason").Single());
        Assert.Contains("&lt;b&gt;ω&lt;/b&gt; &amp;", File.ReadAllText(scratch["out/report.html"]));
    }

    [Fact]
    public void Twice_the_noise_fails()
    {
        using var scratch = new Scratch();
        Tool run = Tool.Run("reproduce", "--quick", "--noise", "0.02", "--dpi", "40", "--json", "--out", scratch.Location);
        Assert.Equal(1, run.Code);
        Assert.Superset(new HashSet<string> { "omega_h", "omega_e", "delta_c" }, JsonElement.Parse(run.Output).GetProperty("failed_claims").GetString()!.Split(' ').ToHashSet());
        Assert.Contains("not the paper's", run.Error);
    }

    [Fact]
    public void Bad_claims_or_a_foreign_report_stop_the_run_before_it_computes()
    {
        using var scratch = new Scratch();
        string report = scratch.Write("report.html", "mine");
        Assert.Equal(2, Tool.Run("reproduce", "--claims", report, "--out", scratch.Location).Code);
        Assert.Equal(3, Tool.Run("reproduce", "--out", scratch.Location).Code);
        Assert.Equal([report], Directory.GetFileSystemEntries(scratch.Location));
        Assert.Equal("mine", File.ReadAllText(report));
    }
}
