using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using MathNet.Numerics.RootFinding;
using SisrPhase.Cli.Claims;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Model;

namespace SisrPhase.Tests.Cli;

/// <summary>One reproduction at the default size, which the tests of the claims share.</summary>
public sealed class Reproduction : IDisposable
{
    public Reproduction() => Run = Tool.Run([.. Command, "--json"]);

    internal Scratch Scratch { get; } = new();

    internal Tool Run { get; }

    internal string[] Command => ["reproduce", "--dpi", "40", "--out", Scratch["out"]];

    public void Dispose() => Scratch.Dispose();
}

public class ReproduceTests(Reproduction reproduction) : IClassFixture<Reproduction>
{
    public static TheoryData<string> ClaimIds => [.. ClaimFile.BuiltIn().Select(claim => claim.Id)];

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(ClaimIds))]
    public void A_claim_fails_if_its_quantity_is_moved_by_what_its_reason_calls_wrong(string id)
    {
        Claim claim = ClaimFile.BuiltIn().Single(known => known.Id == id);
        Assert.Contains("is wrong", claim.Reason, StringComparison.Ordinal);
        Table[] summaries =
        [
            .. Directory.GetFiles(reproduction.Scratch["out"], "figure*_summary.csv").Select(Table.Read),
        ];
        string name = claim.Ours.Names[0];
        Estimate found = new Quantities(summaries)[name]!.Value;

        // A density or a share is a count, whose error goes as its square root.
        bool isCount = Regex.IsMatch(name, @"\.(density|antiphase_share)_");
        Finding At(double value)
        {
            double? error = isCount
                ? found.StandardError * Math.Sqrt(Math.Abs(value) / found.Value)
                : found.StandardError;
            Table moved = new Table($"{claim.FigureName}_summary", "quantity", "value", "standard_error").Add(
                name.Split('.')[1],
                value,
                error
            );
            return claim.Check(new Quantities([.. summaries, moved]));
        }

        // The nearest value, on either side, at which the gap is the wrong one.
        double Excess(double value) => claim.Gap(At(value).Difference!.Value.Value) - claim.Wrong!.Value;
        double beyond = Enumerable
            .Range(-200, 250)
            .SelectMany(power => new[] { found.Value + Math.Pow(1.1, power), found.Value - Math.Pow(1.1, power) })
            .First(value => Excess(value) > 0);
        double wrong = Bisection.FindRoot(
            Excess,
            Math.Min(found.Value, beyond),
            Math.Max(found.Value, beyond),
            1e-10,
            200
        );
        Assert.Equal(Verdict.Fail, At(wrong).Verdict);
    }

    [DrawingFact]
    [Trait("Category", "Slow")]
    public void Scale_multiplies_the_ensembles()
    {
        using var scratch = new Scratch();
        double Error(string scale)
        {
            Tool.Run("figure", "2", "--model", "jump", "--scale", scale, "--dpi", "30", "--out", scratch.Location);
            return Table.Read(scratch["figure2_direct.csv"])["z_y_se"].Average();
        }

        // Each is a mean over 128 points of 256 paths or more, so their ratio scatters by under 0.5%.
        Assert.Equal(2, Error("1") / Error("4"), 4 * 0.01);
    }

    [Fact]
    public void The_paper_holds_and_other_claims_can_fail_on_the_same_figures()
    {
        Scratch scratch = reproduction.Scratch;
        Tool paper = reproduction.Run;
        Assert.True(paper.Json.GetProperty("passed").GetBoolean());
        Assert.Equal(ClaimFile.BuiltIn().Count, paper["claims"]);
        Assert.Equal(paper["confirmed"], Table.Read(scratch["out/claims.csv"]).Where("verdict", "pass").Count);
        Assert.Equal(
            paper["unresolved"] + paper["known_discrepancies"],
            XDocument.Load(scratch["out/claims.xml"]).Descendants("skipped").Count()
        );

        string[] sources =
        [
            .. Regex
                .Matches(File.ReadAllText(scratch["out/report.html"]), "(?:src|href)=\"([^#].{10})")
                .Select(match => match.Groups[1].Value),
        ];
        Assert.Equal(Enumerable.Repeat("data:image/", Fonts.Problem(null) is null ? 8 : 0), sources);

        // Only numbers that the paper prints stand under its name.
        string report = File.ReadAllText(scratch["out/report.html"]);
        string[] printed =
        [
            .. Regex.Matches(report, "data-name=\"Paper\">([^<]*)").Select(match => match.Groups[1].Value),
        ];
        Assert.Equal(
            [
                "2.5266",
                "2.5161",
                "0.0104",
                "2.553",
                "0.0095",
                "0.9755",
                "0.23",
                "-0.0084",
                "0.0106",
                "1.2596",
                "2.5161",
            ],
            printed
        );
        Assert.Equal(paper["claims"], Regex.Count(report, "class=\"verdict "));

        string claims = scratch.Write(
            "mine.json",
            """
            [{"id": "fast", "statement": "<b>ω</b> & \u0001 3", "ours": "figure1.omega_e",
              "relation": "near", "paper": 3, "tolerance": 0.1, "reason": "=1+1"}]
            """
        );
        Tool mine = Tool.Run([.. reproduction.Command, "--claims", claims]);
        Assert.Equal(1, mine.Code);
        Assert.Matches(@"fast +3 +2\.51\d+ ± 0\.00\d+ +FAIL", mine.Output);
        Assert.Equal(8, Regex.Count(mine.Error, "already complete"));
        Assert.Equal(
            "fast",
            XDocument.Load(scratch["out/claims.xml"]).Descendants("failure").Single().Parent!.Attribute("name")!.Value
        );
        Assert.Equal("'=1+1", Table.Read(scratch["out/claims.csv"]).Text("reason").Single());
        Assert.Contains("&lt;b&gt;ω&lt;/b&gt; &amp;", File.ReadAllText(scratch["out/report.html"]));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Twice_the_noise_fails()
    {
        using var scratch = new Scratch();
        Tool run = Tool.Type(
            "reproduce --quick --noise 0.02 --scale 0.25 --method heun --dpi 40 --json --out",
            scratch.Location
        );
        Assert.Equal(1, run.Code);
        Assert.Superset(
            new HashSet<string> { "omega_h", "omega_e", "delta_c" },
            JsonElement.Parse(run.Output).GetProperty("failed_claims").GetString()!.Split(' ').ToHashSet()
        );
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
