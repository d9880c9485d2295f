namespace SisrPhase.Cli.Drawing;

/// <summary>
/// A sheet of equal panels in rows and columns, with room for their labels. They are lettered as they are added.
/// </summary>
internal sealed class PanelGrid(int rows, int columns, float width = 360, float height = 270)
{
    private const float Left = 88;
    private const float Right = 22;
    private const float Above = 35;
    private const float Below = 55;

    private char letter = 'a';

    public Sheet Sheet { get; } = new(columns * (Left + width + Right), rows * (Above + height + Below));

    /// <summary>The panel at a row and column, counted from 0. It may span several columns.</summary>
    public Panel Cell(int row, int column, string xLabel, string yLabel, int span = 1)
    {
        float pitch = Left + width + Right;
        float left = Left + (column * pitch);
        float top = Above + (row * (Above + height + Below));
        string label = rows * columns > 1 ? $"{letter}" : "";
        letter++;
        return Sheet.Add(left, top, width + ((span - 1) * pitch), height, xLabel, yLabel, label);
    }
}
