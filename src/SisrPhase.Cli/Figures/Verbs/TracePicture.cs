using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>The spiking variable across the top, and under it the other variables and the aux quantities.</summary>
internal sealed class TracePicture : Picture
{
    public const string Series = "trace_series";
    public const string Spikes = "trace_spikes";

    private const int Columns = 3;
    private const int MostPanels = 24;

    // A line keeps its lowest and highest point in each of so many slices of time.
    private const int Slices = 2000;

    public override IReadOnlyList<string> Needs => [Series];

    public override IReadOnlyList<string> Welcomes => [Spikes];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Table series = tables[Series];
        Labels labels = Labels.In(tables);
        string[] names = [.. series.Columns.Skip(1)];
        string first = names.FirstOrDefault(name => name == labels.Text("spike"), names[0]);
        HashSet<string> outputs = [.. names.Skip((int)labels.Unit("variables", names.Length))];

        // In a large network the aux quantities say the most, so they keep half of the panels.
        string[] shownOutputs =
        [
            .. names
                .Where(name => outputs.Contains(name) && name != first)
                .Take(Math.Max(MostPanels / 2, MostPanels - names.Length + outputs.Count + 1)),
        ];
        string[] others =
        [
            .. names.Except([first, .. outputs]).Take(MostPanels - shownOutputs.Length),
            .. shownOutputs,
        ];
        int columns = Math.Clamp(others.Length, 1, Columns);
        var grid = new PanelGrid(
            [.. Enumerable.Repeat(900f / columns, columns)],
            [200, .. others.Chunk(columns).Select(_ => 110f)]
        );

        double[] times = series["t"];
        void Fill(Panel panel, string name)
        {
            (double[] x, double[] y) = Outline(times, series[name]);
            panel
                .Line(
                    x,
                    y,
                    name == first ? Ink.Black
                        : outputs.Contains(name) ? Ink.Vermilion
                        : Ink.Blue,
                    width: 1.2f
                )
                .Limits(times[0], times[^1]);
        }

        Panel top = grid.Cell(0, 0, "t", first, span: columns);
        Fill(
            others.Length + 1 < names.Length
                ? top.Titled($"{others.Length + 1} of the {names.Length} columns of {series.FileName}")
                : top,
            first
        );
        foreach ((int index, string name) in others.Index())
        {
            Fill(grid.Cell(1 + (index / columns), index % columns, "t", name), name);
        }

        return grid.Sheet;
    }

    private static (double[] Times, double[] Values) Outline(double[] times, double[] values)
    {
        int[] kept =
        [
            .. Enumerable
                .Range(0, times.Length)
                .GroupBy(row => Math.Floor(Slices * (times[row] - times[0]) / (times[^1] - times[0])))
                .SelectMany(slice =>
                    new[] { slice.First(), slice.MinBy(row => values[row]), slice.MaxBy(row => values[row]) }
                        .Distinct()
                        .Order()
                ),
        ];
        return ([.. kept.Select(row => times[row])], [.. kept.Select(row => values[row])]);
    }
}
