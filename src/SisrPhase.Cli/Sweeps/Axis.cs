using System.Globalization;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;

namespace SisrPhase.Cli.Sweeps;

/// <summary>One varied option and its values, each checked and written in one canonical way.</summary>
internal sealed record Axis(Option Option, string[] Values)
{
    public const int MostPoints = 1_000_000;

    public static string NameIn(string text) =>
        text.Split('=')[0].Trim().TrimStart('-').Replace('_', '-').ToLowerInvariant();

    /// <summary>Reads NAME=0.01,0.02 or NAME=START:STOP:COUNT, with :log for a geometric grid.</summary>
    public static Axis Parse(string text, IEnumerable<Option> options)
    {
        if (text.Split('=', 2) is not [_, { Length: > 0 } list])
        {
            throw Malformed(text);
        }

        Option option = Named(NameIn(text), options);
        IEnumerable<string> typed = list.Contains(':') ? Range(list, text) : list.Split(',');
        string[] values = [.. typed.Select(option.Parse).Select(Canonical)];

        // 0,01 would be read as 0 and 1.
        bool hasDecimalComma = list.Split(',').Any(value => value is ['0', >= '0' and <= '9', ..]);
        if (hasDecimalComma || values.Distinct().Count() < values.Length)
        {
            throw new UsageException(
                $"--vary {Quote.Short(text)} repeats a value, or has a decimal comma. "
                    + "Commas separate values, so write numbers with a decimal point."
            );
        }

        return new Axis(option, values);
    }

    private static Option Named(string name, IEnumerable<Option> options)
    {
        Option[] variable = [.. options.Where(option => option is { ShapesResults: true, IsPath: false })];
        IEnumerable<string> names = variable.Select(option => option.Name);
        return variable.FirstOrDefault(option => option.Name == name)
            ?? throw new UsageException($"--vary: {Spelling.Unknown("option", name, names)}");
    }

    // An option that takes a list, as --kicks does, gets one value at each point.
    private static string Canonical(object value) => Csv.Format(value is double[] and [double one] ? one : value);

    private static IEnumerable<string> Range(string range, string text)
    {
        string[] parts = range.Split(':', StringSplitOptions.TrimEntries);
        bool isGeometric = parts is [_, _, _, "log"];
        if (parts.Length != 3 && !isGeometric)
        {
            throw Malformed(text);
        }

        double start = Csv.Number(parts[0]);
        double stop = Csv.Number(parts[1]);
        double count = Csv.Number(parts[2]);
        bool hasEnds = double.IsFinite(start + stop) && (!isGeometric || start * stop > 0);
        if (!hasEnds || !double.IsInteger(count) || count is < 2 or > MostPoints)
        {
            throw Malformed(text);
        }

        double Geometric(int i) => start * Math.Pow(stop / start, i / (count - 1));
        double Even(int i)
        {
            double value = ((start * (count - 1 - i)) + (stop * i)) / (count - 1);
            return Math.Abs(value) < 1e-13 * Math.Abs(stop - start) ? 0 : value;
        }

        // Twelve digits turn 0.30000000000000004 back into 0.3.
        return Enumerable
            .Range(0, (int)count)
            .Select(i => isGeometric ? Geometric(i) : Even(i))
            .Select(value => value.ToString("G12", CultureInfo.InvariantCulture));
    }

    private static UsageException Malformed(string text) =>
        new(
            "--vary must be NAME=0.01,0.02 or NAME=START:STOP:COUNT with 2 to 1e6 points, "
                + $"and :log needs ends of one sign, but it is '{Quote.Short(text)}'."
        );
}
