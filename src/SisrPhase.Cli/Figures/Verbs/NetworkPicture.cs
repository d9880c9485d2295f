using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>
/// The order parameter over time, a raster of the last spikes, and every node's frequency. A ring also has its phases
/// and local order over space and time.
/// </summary>
internal sealed class NetworkPicture : Picture
{
    public const string Order = "network_order";
    public const string Nodes = "network_nodes";
    public const string Spikes = "network_spikes";
    public const string Raster = "network_raster";

    public const string Ring = "network_ring";

    // The raster holds the end of the run, for nodes at even intervals. Fewer are drawn, as more would merge.
    private const int RasterRows = 100;
    private const int DrawnRows = 50;
    private const float RasterHeight = 295;
    private const double RasterTime = 50;

    public override IReadOnlyList<string> Needs => [Order, Nodes];

    public override IReadOnlyList<string> Welcomes => [Raster, Ring];

    public static Table NewRaster() => new(Raster, "index", "t");

    public static bool IsInRaster(int node, double time, int size, double start) =>
        node % Stride(size) == 0 && time >= start;

    public static double RasterStart(double duration, double unit) => Math.Max(duration - (RasterTime * unit), 0);

    /// <summary>If the folder has no raster table, the raster is selected from the table of all spikes.</summary>
    public override Dictionary<string, Table> Read(string folder)
    {
        Dictionary<string, Table> tables = base.Read(folder);
        if (!tables.ContainsKey(Raster))
        {
            double start = RasterStart(tables[Order]["t"].Max(), unit: 1);
            tables[Raster] = PickRaster(Table.Read(PathOf(folder, Spikes)), tables[Nodes], start);
        }

        return tables;
    }

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        double[] frequencies = tables[Nodes]["frequency"];
        int size = frequencies.Length;
        double end = tables[Order]["t"].Max();
        double unit = Labels.In(tables).Unit("time");
        double bottom = -0.5 - (0.01 * size);
        double top = (1.01 * size) - 0.5;
        Table? ring = tables.GetValueOrDefault(Ring);
        PanelGrid grid = ring is null
            ? new(widths: [520, 200], heights: [170, RasterHeight])
            : new(widths: [380, 380], heights: [170, RasterHeight, 260], colourBars: true);

        grid.Cell(0, 0, "t", "Order parameter R", span: 2)
            .Line(tables[Order]["t"], tables[Order]["order_parameter"], Ink.Blue)
            .Limits(0, end, 0, 1.03);

        // A network that has fallen silent has no raster.
        bool hasRaster = tables[Raster].Count > 0;
        if (hasRaster)
        {
            DrawRaster(grid.Cell(1, 0, "t", "Node index"), tables[Raster], size)
                .Limits(RasterStart(end, unit), end, bottom, top);
        }

        double margin = Math.Max(0.1 * (frequencies.Max() - frequencies.Min()), 0.005 / unit);
        grid.Cell(1, hasRaster ? 1 : 0, "Frequency", "Node index", span: hasRaster ? 1 : 2)
            .Points(frequencies, tables[Nodes]["index"], Ink.Vermilion, size: size > RasterRows ? 2.5f : 5)
            .Limits(frequencies.Min() - margin, frequencies.Max() + margin, bottom, top)
            .WholeTicks(vertical: true);
        if (ring is not null)
        {
            DrawRing(grid, ring);
        }

        return grid.Sheet;
    }

    private static Panel DrawRaster(Panel panel, Table raster, int size)
    {
        int stride = Stride(size) * (size / Stride(size) > DrawnRows ? 2 : 1);
        float tickHeight = Math.Min(0.7f * RasterHeight * stride / size, 20);
        (double Time, double Node)[] spikes =
        [
            .. raster["t"].Zip(raster["index"]).Where(spike => spike.Second % stride == 0),
        ];
        return panel
            .Points(
                [.. spikes.Select(spike => spike.Time)],
                [.. spikes.Select(spike => spike.Node)],
                Ink.Black,
                shape: MarkerShape.VerticalBar,
                size: tickHeight
            )
            .WholeTicks(vertical: true)
            .Titled(stride > 1 ? $"Spikes of one node in {stride}" : "Spikes");
    }

    private static void DrawRing(PanelGrid grid, Table ring)
    {
        grid.Cell(2, 0, "t", "Node index")
            .Heat(
                ring["t"],
                ring["index"],
                ring["phase"],
                "θ − ⟨θ⟩",
                new ScottPlot.Colormaps.Phase(),
                new(-Math.PI, Math.PI)
            )
            .WholeTicks(vertical: true);
        grid.Cell(2, 1, "t", "Node index")
            .Heat(ring["t"], ring["index"], ring["local_order"], "Local order", range: new(0, 1))
            .WholeTicks(vertical: true);
    }

    private static int Stride(int size) => ((size - 1) / RasterRows) + 1;

    private static Table PickRaster(Table spikes, Table nodes, double start)
    {
        ILookup<string, int> indices = nodes.Text("node").Index().ToLookup(node => node.Item, node => node.Index);
        Table raster = NewRaster();
        foreach ((string name, double time) in spikes.Text("node").Zip(spikes["t"]))
        {
            IEnumerable<int> shown = indices[name].Where(node => IsInRaster(node, time, nodes.Count, start));
            raster.AddRows(shown, node => [node, time]);
        }

        return raster;
    }
}
