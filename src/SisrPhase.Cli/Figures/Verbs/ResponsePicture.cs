using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>Z_y from kicks beside the adjoint solution, and its spread over paths against 1/|δ|.</summary>
internal sealed class ResponsePicture : Picture
{
    public const string Points = "response_sensitivity";
    public const string Spreads = "response_spread";
    public const string Adjoint = "response_adjoint";

    public override IReadOnlyList<string> Needs => [Points, Spreads];

    public override IReadOnlyList<string> Welcomes => [Adjoint];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Labels labels = Labels.In(tables);
        var grid = new PanelGrid(widths: [590, 240], heights: [340]);
        Panel sensitivity = grid.Cell(0, 0, "θ", labels.Sensitivity);
        if (tables.GetValueOrDefault(Adjoint) is { Count: > 0 } adjoint)
        {
            sensitivity.Line(adjoint["theta"], adjoint["z_y"], Ink.Black, "Adjoint", 2);
        }

        sensitivity.Kicks(tables[Points]);
        Table spreads = tables[Spreads];
        double[] inverses = [.. spreads["kick"].Select(kick => 1 / Math.Abs(kick))];
        double highest = spreads["sigma_g"].Max();
        grid.Cell(0, 1, "1/|δ|", "σ_{g}")
            .Points(inverses, spreads["sigma_g"], Ink.Blue, errors: spreads["sigma_g_se"])
            .Limits(0, 1.1 * inverses.Max(), 0, highest > 0 ? 1.1 * highest : 1);
        return grid.Sheet;
    }
}
