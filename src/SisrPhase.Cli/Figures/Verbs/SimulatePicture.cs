using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>
/// The intervals between spikes, their serial correlations, the spike train's spectrum and the jump positions.
/// </summary>
internal sealed class SimulatePicture : Picture
{
    public const string Positions = "simulate_jumps";
    public const string Intervals = "simulate_intervals";
    public const string Correlations = "simulate_correlations";
    public const string Spectrum = "simulate_spectrum";

    public override IReadOnlyList<string> Needs => [Positions];

    public override IReadOnlyList<string> Welcomes => [Intervals, Correlations, Spectrum];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Labels labels = Labels.In(tables);
        var grid = new PanelGrid(rows: 2, columns: 2);
        void Fill(Panel panel, string name, Action<Panel, Table> draw)
        {
            if (tables.GetValueOrDefault(name) is { Count: > 0 } table)
            {
                draw(panel, table);
            }
            else
            {
                panel.Blank("Not measured in this run");
            }
        }

        Fill(grid.Cell(0, 0, "Interval between spikes", "Density"), Intervals, DrawIntervals);
        Fill(grid.Cell(0, 1, "Lag", "Correlation of intervals"), Correlations, DrawCorrelations);
        Fill(grid.Cell(1, 0, "ω", "Spectrum of the spike train"), Spectrum, CommonPanels.PowerSpectrum);
        Fill(grid.Cell(1, 1, $"{labels.Slow} at the jump", "Density"), Positions, DrawPositions);
        return grid.Sheet;
    }

    private static double[] Centres(Table bins, string from, string to) =>
        [.. bins[from].Zip(bins[to], (low, high) => (low + high) / 2)];

    private static void DrawIntervals(Panel panel, Table table) =>
        panel.Bars(Centres(table, "interval_from", "interval_to"), table["density"], Ink.Green).Limits(bottom: 0);

    private static void DrawCorrelations(Panel panel, Table table) =>
        panel
            .Level(0, Ink.Grey)
            .Points([0], [0], Colors.Transparent)
            .Points(table["lag"], table["correlation"], Ink.Blue, errors: table["correlation_se"])
            .Limits(0.5, table["lag"].Max() + 0.5)
            .WholeTicks();

    private static void DrawPositions(Panel panel, Table table)
    {
        foreach ((string branch, Color colour) in new[] { ("left", Ink.Blue), ("right", Ink.Vermilion) })
        {
            Table own = table.Where("branch", branch);
            panel.Bars(Centres(own, "y_from", "y_to"), own["density"], colour, $"From the {branch} branch");
        }

        panel.Limits(bottom: 0, top: 1.3 * table["density"].Max()).Legend(Alignment.UpperCenter);
    }
}
