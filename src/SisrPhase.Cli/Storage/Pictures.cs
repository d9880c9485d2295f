using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Text;

namespace SisrPhase.Cli.Storage;

/// <summary>Writes pictures in one format, resolution and font.</summary>
internal sealed class Pictures
{
    private readonly PictureStyle style;

    public Pictures(PictureStyle style)
    {
        this.style = style;
        Problem = Fonts.Problem(style.FontFile);
        if (Problem is not null && style.FontFile is not null)
        {
            throw new UsageException(Problem);
        }
    }

    /// <summary>Why nothing can be drawn, or null. A picture is never written without its text.</summary>
    public string? Problem { get; }

    /// <summary>The style in words, for the manifest.</summary>
    public string Description => $"{style.Format}, {style.Dpi} dpi, {FontName}";

    private string FontName =>
        style.FontFile is null
            ? "system font"
            : $"{Path.GetFileName(style.FontFile)} {FileSet.Hash(style.FontFile)[..8]}";

    public string FileOf(string name) => $"{name}.{style.Format}";

    /// <summary>Returns false, and writes nothing, if there is a <see cref="Problem"/>.</summary>
    public bool Draw(FileSet files, string name, Func<Sheet> picture)
    {
        if (Problem is not null)
        {
            return false;
        }

        byte[] drawn = Encode(picture(), style.Format);
        files.Write(FileOf(name), stream => stream.Write(drawn));
        files.Picture = Description;
        return true;
    }

    /// <summary>
    /// A picture just drawn into the folder, for a web page, or null if there is a <see cref="Problem"/>. Only a PNG
    /// file is reused.
    /// </summary>
    public string? DataUri(ResultFolder folder, string name, Func<Sheet> picture)
    {
        if (Problem is not null)
        {
            return null;
        }

        byte[] png = style.Format == "png" ? File.ReadAllBytes(folder.PathOf(FileOf(name))) : Encode(picture(), "png");
        return $"data:image/png;base64,{Convert.ToBase64String(png)}";
    }

    // Skia cannot pass a write error back through its native code, so it draws into memory.
    private byte[] Encode(Sheet sheet, string format)
    {
        using var drawn = new MemoryStream();
        sheet.Save(drawn, style with { Format = format });
        return drawn.ToArray();
    }
}
