using System.Globalization;
using SisrPhase.Model;

namespace SisrPhase.Cli.Tables;

/// <summary>Numbers as people read them. Files and JSON keep every digit.</summary>
internal static class Rounding
{
    // Smaller or larger errors would need a row of zeros, so they get an exponent.
    private const double SmallestPlainError = 1e-7;
    private const double LargestPlainError = 1e7;

    private const int MostDigits = 15;
    private const int MagnitudeOfZero = -300;

    public static string ToDigits(double value, int digits) =>
        value.ToString($"g{digits}", CultureInfo.InvariantCulture);

    /// <summary>
    /// An error gets two digits, and its value ends at the same place. An exact value gets the digits given.
    /// </summary>
    public static string ToError(Estimate? estimate, int exactDigits = 6)
    {
        if (estimate is not (double value, var standardError))
        {
            return "none";
        }

        if (standardError is not > 0)
        {
            return ToDigits(value, exactDigits);
        }

        // 0.0996 is shown as 0.10, and not as 0.100.
        double error = Csv.Number(ToDigits(standardError.Value, 2));
        int lastPlace = Magnitude(error) - 1;
        if (error is < SmallestPlainError or > LargestPlainError)
        {
            int digits = Math.Clamp(Magnitude(value) - lastPlace + 1, 1, MostDigits);
            return $"{ToDigits(value, digits)} ± {ToDigits(error, 2)}";
        }

        return $"{ToPlace(value, lastPlace)} ± {ToPlace(error, lastPlace)}";
    }

    private static int Magnitude(double value) =>
        value == 0 ? MagnitudeOfZero : (int)Math.Floor(Math.Log10(Math.Abs(value)));

    private static string ToPlace(double value, int place)
    {
        double unit = Math.Pow(10, place);

        // Adding zero turns −0 into 0.
        double rounded = (Math.Round(value / unit) * unit) + 0.0;
        return rounded.ToString($"F{Math.Max(-place, 0)}", CultureInfo.InvariantCulture);
    }
}
