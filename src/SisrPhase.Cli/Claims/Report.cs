using System.Text.Json.Nodes;
using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using static SisrPhase.Cli.Claims.Html;

namespace SisrPhase.Cli.Claims;

/// <summary>
/// report.html: one page that needs no other file. The picture of a figure is a data URI, or null if none can be drawn.
/// </summary>
internal sealed class Report(
    Findings findings,
    Quantities quantities,
    JsonObject settings,
    IReadOnlyList<string> warnings,
    Func<Figure, string?> picture
)
{
    private const string OurTest = "Our test";

    private const string Citation =
        "J. Zhu, Y. Kato and H. Nakao, "
        + "<cite>Phase dynamics of noise-induced coherent oscillations in excitable systems</cite>, arXiv:2204.01912.";

    private static readonly Comparison[] Departures =
    [
        new("Frequency, against distance matching", "figure1.omega_e", "figure1.omega_h"),
        new("Frequency, against first passage", "figure1.omega_e", "figureS2.omega_fptd"),
        new("Phase diffusion, against first passage", "figure1.D_e", "figureS2.D_e_fptd"),
        new("Left jump position", "figure1.y_l_mean", "figure1.y_l"),
        new("Right jump position", "figure1.y_r_mean", "figure1.y_r"),
        new("Locked phase, Δ = 0.5", "figure3.locked_phase_plus05", "figure3.predicted_phase_plus05"),
        new("Locked phase, Δ = −0.5", "figure3.locked_phase_minus05", "figure3.predicted_phase_minus05"),
        new("Drift, Δ = 2", "figure3.drift_plus2", "figure3.predicted_drift_plus2"),
        new("Drift, Δ = −2", "figure3.drift_minus2", "figure3.predicted_drift_minus2"),
        new("Drift by slips, Δ = 1.2", "figure3.drift_plus12", "figure3.drift_plus12_averaged"),
        new("Share in antiphase, μ = 0.05", "figure4.antiphase_share_mu005", "figure4.predicted_share_mu005"),
        new("Share in antiphase, μ = 0.1", "figure4.antiphase_share_mu01", "figure4.predicted_share_mu01"),
    ];

    private static readonly Comparison[] Extension =
    [
        new(
            "Frequency, against distance matching",
            "figure1.omega_e",
            "figure1.omega_h",
            "figurekinetic.omega_e_kinetic"
        ),
        new(
            "Frequency, against first passage",
            "figure1.omega_e",
            "figureS2.omega_fptd",
            "figurekinetic.omega_e_kinetic"
        ),
        new("Phase diffusion", "figure1.D_e", "figureS2.D_e_fptd", "figurekinetic.D_e_kinetic"),
        new(
            "Share in antiphase, μ = 0.1",
            "figure4.antiphase_share_mu01",
            "figure4.predicted_share_mu01",
            "figurekinetic.antiphase_share_jump"
        ),
    ];

    private static readonly Comparison[] Exact =
    [
        new("Frequency", "figurephases.omega_e", "figure1.omega_h", "figurekinetic.omega_e_kinetic"),
        new("Phase diffusion", "figurephases.D_e", "figureS2.D_e_fptd", "figurekinetic.D_e_kinetic"),
        new("Critical detuning", "figurephases.delta_c", "figurephases.delta_c_hybrid", "figurephases.delta_c_kinetic"),
    ];

    public string ToHtml() =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>SisrPhase reproduction report</title>
            <style>
            {Build.Resource("report.css")}
            </style>
            </head>
            <body>
            <h1>Reproduction report</h1>
            <p>{Citation}</p>
            <p class="banner {(findings.Passed ? Verdict.Pass : Verdict.Fail)}"><strong>{findings.Headline}</strong></p>
            {Lines(warnings, warning => $"<p class=\"banner warning\">{Plain(warning)}</p>")}
            {Navigation()}
            <section id="outcome">
            {Outcome()}
            </section>
            {NumbersSection()}
            {FiguresSection()}
            {DeparturesSection()}
            {ExtensionSection()}
            {SettingsSection()}
            </body>
            </html>

            """;

    private static string Navigation() =>
        "<nav><a href=\"#numbers\">Numbers</a> <a href=\"#figures\">Figures and claims</a> "
        + "<a href=\"#departures\">Departures</a>\n"
        + "<a href=\"#extension\">Our extension</a> <a href=\"#settings\">Settings</a></nav>";

    private string NumbersSection()
    {
        string key =
            "± is one standard error. "
            + $"A claim fails if it misses by more than its tolerance plus {Claim.Errors} standard errors.\n"
            + "It is unresolved if this run can neither confirm nor refute it, "
            + "and a known discrepancy if it misses in a way that is on record.\n"
            + "Open a claim for its tolerance and the reason.";
        return $"""
            <section id="numbers">
            <h2>The numbers that the paper prints</h2>
            {ClaimTable("Paper", findings.All.Where(finding => finding.Claim.IsPrinted))}
            <p class="aside">{key}</p>
            </section>
            """;
    }

    private string FiguresSection()
    {
        const string introduction =
            "The paper makes these statements in words. "
            + "The bounds and predictions under “Our test” are ours, and not the paper’s.";
        return $"""
            <section id="figures">
            <h2>The paper’s figures, and what it says of them</h2>
            <p>{introduction}</p>
            {Lines(Figure.Paper, FigureArticle)}
            {ClaimTable(OurTest, StatementsOf(figureName: null))}
            </section>
            """;
    }

    private string DeparturesSection()
    {
        const string introduction =
            "The reduction fixes the two jump positions, keeps the first order in μ, "
            + "and has noise that is the same at every phase. This run measures what that costs.";
        return $"""
            <section id="departures">
            <h2>Where the reduction departs from the full system</h2>
            <p>{introduction}</p>
            {Grid(["Quantity", "Simulated", "Paper’s reduction", "Difference"], Departures.Select(Cells))}
            </section>
            """;
    }

    private string ExtensionSection()
    {
        const string introduction =
            "<strong>This section is not from the paper.</strong> "
            + "It replaces Kramers’ formula by an escape rate that holds through the fold,\n"
            + "and lets the jump positions vary. No parameter is fitted.";
        return $"""
            <section id="extension">
            <h2>Our extension: the kinetic theory</h2>
            <p>{introduction}</p>
            {Grid(["Quantity", "Simulated", "Paper’s reduction", "Kinetic theory"], Extension.Select(Cells))}
            {Illustration(Figure.Kinetic, "Extension.")}
            {ClaimTable(OurTest, StatementsOf(Figure.Kinetic.Name))}
            <h2>Our extension: the Fokker–Planck equation</h2>
            <p>It gives the rhythm with no sampling error and no bias from a time step, and a third phase.</p>
            {Grid(["Quantity", "Fokker–Planck", "Paper’s reduction", "Kinetic theory"], Exact.Select(Cells))}
            {Illustration(Figure.Phases, "Extension.")}
            {ClaimTable(OurTest, StatementsOf(Figure.Phases.Name))}
            </section>
            """;
    }

    private string SettingsSection()
    {
        const string note =
            "Times are slow times. "
            + "To get the same tables again, pass this folder’s manifest.json as <code>--config</code>.";
        return $"""
            <section id="settings">
            <h2>Settings</h2>
            {Grid(["Setting", "Value"], Provenance().Select(entry => new[] { Plain(entry.Name), Plain(entry.Value) }))}
            <p>{note}</p>
            </section>
            """;
    }

    private static string ClaimTable(string expected, IEnumerable<Finding> found) =>
        found.Any() ? Grid(["Claim", expected, "Ours", "Verdict"], found.Select(ClaimRow)) : "";

    private static string[] ClaimRow(Finding finding)
    {
        Claim claim = finding.Claim;
        string open = finding.Verdict == Verdict.Fail ? " open" : "";
        string relation = claim.Relation.ToString().ToLowerInvariant();
        string test = $"{claim.Id}: {claim.Ours.Text} {relation} {claim.Paper.Text}";
        string details = $"<p>{Plain(finding.Evidence)} {Prose(claim.Reason)}</p><p><code>{Plain(test)}</code></p>";
        return
        [
            $"<details{open}><summary>{Prose(claim.Statement)}</summary>{details}</details>",
            Plain(finding.ExpectedText),
            Plain(finding.OursText),
            $"<span class=\"verdict {finding.Verdict}\">{finding.VerdictText}</span>",
        ];
    }

    private string Outcome()
    {
        string Share(bool printed)
        {
            Finding[] own = [.. findings.All.Where(finding => finding.Claim.IsPrinted == printed)];
            return $"{own.Count(finding => finding.Verdict == Verdict.Pass)} of the {own.Length}";
        }

        return $"<p>This run reproduces {Share(printed: true)} numbers that the paper prints, "
            + "within tolerances of our choosing, "
            + $"and confirms {Share(printed: false)} statements that we turned into tests.</p>\n"
            + Listed("These statements do not hold:", Verdict.Fail, Verdict.KnownDiscrepancy)
            + Listed(
                "This run can neither confirm nor refute these. A larger <code>--scale</code> narrows the errors.",
                Verdict.Unresolved
            );
    }

    private string Listed(string introduction, params Verdict[] verdicts)
    {
        static string Item(Finding finding)
        {
            string evidence = finding.Verdict switch
            {
                Verdict.Fail => finding.Evidence,
                Verdict.KnownDiscrepancy => finding.Claim.Known!.Evidence,
                _ => "",
            };
            return $"<li><em>{Prose(finding.Claim.Statement)}</em> {Prose(evidence)}</li>";
        }

        Finding[] own = [.. verdicts.SelectMany(verdict => findings.All.Where(finding => finding.Verdict == verdict))];
        return own.Length > 0 ? $"<p>{introduction}</p>\n<ul>\n{Lines(own, Item)}\n</ul>\n" : "";
    }

    private IEnumerable<Finding> StatementsOf(string? figureName) =>
        findings.All.Where(finding => !finding.Claim.IsPrinted && finding.Claim.FigureName == figureName);

    private string FigureArticle(Figure figure) =>
        $"""
            <article id="{figure.Name}">
            {Illustration(figure, $"Figure {figure.Id}.")}
            {ClaimTable(OurTest, StatementsOf(figure.Name))}
            </article>
            """;

    private string[] Cells(Comparison row)
    {
        string[] formulas = [row.Full, row.Reduced, row.Kinetic ?? $"{row.Full} - {row.Reduced}"];
        return [row.Label, .. formulas.Select(text => Rounding.ToError(Formula.Parse(text).Evaluate(quantities)))];
    }

    private string Illustration(Figure figure, string title)
    {
        string? uri = picture(figure);
        string image = uri is null
            ? $"<p class=\"banner warning\">Not drawn, for lack of a font. The data are in {figure.Name}*.csv.</p>"
            : $"<img alt=\"{title}\" src=\"{uri}\">";
        return $"<figure>{image}\n<figcaption><strong>{title}</strong> {Prose(figure.Caption)}</figcaption></figure>";
    }

    private IEnumerable<(string Name, string Value)> Provenance()
    {
        foreach ((string name, JsonNode? value) in settings)
        {
            yield return ($"--{name}", $"{value}");
        }

        if (!settings.ContainsKey("dt"))
        {
            yield return ("--dt", "the model’s default, which for the full model at the paper’s parameters is ε/10");
        }

        yield return ("Version", Build.FullVersion);
        yield return ("Runtime", $"{Build.Runtime}, {Build.CpuPath}");
    }

    /// <summary>A quantity's name in each theory. With no kinetic one, the last column shows the difference.</summary>
    private sealed record Comparison(string Label, string Full, string Reduced, string? Kinetic = null);
}
