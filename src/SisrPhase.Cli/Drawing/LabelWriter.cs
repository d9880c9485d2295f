using System.Text.RegularExpressions;
using SkiaSharp;

namespace SisrPhase.Cli.Drawing;

/// <summary>Draws labels with subscripts, written Z_{y}, which ScottPlot cannot.</summary>
internal sealed partial class LabelWriter(SKCanvas canvas, SKTypeface typeface)
{
    // The size and the downward shift of a subscript, as fractions of the font size.
    private const float SubscriptSize = 0.72f;
    private const float SubscriptDrop = 0.25f;

    /// <summary>Centres the text on a point of its baseline.</summary>
    public void Write(string text, float x, float y, float size, bool upright = true, bool bold = false)
    {
        using var normal = new SKFont(typeface, size)
        {
            Subpixel = true,
            LinearMetrics = true,
            Embolden = bold,
        };
        using var small = new SKFont(typeface, SubscriptSize * size) { Subpixel = true, LinearMetrics = true };
        using var ink = new SKPaint { Color = SKColors.Black, IsAntialias = true };

        // Splitting on a captured group leaves the subscripts at the odd places.
        string[] pieces = Subscript().Split(text);
        (string Text, SKFont Font)[] runs = [.. pieces.Select((run, i) => (run, i % 2 == 0 ? normal : small))];
        canvas.Save();
        canvas.Translate(x, y);
        canvas.RotateDegrees(upright ? 0 : -90);
        float left = -runs.Sum(run => run.Font.MeasureText(run.Text)) / 2;
        foreach ((string run, SKFont font) in runs)
        {
            float baseline = font == small ? SubscriptDrop * size : 0;
            canvas.DrawText(run, left, baseline, font, ink);
            left += font.MeasureText(run);
        }

        canvas.Restore();
    }

    [GeneratedRegex(@"_\{([^}]*)\}")]
    private static partial Regex Subscript();
}
