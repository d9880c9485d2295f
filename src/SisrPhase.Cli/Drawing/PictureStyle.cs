namespace SisrPhase.Cli.Drawing;

/// <summary>png, svg or pdf; dots per inch; and a font file, or null for a system font.</summary>
internal sealed record PictureStyle(string Format, int Dpi, string? FontFile);
