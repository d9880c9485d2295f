using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Drawing;

/// <summary>Where an axis has its ticks, and how they are labelled.</summary>
internal static class Ticks
{
    // A tick this close to zero is zero with a rounding error.
    private const double NearlyZero = 1e-12;

    public static NumericAutomatic Automatic() => new() { MinimumTickSpacing = 22, LabelFormatter = PlainLabel };

    /// <summary>The multiples of π/2 from −π to 2π.</summary>
    public static NumericManual Phases()
    {
        string[] labels = ["−π", "−π/2", "0", "π/2", "π", "3π/2", "2π"];
        double[] positions = [.. Enumerable.Range(-2, labels.Length).Select(i => i * Math.PI / 2)];
        return new NumericManual(positions, labels);
    }

    /// <summary>For a vertical axis that holds decimal logarithms. The labels are the values themselves.</summary>
    public static NumericManual Logarithmic(AxisLimits limits)
    {
        double decades = limits.VerticalSpan;
        double[] digits = decades > 3 ? [1] : [1, 2, 5];
        int powersApart = 1 + (int)(decades / 10);
        int lowestPower = (int)Math.Floor(limits.Bottom);
        double[] values =
        [
            .. from power in Enumerable.Range(lowestPower, (int)decades + 2)
            where power % powersApart == 0
            from digit in digits
            select digit * Math.Pow(10, power),
        ];
        return new NumericManual([.. values.Select(Math.Log10)], [.. values.Select(LogLabel)]);
    }

    private static string PlainLabel(double value)
    {
        double shown = Math.Abs(value) < NearlyZero ? 0 : value;
        bool isLong = Math.Abs(shown) is >= 1e5 or (> 0 and < 1e-4);
        return shown.ToString(isLong ? "0.#####e0" : "G6", CultureInfo.InvariantCulture).Replace('-', '−');
    }

    private static string LogLabel(double value) =>
        Rounding.ToDigits(value, 4).Replace("e-0", "e-", StringComparison.Ordinal).Replace('-', '−');
}
