using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>
/// A stretch of a path, the intervals between spikes, their serial correlations, the spike train's spectrum and the
/// jump positions. What a run has not measured gets no panel.
/// </summary>
internal sealed class SimulatePicture : Picture
{
    public const string Stretch = "simulate_path";
    public const string Positions = "simulate_jumps";
    public const string Intervals = "simulate_intervals";
    public const string Correlations = "simulate_correlations";
    public const string Spectrum = "simulate_spectrum";

    public override IReadOnlyList<string> Needs => [Positions];

    public override IReadOnlyList<string> Welcomes => [Stretch, Intervals, Correlations, Spectrum];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        bool Has(string name) => tables.GetValueOrDefault(name) is { Count: > 0 };
        (string Table, string X, string Y, Action<Panel, Table> Draw)[] statistics =
        [
            (Intervals, "Interval between spikes", "Density", DrawIntervals),
            (Correlations, "Lag", "Correlation of intervals", DrawCorrelations),
            (Spectrum, "ω", "Spectrum of the spike train", CommonPanels.PowerSpectrum),
            (Positions, $"{Labels.In(tables).Slow} at the jump", "Density", DrawPositions),
        ];
        var shown = statistics.Where(one => Has(one.Table)).ToList();

        // Four panels make a square, and fewer make one row.
        int columns = shown.Count == 3 ? 3 : 2;
        int rows = (shown.Count + columns - 1) / columns;
        int first = Has(Stretch) ? 1 : 0;
        float[] heights = [.. Enumerable.Repeat(150f, first), .. Enumerable.Repeat(240f, Math.Max(rows, 1 - first))];
        var grid = new PanelGrid([.. Enumerable.Repeat(720f / columns, columns)], heights);
        if (Has(Stretch))
        {
            DrawStretch(grid, tables[Stretch], columns);
        }

        foreach ((int index, var one) in shown.Index())
        {
            int span = shown.Count == 1 ? columns : 1;
            one.Draw(grid.Cell(first + (index / columns), index % columns, one.X, one.Y, span), tables[one.Table]);
        }

        return grid.Sheet;
    }

    private static double[] Centres(Table bins, string from, string to) =>
        [.. bins[from].Zip(bins[to], (low, high) => (low + high) / 2)];

    private static void DrawStretch(PanelGrid grid, Table table, int columns)
    {
        (double[] times, string name) = (table["t"], table.Columns[1]);
        grid.Cell(0, 0, "t", name == "theta" ? "θ" : name, span: columns)
            .Line(times, table[name], Ink.Black, width: 1)
            .Limits(times[0], times[^1]);
    }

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
