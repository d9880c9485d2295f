using SkiaSharp;

namespace SisrPhase.Cli.Drawing;

/// <summary>
/// A page of panels. Lengths are in units of 1/128 inch, so a width of 900 fills a journal's two columns.
/// </summary>
internal sealed class Sheet(float width, float height)
{
    private const float UnitsPerInch = 128;
    private const float PointsPerInch = 72;

    private readonly List<Panel> panels = [];

    /// <summary>A panel that is added later is drawn on top. Labels may hold subscripts: Z_{y}.</summary>
    public Panel Add(Panel panel)
    {
        panels.Add(panel);
        return panel;
    }

    /// <summary>A sheet can be saved once.</summary>
    public void Save(Stream stream, PictureStyle style)
    {
        if (style.Format == "svg")
        {
            using SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(width, height), stream);
            Render(canvas, 1, style);
        }
        else if (style.Format == "pdf")
        {
            const float points = PointsPerInch / UnitsPerInch;
            using SKDocument document = SKDocument.CreatePdf(stream, style.Dpi);
            Render(document.BeginPage(width * points, height * points), points, style);
            document.Close();
        }
        else
        {
            float pixels = style.Dpi / UnitsPerInch;
            (int columns, int rows) = ((int)(width * pixels), (int)(height * pixels));
            var info = new SKImageInfo(columns, rows, SKColorType.Rgba8888, SKAlphaType.Opaque);
            using SKSurface surface = SKSurface.Create(info);
            Render(surface.Canvas, pixels, style);
            using SKPixmap image = surface.PeekPixels();
            image.Encode(stream, new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 6));
        }
    }

    private void Render(SKCanvas canvas, float scale, PictureStyle style)
    {
        (SKTypeface typeface, string font) = Fonts.Load(style.FontFile);
        canvas.Clear(SKColors.White);
        canvas.Scale(scale);
        var labels = new LabelWriter(canvas, typeface);
        foreach (Panel panel in panels)
        {
            if (style.Format != "png")
            {
                panel.RasteriseDots(style.Dpi / UnitsPerInch);
            }

            panel.Render(canvas, labels, font);
        }
    }
}
