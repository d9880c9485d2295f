using ScottPlot;
using ScottPlot.DataSources;
using ScottPlot.Plottables;

namespace SisrPhase.Cli.Drawing;

/// <summary>
/// A line that takes its dashes off the shared paint. Skia's SVG would complain of them in the next marker.
/// </summary>
internal sealed class TidyLine(Coordinates[] points) : Scatter(new ScatterSourceCoordinatesArray(points))
{
    public override void Render(RenderPack rp)
    {
        base.Render(rp);
        rp.Paint.SKPathEffect = null!;
    }
}
