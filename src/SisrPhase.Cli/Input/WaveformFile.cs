using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>Reads one period of a waveform: evenly spaced values, or rows of a phase or time and a value.</summary>
internal static class WaveformFile
{
    private const int MostPoints = 200_000;

    // Numbers that are written to a few digits agree to within this share.
    private const double Rounding = 1e-3;

    private static readonly double[] UsualPeriods = [Math.Tau, 1, 360];

    /// <summary>Its points, with the period scaled to 2π.</summary>
    public static (double Phase, double Value)[] Read(string path)
    {
        var file = new InputText(path);
        List<double[]> rows = Rows(file);
        double[] values = rows is [{ Length: > 2 } only] ? only : [.. rows.Select(row => row[^1])];
        if (values.Length is < 2 or > MostPoints || (rows.Count > 1 && rows[0].Length > 2))
        {
            throw new UsageException(
                $"{path} must have from 2 to {MostPoints} points: one column of values, or two of phase and value."
            );
        }

        double[] places =
            rows[0].Length == 2 ? [.. rows.Select(row => row[0])] : [.. values.Select((_, index) => (double)index)];
        if (places.Zip(places.Skip(1)).Any(pair => pair.Second < pair.First) || places[^1] == places[0])
        {
            throw new UsageException($"{path}: the first of two columns is the phase or the time, and must rise.");
        }

        double period = rows[0].Length == 2 ? PeriodOf(places, values) : values.Length;
        return [.. places.Zip(values, (place, value) => (Math.Tau * place / period, value))];
    }

    // Evenly spaced rows may stop one short of the period's end, and else the last row is at that end.
    private static double PeriodOf(double[] places, double[] values)
    {
        double span = places[^1] - places[0];
        double spacing = span / (places.Length - 1);
        bool IsUsual(double period) =>
            UsualPeriods.Any(usual => Math.Abs(period - usual) < Math.Min(spacing / 2, Rounding * usual));

        bool isEven = places
            .Index()
            .All(place => Math.Abs(place.Item - places[0] - (place.Index * spacing)) < spacing / 4);
        bool isClosed = Math.Abs(values[^1] - values[0]) <= Rounding * Rounding * (values.Max() - values.Min());
        bool stopsShort = isEven && !IsUsual(span) && (IsUsual(span + spacing) || !isClosed);
        return stopsShort ? span + spacing : span;
    }

    private static List<double[]> Rows(InputText file)
    {
        char separator = Cells.CommonSeparator(file);
        var numbers = new CellNumbers(file, separator);
        List<double[]> rows = [];
        int skipped = 0;
        bool isPhaseLast = false;
        foreach (List<string> saved in Cells.Of(file, separator, _ => { }))
        {
            List<string> cells = saved[..Cells.Filled(saved)];
            if (rows.Count == 0 && !cells.All(CellNumbers.IsNumber))
            {
                // A header, in which the column of a row index has no name.
                skipped = cells is ["", _, ..] ? 1 : 0;
                isPhaseLast =
                    cells.Count == skipped + 2 && Layout.Key(cells[^1]) is "phase" or "theta" or "t" or "time";
                continue;
            }

            double[] row =
            [
                .. cells
                    .Skip(skipped)
                    .Select(cell => numbers.Read(cell, Limit.OfFile("value")) ?? throw file.Refuse("a cell is empty.")),
            ];
            rows.Add(
                row.Length > 0 && row.Length == (rows.FirstOrDefault() ?? row).Length
                    ? row
                    : throw file.Refuse("this row has another number of cells than the first.")
            );
        }

        return isPhaseLast ? rows.ConvertAll(row => Enumerable.Reverse(row).ToArray()) : rows;
    }
}
