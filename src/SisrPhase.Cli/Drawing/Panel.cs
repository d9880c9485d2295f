using ScottPlot;
using ScottPlot.TickGenerators;
using SisrPhase.Cli.Tables;
using SkiaSharp;

namespace SisrPhase.Cli.Drawing;

/// <summary>One set of axes on a sheet. Points that are not finite are left out of whatever is added.</summary>
internal sealed class Panel
{
    // Room around the data area for ticks and a colour bar.
    private const float Margin = 110;

    private readonly SKRect area;
    private readonly string xLabel;
    private readonly string yLabel;
    private readonly List<Action<AxisLimits>> levels = [];
    private string? colourLabel;

    public Panel(SKRect area, string xLabel, string yLabel)
    {
        (this.area, this.xLabel, this.yLabel) = (area, xLabel, yLabel);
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
        foreach (IAxis axis in new IAxis[] { Plot.Axes.Bottom, Plot.Axes.Left })
        {
            axis.TickGenerator = Ticks();
            axis.MinorTickStyle.Length = 0;
            axis.TickLabelStyle.FontSize = IsInset ? 9 : 12;
        }
    }

    public Plot Plot { get; } = new();

    public string Letter { get; init; } = "";

    public string Title { get; set; } = "";

    private bool IsInset => area.Width < 200 && area.Height < 150;

    public Panel Line(double[] x, double[] y, Color colour, string legend = "", float width = 1.6f, LinePattern? pattern = null)
    {
        // Skia's SVG cannot dash a single segment, so one is split in two.
        Coordinates[] points = Finite(x, y);
        var line = Plot.Add.ScatterLine(points is [var from, var to] ? [from, new((from.X + to.X) / 2, (from.Y + to.Y) / 2), to] : points, colour);
        bool solid = (pattern ?? LinePattern.Solid).Name == LinePattern.Solid.Name;
        (line.LineWidth, line.LinePattern, line.LegendText) = (width, pattern ?? LinePattern.Solid, solid ? legend : "");
        if (!solid && legend.Length > 0)
        {
            // For the same reason the legend's dash is a solid line with a white gap.
            Plot.Legend.ManualItems.Add(new LegendItem
            {
                LabelText = legend,
                LineColor = colour,
                LineWidth = width,
                MarkerStyle = new MarkerStyle(MarkerShape.FilledSquare, 7, Colors.White),
            });
        }

        return this;
    }

    /// <summary>Markers, with bars of ± the errors if there are any.</summary>
    public Panel Points(double[] x, double[] y, Color colour, string legend = "", double[]? errors = null, MarkerShape shape = MarkerShape.FilledCircle, float size = 6)
    {
        int[] barred = errors is null ? [] : [.. Enumerable.Range(0, x.Length).Where(i => double.IsFinite(x[i] + y[i] + errors[i]))];
        if (barred.Length > 0)
        {
            var bars = Plot.Add.ErrorBar(barred.Select(i => x[i]).ToArray(), barred.Select(i => y[i]).ToArray(), barred.Select(i => errors![i]).ToArray());
            (bars.Color, bars.CapSize) = (colour.WithAlpha(0.6), 2);
        }

        var points = Plot.Add.ScatterPoints(Finite(x, y), colour);
        (points.MarkerShape, points.MarkerSize, points.LegendText) = (shape, size, legend);
        return this;
    }

    /// <summary>A shaded band of ± spread around a curve.</summary>
    public Panel Band(double[] x, double[] y, double[] spread, Color colour)
    {
        var band = Plot.Add.FillY(x, [.. y.Zip(spread, (middle, half) => middle - half)], [.. y.Zip(spread, (middle, half) => middle + half)]);
        (band.FillColor, band.LineWidth) = (colour.WithAlpha(0.25), 0);
        return this;
    }

    /// <summary>A histogram with equally wide bins at these centres. Sideways, the bins lie along the vertical axis.</summary>
    public Panel Bars(double[] centres, double[] heights, Color colour, string legend = "", bool sideways = false)
    {
        double width = centres.Length > 1 ? Math.Abs(centres[1] - centres[0]) : 1;
        var bars = Plot.Add.Bars(centres.Zip(heights, (centre, height) => new Bar { Position = centre, Value = height, Size = width, FillColor = colour.WithAlpha(0.65), LineWidth = 0 }).ToArray());
        (bars.Horizontal, bars.LegendText) = (sideways, legend);
        return this;
    }

    /// <summary>A horizontal line across the panel, whose <see cref="Limits"/> must be fixed.</summary>
    public Panel Level(double y, Color colour, string legend = "", LinePattern? pattern = null, float width = 1)
    {
        levels.Add(limits => Line([limits.Left, limits.Right], [y, y], colour, legend, width, pattern));
        return this;
    }

    /// <summary>Values at the points of an evenly spaced grid, in any order, with a colour bar if that has a label.</summary>
    public Panel Heat(double[] x, double[] y, double[] values, string? label, IColormap? colours = null, ScottPlot.Range? range = null)
    {
        double[] xs = [.. x.Distinct().Order()];
        double[] ys = [.. y.Distinct().Order()];
        double[,] cells = new double[ys.Length, xs.Length];
        for (int i = 0; i < values.Length; i++)
        {
            cells[ys.Length - 1 - Array.BinarySearch(ys, y[i]), Array.BinarySearch(xs, x[i])] = values[i];
        }

        static double Half(double[] grid) => grid.Length > 1 ? (grid[1] - grid[0]) / 2 : 0.5;
        var extent = new CoordinateRect(xs[0] - Half(xs), xs[^1] + Half(xs), ys[0] - Half(ys), ys[^1] + Half(ys));
        var map = Plot.Add.Heatmap(cells);
        Plot.MoveToBottom(map);
        (map.Colormap, map.Rectangle, map.ManualRange) = (colours ?? new ScottPlot.Colormaps.Viridis(), extent, range);
        if ((colourLabel = label) is not null)
        {
            var bar = Plot.Add.ColorBar(map);
            (bar.Width, bar.Axis.TickGenerator, bar.Axis.MinorTickStyle.Length, bar.Axis.TickLabelStyle.FontSize) = (14, Ticks(), 0, 12);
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

    public Panel Titled(string title)
    {
        Title = title;
        return this;
    }

    /// <summary>An empty frame with no ticks, whose title says why.</summary>
    public Panel Blank(string reason)
    {
        Plot.Axes.Bottom.TickGenerator = new NumericManual();
        Plot.Axes.Left.TickGenerator = new NumericManual();
        return Titled(reason);
    }

    /// <summary>Ticks at whole numbers only, on the horizontal axis or the vertical one.</summary>
    public Panel WholeTicks(bool vertical = false)
    {
        NumericAutomatic ticks = Ticks();
        ticks.IntegerTicksOnly = true;
        Axis(vertical).TickGenerator = ticks;
        return this;
    }

    /// <summary>Labels a vertical axis that holds decimal logarithms with the values themselves. Fix the limits first.</summary>
    public Panel LogTicks()
    {
        AxisLimits limits = Plot.Axes.GetLimits();
        double[] digits = limits.VerticalSpan switch
        {
            > 3 => [1],
            > 0.6 => [1, 2, 5],
            _ => [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9],
        };
        int powersApart = 1 + (int)(limits.VerticalSpan / 10);
        double[] values =
        [
            .. from power in Enumerable.Range((int)Math.Floor(limits.Bottom), (int)limits.VerticalSpan + 2)
               where power % powersApart == 0
               from digit in digits
               select digit * Math.Pow(10, power),
        ];
        Plot.Axes.Left.TickGenerator = new NumericManual([.. values.Select(Math.Log10)], [.. values.Select(LogLabel)]);
        return this;
    }

    /// <summary>Ticks at multiples of π/2, on the horizontal axis or the vertical one.</summary>
    public Panel PhaseTicks(bool vertical = false)
    {
        Axis(vertical).TickGenerator =
            new NumericManual([.. Enumerable.Range(-2, 7).Select(i => i * Math.PI / 2)], ["−π", "−π/2", "0", "π/2", "π", "3π/2", "2π"]);
        return this;
    }

    public void Render(SKCanvas canvas, Lettering lettering, string font)
    {
        levels.ForEach(add => add(Plot.Axes.GetLimits()));
        Plot.Font.Set(font);
        Plot.Legend.FontName = font;
        Plot.Axes.AntiAlias(true);
        Plot.Axes.GetPanels().OfType<ScottPlot.Panels.ColorBar>().ToList().ForEach(bar => bar.Axis.TickLabelStyle.FontName = font);
        int saved = canvas.Save();
        canvas.Translate(area.Left - Margin, area.Top - Margin);
        Plot.Render(canvas, new PixelRect(0, area.Width + (2 * Margin), area.Height + (2 * Margin), 0));
        canvas.RestoreToCount(saved);

        float size = IsInset ? 11 : 15;
        float Beside(IAxis axis) => (0.62f * axis.TickLabelStyle.FontSize * axis.TickGenerator.Ticks.Select(tick => tick.Label.Length).DefaultIfEmpty().Max()) + 17;
        lettering.Write(xLabel, area.MidX, area.Bottom + (2.5f * size), size);
        lettering.Write(yLabel, area.Left - Beside(Plot.Axes.Left), area.MidY, size, upright: false);
        lettering.Write(colourLabel ?? "", area.Right + 44 + Plot.Axes.GetPanels().OfType<ScottPlot.Panels.ColorBar>().Sum(bar => Beside(bar.Axis)), area.MidY, size, upright: false);
        lettering.Write(Title, area.MidX, area.Top - (0.55f * size), 0.87f * size);
        lettering.Write(Letter.Length > 0 ? $"({Letter})" : "", area.Left - 36, area.Top - 10, size, bold: true);
        Plot.Dispose();
    }

    private IAxis Axis(bool vertical) => vertical ? Plot.Axes.Left : Plot.Axes.Bottom;

    private static string LogLabel(double value) => Rounding.ToDigits(value, 4).Replace("e-0", "e-", StringComparison.Ordinal).Replace('-', '−');

    private static NumericAutomatic Ticks() =>
        new() { MinimumTickSpacing = 22, LabelFormatter = value => (Math.Abs(value) < 1e-12 ? 0 : value).ToString("G6", System.Globalization.CultureInfo.InvariantCulture).Replace('-', '−') };

    private static Coordinates[] Finite(double[] x, double[] y) => [.. x.Zip(y, (u, v) => new Coordinates(u, v)).Where(point => double.IsFinite(point.X + point.Y))];
}
