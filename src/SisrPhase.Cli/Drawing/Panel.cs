using ScottPlot;
using ScottPlot.Panels;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace SisrPhase.Cli.Drawing;

/// <summary>One set of axes on a sheet. Points that are not finite are left out of whatever is added.</summary>
internal sealed class Panel
{
    // Room around the data area for ticks and a colour bar.
    private const float Margin = 110;

    // A digit's width as a share of the font size.
    private const float DigitWidth = 0.62f;

    // The gap between an axis label and the tick labels.
    private const float LabelGap = 17;
    private const float ColourBarRoom = 44;

    private readonly SKRect area;
    private readonly string xLabel;
    private readonly string yLabel;
    private readonly List<Action<AxisLimits>> levels = [];
    private string? colourLabel;
    private string title = "";

    public Panel(SKRect area, string xLabel, string yLabel)
    {
        this.area = area;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
        Plot.HideGrid();
        Plot.FigureBackground.Color = Colors.Transparent;
        Plot.DataBackground.Color = Colors.White;
        Plot.RenderManager.ClearCanvasBeforeEachRender = false;
        Plot.Layout.Fixed(new PixelPadding(Margin));
        Plot.Axes.Margins(0.02, 0.06);
        Plot.Legend.ShadowColor = Colors.Transparent;
        Plot.Legend.OutlineColor = Ink.Grey;
        Plot.Legend.BackgroundColor = Colors.White.WithAlpha(0.9);
        Plot.Legend.FontSize = 11;
        Plot.Legend.SymbolWidth = 28;
        Plot.Legend.Padding = new PixelPadding(5, 3);
        Plot.Legend.Margin = new PixelPadding(6);
        Plot.Legend.Alignment = Alignment.UpperRight;
        StyleTicks(Plot.Axes.Bottom, IsInset ? 9 : 12);
        StyleTicks(Plot.Axes.Left, IsInset ? 9 : 12);
    }

    public Plot Plot { get; } = new();

    public string Letter { get; init; } = "";

    private bool IsInset => area.Width < 200 && area.Height < 150;

    private IEnumerable<ColorBar> ColourBars => Plot.Axes.GetPanels().OfType<ColorBar>();

    public Panel Line(
        double[] x,
        double[] y,
        Color colour,
        string legend = "",
        float width = 1.6f,
        LinePattern? pattern = null
    )
    {
        // Skia's SVG cannot dash a single segment, so one is split in two.
        Coordinates[] points = Finite(x, y);
        if (points is [var from, var to])
        {
            var middle = new Coordinates((from.X + to.X) / 2, (from.Y + to.Y) / 2);
            points = [from, middle, to];
        }

        var line = new DashClearingLine(points)
        {
            Color = colour,
            MarkerSize = 0,
            LineWidth = width,
        };
        Plot.Add.Plottable(line);
        line.LinePattern = pattern ?? LinePattern.Solid;
        bool solid = line.LinePattern.Name == LinePattern.Solid.Name;
        line.LegendText = solid ? legend : "";
        if (!solid && legend.Length > 0)
        {
            // For the same reason the legend's dash is a solid line with a white gap.
            Plot.Legend.ManualItems.Add(
                new LegendItem
                {
                    LabelText = legend,
                    LineColor = colour,
                    LineWidth = width,
                    MarkerStyle = new MarkerStyle(MarkerShape.FilledSquare, 7, Colors.White),
                }
            );
        }

        return this;
    }

    /// <summary>Markers, with bars of ± the errors if there are any.</summary>
    public Panel Points(
        double[] x,
        double[] y,
        Color colour,
        string legend = "",
        double[]? errors = null,
        MarkerShape shape = MarkerShape.FilledCircle,
        float size = 6
    )
    {
        if (errors is not null)
        {
            AddErrorBars(x, y, errors, colour);
        }

        var points = Plot.Add.ScatterPoints(Finite(x, y), colour);
        points.MarkerShape = shape;
        points.MarkerSize = size;
        points.LegendText = legend;
        return this;
    }

    /// <summary>A shaded band of ± spread around a curve.</summary>
    public Panel Band(double[] x, double[] y, double[] spread, Color colour)
    {
        double[] lower = [.. y.Zip(spread, (middle, half) => middle - half)];
        double[] upper = [.. y.Zip(spread, (middle, half) => middle + half)];
        var band = Plot.Add.FillY(x, lower, upper);
        band.FillColor = colour.WithAlpha(0.25);
        band.LineWidth = 0;
        return this;
    }

    /// <summary>
    /// A histogram with equally wide bins at these centres. Sideways, the bins lie along the vertical axis.
    /// </summary>
    public Panel Bars(double[] centres, double[] heights, Color colour, string legend = "", bool sideways = false)
    {
        double width = centres.Length > 1 ? Math.Abs(centres[1] - centres[0]) : 1;
        Bar Bin(double centre, double height) =>
            new()
            {
                Position = centre,
                Value = height,
                Size = width,
                FillColor = colour.WithAlpha(0.65),
                LineWidth = 0,
            };

        var bars = Plot.Add.Bars(centres.Zip(heights, Bin).ToArray());
        bars.Horizontal = sideways;
        bars.LegendText = legend;
        return this;
    }

    /// <summary>A horizontal line across the panel, whose <see cref="Limits"/> must be fixed.</summary>
    public Panel Level(double y, Color colour, string legend = "", LinePattern? pattern = null, float width = 1)
    {
        levels.Add(limits => Line([limits.Left, limits.Right], [y, y], colour, legend, width, pattern));
        return this;
    }

    /// <summary>
    /// Values at the points of an evenly spaced grid, in any order, with a colour bar if that has a label.
    /// </summary>
    public Panel Heat(
        double[] x,
        double[] y,
        double[] values,
        string? label,
        IColormap? colours = null,
        ScottPlot.Range? range = null
    )
    {
        double[] xs = [.. x.Distinct().Order()];
        double[] ys = [.. y.Distinct().Order()];
        double[,] cells = new double[ys.Length, xs.Length];
        for (int i = 0; i < values.Length; i++)
        {
            // A heat map's first row is its top one.
            int row = ys.Length - 1 - Array.BinarySearch(ys, y[i]);
            int column = Array.BinarySearch(xs, x[i]);
            cells[row, column] = values[i];
        }

        static double Half(double[] grid) => grid.Length > 1 ? (grid[1] - grid[0]) / 2 : 0.5;
        var extent = new CoordinateRect(xs[0] - Half(xs), xs[^1] + Half(xs), ys[0] - Half(ys), ys[^1] + Half(ys));
        var map = Plot.Add.Heatmap(cells);
        Plot.MoveToBottom(map);
        map.Colormap = colours ?? new ScottPlot.Colormaps.Viridis();
        map.Rectangle = extent;
        map.ManualRange = range;
        colourLabel = label;
        if (label is not null)
        {
            ColorBar bar = Plot.Add.ColorBar(map);
            bar.Width = 14;
            StyleTicks(bar.Axis, fontSize: 12);
        }

        return Limits(extent.Left, extent.Right, extent.Bottom, extent.Top);
    }

    /// <summary>Fixes some limits. The others follow what has been added so far.</summary>
    public Panel Limits(double? left = null, double? right = null, double? bottom = null, double? top = null)
    {
        Plot.Axes.AutoScale();
        AxisLimits auto = Plot.Axes.GetLimits();
        Plot.Axes.SetLimits(left ?? auto.Left, right ?? auto.Right, bottom ?? auto.Bottom, top ?? auto.Top);
        return this;
    }

    public Panel Legend(Alignment place)
    {
        Plot.Legend.Alignment = place;
        return this;
    }

    /// <summary>Puts the legend where it hides least. Fix the limits first.</summary>
    public Panel Legend()
    {
        IEnumerable<Coordinates> points = Plot.GetPlottables<ScottPlot.Plottables.Scatter>()
            .SelectMany(curve => curve.Data.GetScatterPoints());
        return Legend(LegendPlacement.Emptiest(points, Plot.Axes.GetLimits()));
    }

    public Panel Titled(string text)
    {
        title = text;
        return this;
    }

    /// <summary>Ticks at whole numbers only, on the horizontal axis or the vertical one.</summary>
    public Panel WholeTicks(bool vertical = false)
    {
        NumericAutomatic ticks = Ticks.Automatic();
        ticks.IntegerTicksOnly = true;
        Axis(vertical).TickGenerator = ticks;
        return this;
    }

    /// <summary>
    /// Labels a vertical axis that holds decimal logarithms with the values themselves. Fix the limits first.
    /// </summary>
    public Panel LogTicks()
    {
        // Less than a decade may hold no tick, and would show a flat curve's scatter as peaks.
        AxisLimits limits = Plot.Axes.GetLimits();
        double missing = Math.Max(1 - limits.VerticalSpan, 0);
        Plot.Axes.SetLimitsY(limits.Bottom - (missing / 2), limits.Top + (missing / 2));
        Plot.Axes.Left.TickGenerator = Ticks.Logarithmic(Plot.Axes.GetLimits());
        return this;
    }

    /// <summary>Ticks at multiples of π/2, on the horizontal axis or the vertical one.</summary>
    public Panel PhaseTicks(bool vertical = false)
    {
        Axis(vertical).TickGenerator = Ticks.Phases();
        return this;
    }

    /// <summary>
    /// Replaces scatter plots of very many small dots by one bitmap, which keeps a vector picture small.
    /// </summary>
    public void RasteriseDots(float pixelsPerUnit)
    {
        var smallDots = Plot.GetPlottables<ScottPlot.Plottables.Scatter>()
            .Where(dots => dots is { LineWidth: 0, MarkerSize: < 3, LegendText: "" })
            .ToArray();
        if (smallDots.Sum(dots => dots.Data.GetScatterPoints().Count) >= RasterisedScatter.LeastDots)
        {
            Plot.PlottableList[Plot.PlottableList.IndexOf(smallDots[0])] = new RasterisedScatter(
                smallDots,
                pixelsPerUnit
            );
            Plot.PlottableList.RemoveAll(smallDots.Contains);
        }
    }

    public void Render(SKCanvas canvas, LabelWriter labels, string font)
    {
        foreach (Action<AxisLimits> addLevel in levels)
        {
            addLevel(Plot.Axes.GetLimits());
        }

        Plot.Font.Set(font);
        Plot.Legend.FontName = font;
        Plot.Axes.AntiAlias(true);
        foreach (ColorBar bar in ColourBars)
        {
            bar.Axis.TickLabelStyle.FontName = font;
        }

        // ScottPlot draws twice whenever its limits are new, so the first rendering goes to a canvas that keeps
        // nothing.
        var frame = new PixelRect(0, area.Width + (2 * Margin), area.Height + (2 * Margin), 0);
        using var nowhere = new SKNoDrawCanvas(1, 1);
        Plot.Render(nowhere, frame);

        int saved = canvas.Save();
        canvas.Translate(area.Left - Margin, area.Top - Margin);
        Plot.Render(canvas, frame);
        canvas.RestoreToCount(saved);

        // The labels stand clear of the ticks, which are known only after rendering.
        WriteLabels(labels);
        Plot.Dispose();
    }

    private void WriteLabels(LabelWriter labels)
    {
        float size = IsInset ? 11 : 15;
        float yLabelAt = area.Left - RoomForTicks(Plot.Axes.Left);
        float colourLabelAt = area.Right + ColourBarRoom + ColourBars.Sum(bar => RoomForTicks(bar.Axis));
        labels.Write(xLabel, area.MidX, area.Bottom + (2.5f * size), size);
        labels.Write(yLabel, yLabelAt, area.MidY, size, upright: false);
        labels.Write(colourLabel ?? "", colourLabelAt, area.MidY, size, upright: false);
        labels.Write(title, area.MidX, area.Top - (0.55f * size), 0.87f * size);
        labels.Write(Letter.Length > 0 ? $"({Letter})" : "", area.Left - 36, area.Top - 10, size, bold: true);
    }

    private void AddErrorBars(double[] x, double[] y, double[] errors, Color colour)
    {
        int[] barred = [.. Enumerable.Range(0, x.Length).Where(i => double.IsFinite(x[i] + y[i] + errors[i]))];
        if (barred.Length == 0)
        {
            return;
        }

        double[] Barred(double[] values) => [.. barred.Select(i => values[i])];
        var bars = Plot.Add.ErrorBar(Barred(x), Barred(y), Barred(errors));
        bars.Color = colour.WithAlpha(0.6);
        bars.CapSize = 2;
    }

    private IAxis Axis(bool vertical) => vertical ? Plot.Axes.Left : Plot.Axes.Bottom;

    private static void StyleTicks(IAxis axis, float fontSize)
    {
        axis.TickGenerator = Ticks.Automatic();
        axis.MinorTickStyle.Length = 0;
        axis.TickLabelStyle.FontSize = fontSize;
    }

    private static float RoomForTicks(IAxis axis)
    {
        int longestLabel = axis.TickGenerator.Ticks.Select(tick => tick.Label.Length).DefaultIfEmpty().Max();
        return (DigitWidth * axis.TickLabelStyle.FontSize * longestLabel) + LabelGap;
    }

    private static Coordinates[] Finite(double[] x, double[] y) =>
        [.. x.Zip(y, (u, v) => new Coordinates(u, v)).Where(point => double.IsFinite(point.X + point.Y))];
}
