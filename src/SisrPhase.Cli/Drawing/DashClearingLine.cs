using ScottPlot;
using ScottPlot.DataSources;
using ScottPlot.Plottables;

namespace SisrPhase.Cli.Drawing;

/// <summary>
/// A line that clears its dash pattern from the shared paint after drawing. Otherwise Skia's SVG writer complains at
/// the next marker.
/// </summary>
internal sealed class DashClearingLine(Coordinates[] points) : Scatter(new ScatterSourceCoordinatesArray(points))
{
    public override void Render(RenderPack rp)
    {
        base.Render(rp);
        rp.Paint.SKPathEffect = null!;
    }
}
