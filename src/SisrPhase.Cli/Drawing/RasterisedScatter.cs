using ScottPlot;
using ScottPlot.Plottables;
using SkiaSharp;

namespace SisrPhase.Cli.Drawing;

/// <summary>
/// Draws scatter plots of very many dots as one bitmap. In SVG or PDF each dot would otherwise be an element.
/// </summary>
internal sealed class RasterisedScatter(Scatter[] scatters, float pixelsPerUnit) : IPlottable
{
    public const int LeastDots = 10_000;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = scatters[0].Axes;

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() =>
        scatters.Select(dots => dots.GetAxisLimits()).Aggregate((all, one) => all.Expanded(one.Rect));

    public void Render(RenderPack rp)
    {
        SKRect area = rp.DataRect.ToSKRect();
        using var surface = SKSurface.Create(
            new SKImageInfo((int)(area.Width * pixelsPerUnit), (int)(area.Height * pixelsPerUnit))
        );
        surface.Canvas.Scale(pixelsPerUnit);
        surface.Canvas.Translate(-area.Left, -area.Top);
        foreach (Scatter dots in scatters)
        {
            Pixel[] places = [.. dots.Data.GetScatterPoints().Select(Axes.GetPixel)];
            ScottPlot.Drawing.DrawMarkers(surface.Canvas, rp.Paint, places, dots.MarkerStyle);
        }

        using SKImage image = surface.Snapshot();
        rp.Canvas.DrawImage(image, area);
    }
}
