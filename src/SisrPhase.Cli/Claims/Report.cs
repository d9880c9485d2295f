using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Output;

namespace SisrPhase.Cli.Claims;

/// <summary>report.html: one page that needs no other file. The picture of a figure is a data URI, or null if none can be drawn.</summary>
internal sealed partial class Report(Findings findings, Quantities quantities, JsonObject settings, IReadOnlyList<string> warnings, Func<Figure, string?> picture)
{
    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #1b1b1b; background: #fff; max-width: 66rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
        sub { line-height: 0 } h1 { line-height: 1.2 } h2 { margin-top: 2.5rem } a { color: #0060a0 } nav a { margin-right: 1rem }
        .scroll { overflow-x: auto } table { border-collapse: collapse; width: 100%; font-size: .9rem; font-variant-numeric: tabular-nums }
        th, td { text-align: left; vertical-align: top; padding: .35rem .6rem; border-bottom: 1px solid #ddd } th { border-color: #555 }
        td:first-child { min-width: 12rem } td + td { white-space: nowrap } summary { cursor: pointer } details p { margin: .3rem 0 .3rem 1rem; color: #444 }
        figure { margin: 2.5rem 0; break-inside: avoid } img { display: block; max-width: 100%; max-height: 52rem; margin: 0 auto .6rem }
        .banner { padding: .7rem 1rem; border-radius: 4px } td span { padding: .1rem .45rem; border-radius: 4px }
        .Pass { background: #d9f0e6 } .Unresolved { background: #e6e6e6 } .KnownDiscrepancy, .warning { background: #fdecc4 } .Fail { background: #a33000; color: #fff }
        #extension { margin-top: 3rem; padding: 0 1.2rem 1rem; border: 2px dashed #0072b2; border-radius: 6px } #extension h2 { margin-top: 1.2rem }
        """;

    private static readonly (string Label, string Full, string Reduced)[] Departures =
    [
        ("Frequency, against distance matching", "figure1.omega_e", "figure1.omega_h"),
        ("Frequency, against first passage", "figure1.omega_e", "figureS2.omega_fptd"),
        ("Phase diffusion, against first passage", "figure1.D_e", "figureS2.D_e_fptd"),
        ("Left jump position", "figure1.y_l_mean", "figure1.y_l"),
        ("Right jump position", "figure1.y_r_mean", "figure1.y_r"),
        ("Locked phase, Δ = 0.5", "figure3.locked_phase_plus05", "figure3.predicted_phase_plus05"),
        ("Locked phase, Δ = −0.5", "figure3.locked_phase_minus05", "figure3.predicted_phase_minus05"),
        ("Drift, Δ = 2", "figure3.drift_plus2", "figure3.predicted_drift_plus2"),
        ("Drift, Δ = −2", "figure3.drift_minus2", "figure3.predicted_drift_minus2"),
        ("Drift by slips, Δ = 1.2", "figure3.drift_plus12", "figure3.drift_plus12_averaged"),
        ("Share in antiphase, μ = 0.05", "figure4.antiphase_share_mu005", "figure4.predicted_share_mu005"),
        ("Share in antiphase, μ = 0.1", "figure4.antiphase_share_mu01", "figure4.predicted_share_mu01"),
    ];

    private static readonly (string Label, string Full, string Reduced, string Kinetic)[] Extension =
    [
        ("Frequency, against distance matching", "figure1.omega_e", "figure1.omega_h", "figurekinetic.omega_e_kinetic"),
        ("Frequency, against first passage", "figure1.omega_e", "figureS2.omega_fptd", "figurekinetic.omega_e_kinetic"),
        ("Phase diffusion", "figure1.D_e", "figureS2.D_e_fptd", "figurekinetic.D_e_kinetic"),
        ("Share in antiphase, μ = 0.1", "figure4.antiphase_share_mu01", "figure4.predicted_share_mu01", "figurekinetic.antiphase_share_jump"),
    ];

    public string ToHtml() => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>SisrPhase reproduction report</title>
        <style>
        {Style}
        </style>
        </head>
        <body>
        <h1>Reproduction report</h1>
        <p>J. Zhu, Y. Kato and H. Nakao, <cite>Phase dynamics of noise-induced coherent oscillations in excitable systems</cite>, arXiv:2204.01912.</p>
        <p class="banner {(findings.Passed ? Verdict.Pass : Verdict.Fail)}"><strong>{findings.Headline}</strong></p>
        {Lines(warnings, warning => $"<p class=\"banner warning\">{Escape(warning)}</p>")}
        <nav><a href="#claims">Claims</a> <a href="#departures">Departures</a> <a href="#figures">Figures</a> <a href="#settings">Settings</a> <a href="#extension">Our extension</a></nav>
        <section id="claims">
        <h2>Claims</h2>
        <p>“Paper” is the printed number or, for a statement in words, the prediction or bound that it implies. ± is one standard error.
        A claim fails if it misses by more than its tolerance plus {Claim.Errors} standard errors. It is unresolved if this run can neither
        confirm nor refute it, and a known discrepancy if it misses in a way that is on record. Open a claim for its tolerance and the reason.</p>
        {Grid(["Claim", "Paper", "Ours", "Verdict"], findings.All.Select(ClaimRow))}
        </section>
        <section id="departures">
        <h2>Where the reduction departs from the full system</h2>
        <p>The reduction fixes the two jump positions, keeps the first order in μ, and has noise that is the same at every phase. This run measures what that costs.</p>
        {Grid(["Quantity", "Simulated", "Paper’s reduction", "Difference"], Departures.Select(row => Row(row.Label, row.Full, row.Reduced, $"{row.Full} - {row.Reduced}")))}
        {Doubts()}
        </section>
        <section id="figures">
        <h2>The paper’s figures, recomputed</h2>
        {Lines(Figure.Paper, figure => Illustration(figure, $"Figure {figure.Id}."))}
        </section>
        <section id="settings">
        <h2>Settings</h2>
        {Grid(["Setting", "Value"], Provenance().Select(entry => new[] { Escape(entry.Name), Escape(entry.Value) }))}
        <p>Times are slow times. To get the same tables again, pass this folder’s manifest.json as <code>--config</code>.</p>
        </section>
        <section id="extension">
        <h2>Our extension: the kinetic theory</h2>
        <p><strong>This section is not from the paper.</strong> It replaces Kramers’ formula by an escape rate that holds through the fold,
        and lets the jump positions vary. No parameter is fitted.</p>
        {Grid(["Quantity", "Simulated", "Paper’s reduction", "Kinetic theory"], Extension.Select(row => Row(row.Label, row.Full, row.Reduced, row.Kinetic)))}
        {Illustration(Figure.Kinetic, "Extension.")}
        </section>
        </body>
        </html>

        """;

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>Escaped text, in which a symbol such as ω_e gets its subscript.</summary>
    private static string Prose(string text) => Symbol().Replace(Escape(text), "$1<sub>$2</sub>");

    [GeneratedRegex(@"\b(\p{L})_(\p{L})\b")]
    private static partial Regex Symbol();

    private static string Lines<T>(IEnumerable<T> items, Func<T, string> line) => string.Join('\n', items.Select(line));

    private static string Grid(string[] header, IEnumerable<string[]> rows) =>
        $"<div class=\"scroll\"><table>\n<tr><th>{string.Join("</th><th>", header)}</th></tr>\n{Lines(rows, row => $"<tr><td>{string.Join("</td><td>", row)}</td></tr>")}\n</table></div>";

    private static string[] ClaimRow(Finding finding) =>
    [
        $"<details{(finding.Verdict == Verdict.Fail ? " open" : "")}><summary>{Prose(finding.Claim.Statement)}</summary>"
            + $"<p>{Escape(finding.Evidence)} {Prose(finding.Claim.Reason)}</p>"
            + $"<p><code>{Escape($"{finding.Claim.Id}: {finding.Claim.Ours.Text} {finding.Claim.Relation.ToString().ToLowerInvariant()} {finding.Claim.Paper.Text}")}</code></p></details>",
        Escape(finding.PaperText),
        Escape(finding.OursText),
        $"<span class=\"{finding.Verdict}\">{finding.VerdictText}</span>",
    ];

    private string[] Row(string label, params string[] formulas) => [label, .. formulas.Select(formula => Finding.Show(Formula.Parse(formula).Evaluate(quantities)))];

    private string Doubts() => findings.All.Where(finding => finding.Verdict is Verdict.KnownDiscrepancy or Verdict.Unresolved).OrderByDescending(finding => finding.Verdict).ToArray() is [_, ..] open
        ? "<h3>Statements that this run does not confirm</h3>\n" + Lines(open, finding =>
            $"<p><strong>{Prose(finding.Claim.Statement)}</strong> <span class=\"{finding.Verdict}\">{finding.VerdictText}</span><br>{Prose($"{finding.Evidence} {finding.Claim.Known?.Evidence}")}</p>")
        : "";

    private string Illustration(Figure figure, string title) =>
        $"<figure>{(picture(figure) is { } uri ? $"<img alt=\"{title}\" src=\"{uri}\">" : $"<p class=\"banner warning\">Not drawn, for lack of a font. The data are in {figure.Name}*.csv.</p>")}\n"
        + $"<figcaption><strong>{title}</strong> {Prose(figure.Caption)}</figcaption></figure>";

    private IEnumerable<(string Name, string Value)> Provenance() =>
    [
        .. settings.Select(setting => ($"--{setting.Key}", $"{setting.Value}")),
        .. settings.ContainsKey("dt") ? [] : new[] { ("--dt", "the model’s default: ε/10 for the full model") },
        ("Version", Build.FullVersion),
        ("Runtime", $"{Build.Runtime}, {Build.CpuPath}"),
    ];
}
