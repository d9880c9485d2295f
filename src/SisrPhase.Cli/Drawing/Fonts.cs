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
        (SKTypeface typeface, string? file) = Find(fontFile) ?? throw new IOException(Problem(fontFile));
        if (file is not null)
        {
            ScottPlot.Fonts.AddFontFile(file, file);
        }

        return (typeface, file ?? typeface.FamilyName);
    }

    /// <summary>The font files in some folders, with the preferred families and plain styles first.</summary>
    private static IEnumerable<string> FilesIn(IEnumerable<string> folders)
    {
        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 6 };
        static bool IsPreferred(string file) =>
            Preferred.Any(family =>
                Path.GetFileName(file).StartsWith(family.Replace(" ", ""), StringComparison.OrdinalIgnoreCase)
            );
        return folders
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*", everywhere))
            .Where(file => Path.GetExtension(file).ToLowerInvariant() is ".ttf" or ".otf" or ".ttc")
            .OrderByDescending(IsPreferred)
            .ThenBy(file => Path.GetFileName(file).Replace("-Regular", "").Length)
            .ThenBy(file => file, StringComparer.Ordinal);
    }

    private static (SKTypeface Typeface, string? File)? Find(string? fontFile)
    {
        static (SKTypeface?, string?) FromFile(string file) => (SKTypeface.FromFile(file), file);
        IEnumerable<(SKTypeface? Typeface, string? File)> candidates = fontFile is null
            ? Installed().Select(typeface => (typeface, (string?)null)).Concat(FilesIn(OwnFolders()).Select(FromFile))
            : [FromFile(fontFile)];
        return candidates.FirstOrDefault(font => font.Typeface?.ContainsGlyphs(Glyphs) == true) is ({ } found, var file)
            ? (found, file)
            : null;
    }

    // On Linux, Skia looks only in /usr/share/fonts.
    private static string[] OwnFolders() =>
        [
            Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData), "fonts"),
            Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".fonts"),
            "/usr/local/share/fonts",
        ];

    private static IEnumerable<SKTypeface?> Installed() =>
        Preferred.Concat(SKFontManager.Default.FontFamilies).Select(SKFontManager.Default.MatchFamily);
}
