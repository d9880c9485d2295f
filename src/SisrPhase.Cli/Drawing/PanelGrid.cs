using SkiaSharp;

namespace SisrPhase.Cli.Drawing;

/// <summary>
/// A sheet of panels in rows and columns, with room for their labels. They are lettered as they come.
/// </summary>
/// <param name="widths">The width of the data area in each column.</param>
/// <param name="heights">The height of the data area in each row.</param>
/// <param name="colourBars">Whether to leave room for a colour bar beside each panel.</param>
internal sealed class PanelGrid(float[] widths, float[] heights, bool colourBars = false)
{
    private const float Left = 76;
    private const float Above = 35;
    private const float Below = 55;

    // An extra left margin for the first column, whose axis label is pushed outward by long tick labels.
    private const float Edge = 24;

    private readonly float across = Left + RoomOnRight(colourBars);
    private char letter = 'a';

    /// <summary>A grid of equal panels.</summary>
    public PanelGrid(int rows, int columns, float width = 360, float height = 270, bool colourBars = false)
        : this([.. Enumerable.Repeat(width, columns)], [.. Enumerable.Repeat(height, rows)], colourBars) { }

    public Sheet Sheet { get; } =
        new(
            Edge + widths.Sum(width => Left + width + RoomOnRight(colourBars)),
            heights.Sum(height => Above + height + Below)
        );

    /// <summary>The panel at a row and column, counted from 0. It may span several columns and rows.</summary>
    public Panel Cell(int row, int column, string xLabel, string yLabel, int span = 1, int rowSpan = 1)
    {
        string label = widths.Length * heights.Length > 1 ? $"{letter}" : "";
        letter++;
        return Sheet.Add(new Panel(Area(row, column, span, rowSpan), xLabel, yLabel) { Letter = label });
    }

    /// <summary>A panel that belongs to its neighbour, and so has no letter.</summary>
    public Panel Margin(int row, int column, string xLabel) => Sheet.Add(new Panel(Area(row, column), xLabel, ""));

    /// <summary>
    /// A small panel on top of a cell. Its position, from the top left, and its size are fractions of the cell's size.
    /// </summary>
    public Panel Inset(int row, int column, float left, float top, float width, float height)
    {
        SKRect cell = Area(row, column);
        var corner = new SKPoint(cell.Left + (left * cell.Width), cell.Top + (top * cell.Height));
        var size = new SKSize(width * cell.Width, height * cell.Height);
        return Sheet.Add(new Panel(SKRect.Create(corner, size), "", ""));
    }

    private static float RoomOnRight(bool colourBars) => colourBars ? 115 : 16;

    private SKRect Area(int row, int column, int span = 1, int rowSpan = 1)
    {
        float LeftOf(int index) => Edge + Left + widths[..index].Sum(width => width + across);
        float TopOf(int index) => Above + heights[..index].Sum(height => height + Above + Below);
        int lastColumn = column + span - 1;
        int lastRow = row + rowSpan - 1;
        return new SKRect(
            LeftOf(column),
            TopOf(row),
            LeftOf(lastColumn) + widths[lastColumn],
            TopOf(lastRow) + heights[lastRow]
        );
    }
}
