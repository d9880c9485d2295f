using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>
/// Z_y from kicks beside the adjoint solution, and its spread over paths against 1/|δ|. Paired kicks have its harmonics
/// and the coupling functions in place of that.
/// </summary>
internal sealed class ResponsePicture : Picture
{
    public const string Points = "response_sensitivity";
    public const string Spreads = "response_spread";
    public const string Adjoint = "response_adjoint";
    public const string Harmonics = "response_harmonics";
    public const string Orbit = "response_orbit";
    public const string Couplings = "response_coupling";

    public override IReadOnlyList<string> Needs => [Points];

    public override IReadOnlyList<string> Welcomes => [Spreads, Adjoint, Harmonics, Orbit, Couplings];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables) =>
        tables.ContainsKey(Harmonics) ? DrawPaired(tables) : DrawDirect(tables);

    private static Sheet DrawPaired(IReadOnlyDictionary<string, Table> tables)
    {
        var grid = new PanelGrid(rows: 2, columns: 2, width: 400, height: 250);
        grid.Cell(0, 0, "θ, from the spike", Labels.In(tables).Sensitivity).MeasuredSensitivity(tables[Points]);
        grid.Cell(0, 1, "n", "|Z_{n}|").HarmonicSizes(tables[Harmonics]);
        grid.Cell(1, 0, "φ", "Γ_{p}(φ)").Coupling(tables[Couplings], "gamma_p").Titled("Periodic force");
        grid.Cell(1, 1, "φ", "Γ_{d}(φ)").Coupling(tables[Couplings], "gamma_d").Titled("Two neurons");
        return grid.Sheet;
    }

    private static Sheet DrawDirect(IReadOnlyDictionary<string, Table> tables)
    {
        Labels labels = Labels.In(tables);
        Table spreads = tables[Spreads];

        // Without noise the paths do not spread.
        double highest = spreads["sigma_g"].Max();
        var grid = new PanelGrid(widths: highest > 0 ? [590, 240] : [590], heights: [340]);
        Panel sensitivity = grid.Cell(0, 0, "θ", labels.Sensitivity);
        if (tables.GetValueOrDefault(Adjoint) is { Count: > 0 } adjoint)
        {
            sensitivity.Line(adjoint["theta"], adjoint["z_y"], Ink.Black, "Adjoint", 2);
        }

        sensitivity.Kicks(tables[Points]);
        if (highest > 0)
        {
            double[] inverses = [.. spreads["kick"].Select(kick => 1 / Math.Abs(kick))];
            grid.Cell(0, 1, "1/|δ|", "σ_{g}")
                .Points(inverses, spreads["sigma_g"], Ink.Blue, errors: spreads["sigma_g_se"])
                .Limits(0, 1.1 * inverses.Max(), 0, 1.1 * highest);
        }

        return grid.Sheet;
    }
}
