namespace SisrPhase.Cli.Tables;

/// <summary>Cells of text for people to read, with or without a row of headings.</summary>
internal sealed record TextTable(string[]? Header, IReadOnlyList<string[]> Rows)
{
    /// <summary>The width of its columns, each with its gap.</summary>
    public int Width => Enumerable.Range(0, Lines.FirstOrDefault([]).Length).Sum(WidthOf);

    private string[][] Lines => Header is null ? [.. Rows] : [Header, .. Rows];

    /// <summary>The table in columns two spaces apart, for output that is not a terminal.</summary>
    public string ToPlainText()
    {
        string Padded(string cell, int column) => cell.PadRight(WidthOf(column));
        return string.Concat(Lines.Select(line => string.Concat(line.Select(Padded)).TrimEnd() + "\n"));
    }

    private int WidthOf(int column) => Lines.Max(line => line[column].Length) + 2;
}
