using System.Globalization;
using CsvHelper;

namespace SisrPhase.Cli.Tables;

/// <summary>
/// Our CSV dialect: commas, decimal points, round-trip precision, LF and UTF-8. A missing value is an empty cell.
/// </summary>
internal static class Csv
{
    /// <summary>Disposing of the writer flushes it, and leaves the stream open.</summary>
    public static CsvWriter Writer(Stream stream) =>
        CsvWriter.Create(stream, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);

    public static void WriteRow(this CsvWriter writer, params ReadOnlySpan<object?> cells)
    {
        foreach (object? cell in cells)
        {
            writer.WriteField(Format(cell));
        }

        writer.EndRecord();
    }

    /// <summary>
    /// A spreadsheet would run text that starts like a formula, so such text gets a leading apostrophe.
    /// </summary>
    public static string Format(object? cell) =>
        cell switch
        {
            null => "",
            double number => double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : "",
            bool on => on ? "true" : "false",
            string text when LooksLikeFormula(text) => $"'{text}",
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
        };

    /// <summary>Undoes a spreadsheet's decimal comma, and its capitals in a truth value.</summary>
    public static string AsWritten(string cell) =>
        cell switch
        {
            "TRUE" or "FALSE" or "True" or "False" => cell.ToLowerInvariant(),
            _ when cell.Contains(',') && double.IsFinite(Number(cell.Replace(',', '.'))) => cell.Replace(',', '.'),
            _ => cell,
        };

    /// <summary>The number in a cell, or NaN.</summary>
    public static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static bool LooksLikeFormula(string text) =>
        text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !double.IsFinite(Number(text));
}
