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
        grid.Cell(0, 1, "φ", "Density")
            .Histogram("phi", from: -Math.PI, density, tables.GetValueOrDefault(Prediction))
            .Points(density["phi"], density["density"], Ink.Black, errors: density["density_se"], size: 2.5f)
            .Titled("Last fifth of the run");
        return grid.Sheet;
    }
}
