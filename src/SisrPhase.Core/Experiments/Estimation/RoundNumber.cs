using System.Globalization;

namespace SisrPhase.Experiments.Estimation;

/// <summary>Sizes that we choose, as numbers that people would have chosen.</summary>
internal static class RoundNumber
{
    public static double ToDigits(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>To the decimal place of another number's first digit.</summary>
    public static double ToPlaceOf(double value, double size)
    {
        double unit = PlaceOf(size);
        return ToDigits(unit * Math.Round(value / unit), 15) + 0.0;
    }

    /// <summary>To two digits, and never up.</summary>
    public static double Down(double value)
    {
        double unit = PlaceOf(value) / 10;
        return ToDigits(unit * Math.Floor(value / unit), 2);
    }

    private static double PlaceOf(double size) => Math.Pow(10, Math.Floor(Math.Log10(size)));
}
