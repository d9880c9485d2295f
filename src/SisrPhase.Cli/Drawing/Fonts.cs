using SkiaSharp;

namespace SisrPhase.Cli.Drawing;

/// <summary>Finds a font that has our glyphs. ScottPlot itself would draw no text and raise no error.</summary>
internal static class Fonts
{
    private const string Glyphs = "Az09θφΓΔδωμσπ−";

    private static readonly string[] Preferred =
    [
        "DejaVu Sans",
        "Liberation Sans",
        "Arial",
        "Helvetica",
        "Noto Sans",
        "Segoe UI",
    ];

    /// <summary>What to do so that text can be drawn, or null if it can.</summary>
    public static string? Problem(string? fontFile)
    {
        if (Find(fontFile) is not null)
        {
            return null;
        }

        if (fontFile is not null)
        {
            return $"--font must be a TrueType or OpenType file with Greek letters, but {fontFile} is not.";
        }

        return "No font with Greek letters is installed: install one (on Debian or Ubuntu, fonts-dejavu-core) "
            + "or pass --font FILE, then run again.";
    }

    /// <summary>The font, and the name by which ScottPlot knows it.</summary>
    public static (SKTypeface Typeface, string Name) Load(string? fontFile)
    {
        SKTypeface typeface = Find(fontFile) ?? throw new IOException(Problem(fontFile));
        if (fontFile is not null)
        {
            ScottPlot.Fonts.AddFontFile(fontFile, fontFile);
        }

        return (typeface, fontFile ?? typeface.FamilyName);
    }

    private static SKTypeface? Find(string? fontFile)
    {
        IEnumerable<SKTypeface?> candidates = fontFile is null ? Installed() : [SKTypeface.FromFile(fontFile)];
        return candidates.FirstOrDefault(typeface => typeface is not null && typeface.ContainsGlyphs(Glyphs));
    }

    private static IEnumerable<SKTypeface?> Installed() =>
        Preferred.Concat(SKFontManager.Default.FontFamilies).Select(SKFontManager.Default.MatchFamily);
}
