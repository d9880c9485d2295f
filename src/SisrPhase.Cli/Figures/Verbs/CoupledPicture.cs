using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>The phase difference of the first pairs over time, and its density over all pairs at the end.</summary>
internal sealed class CoupledPicture : Picture
{
    public const string Density = "coupled_density";
    public const string Series = "coupled_series";

    public const string Prediction = "coupled_prediction";

    public override IReadOnlyList<string> Needs => [Density, Series];

    public override IReadOnlyList<string> Welcomes => [Prediction];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Table density = tables[Density];
        var grid = new PanelGrid(rows: 1, columns: 2, width: 400, height: 300);
        grid.Cell(0, 0, "t", "φ = θ_{1} − θ_{2}").PairSeries(tables[Series]);
        Table? predicted = tables.GetValueOrDefault(Prediction);
        Panel histogram = grid.Cell(0, 1, "φ", "Density")
            .Bars(density["phi"], density["density"], Ink.Green, predicted is null ? "" : "Run")
            .Points(density["phi"], density["density"], Ink.Black, errors: density["density_se"], size: 2.5f);
        double? top = null;
        if (predicted is not null)
        {
            // A peak that is narrower than a bar must not flatten the bars.
            double highest = density["density"].Max();
            top = 1.3 * Math.Clamp(predicted["density"].Max(), highest, 1.5 * highest);
            histogram.Line(predicted["phi"], predicted["density"], Ink.Vermilion, "Phase model", width: 2);
        }

        histogram.Limits(-Math.PI, Math.PI, bottom: 0, top).PhaseTicks().Titled("Last fifth of the run");
        if (predicted is not null)
        {
            histogram.Legend();
        }

        return grid.Sheet;
    }
}
