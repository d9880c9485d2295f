using System.Text.RegularExpressions;
using SkiaSharp;

namespace SisrPhase.Cli.Drawing;

/// <summary>Draws labels with subscripts, written Z_{y}, which ScottPlot cannot.</summary>
internal sealed partial class Lettering(SKCanvas canvas, SKTypeface typeface)
{
    /// <summary>Centres the text on a point of its baseline.</summary>
    public void Write(string text, float x, float y, float size, bool upright = true, bool bold = false)
    {
        using var normal = new SKFont(typeface, size) { Subpixel = true, LinearMetrics = true, Embolden = bold };
        using var small = new SKFont(typeface, 0.72f * size) { Subpixel = true, LinearMetrics = true };
        using var ink = new SKPaint { Color = SKColors.Black, IsAntialias = true };

        // Splitting on a captured group leaves the subscripts at the odd places.
        (string Text, SKFont Font)[] runs = [.. Subscript().Split(text).Select((run, i) => (run, i % 2 == 0 ? normal : small))];
        canvas.Save();
        canvas.Translate(x, y);
        canvas.RotateDegrees(upright ? 0 : -90);
        float left = -runs.Sum(run => run.Font.MeasureText(run.Text)) / 2;
        foreach ((string run, SKFont font) in runs)
        {
            canvas.DrawText(run, left, font == small ? 0.25f * size : 0, font, ink);
            left += font.MeasureText(run);
        }

        canvas.Restore();
    }

    [GeneratedRegex(@"_\{([^}]*)\}")]
    private static partial Regex Subscript();
}
