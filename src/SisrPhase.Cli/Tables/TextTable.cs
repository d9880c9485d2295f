namespace SisrPhase.Cli.Tables;

/// <summary>Cells of text for people to read, with or without a row of headings.</summary>
internal sealed record TextTable(string[]? Header, IReadOnlyList<string[]> Rows)
{
    /// <summary>In columns two spaces apart, as a pipe gets it.</summary>
    public string ToPlainText()
    {
        string[][] lines = Header is null ? [.. Rows] : [Header, .. Rows];
        string Padded(string cell, int column) => cell.PadRight(lines.Max(line => line[column].Length) + 2);
        return string.Concat(lines.Select(line => string.Concat(line.Select(Padded)).TrimEnd() + "\n"));
    }
}
