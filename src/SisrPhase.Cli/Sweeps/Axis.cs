using System.Globalization;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;

namespace SisrPhase.Cli.Sweeps;

/// <summary>One varied option and its values, each checked and written in one canonical way.</summary>
internal sealed record Axis(string Name, string[] Values)
{
    public const int MostPoints = 1_000_000;

    public static string NameIn(string text) => text.Split('=')[0].Trim().TrimStart('-').Replace('_', '-').ToLowerInvariant();

    /// <summary>Reads NAME=0.01,0.02 or NAME=START:STOP:COUNT, with :log for a geometric grid.</summary>
    public static Axis Parse(string text, IEnumerable<Option> options)
    {
        Option[] variable = [.. options.Where(option => option is { ShapesResults: true, IsPath: false })];
        string list = text.Split('=', 2) is [_, { Length: > 0 } given] ? given : throw Malformed(text);
        Option option = variable.FirstOrDefault(known => known.Name == NameIn(text))
            ?? throw new UsageException($"--vary: {Spelling.Unknown("option", NameIn(text), variable.Select(known => known.Name))}");
        string[] values = [.. (list.Contains(':') ? Range(list, text) : list.Split(',')).Select(option.Parse).Select(value => Csv.Format(value is double[] and [double one] ? one : value))];
        return values.Distinct().Count() == values.Length && !list.Split(',').Any(value => value is ['0', >= '0' and <= '9', ..])
            ? new Axis(option.Name, values)
            : throw new UsageException($"--vary {Quote.Short(text)} repeats a value, or has a decimal comma. Commas separate values, so write numbers with a decimal point.");
    }

    private static IEnumerable<string> Range(string range, string text)
    {
        string[] parts = range.Split(':', StringSplitOptions.TrimEntries);
        bool geometric = parts is [_, _, _, "log"];
        if (parts.Take(3).Select(Csv.Number).ToArray() is not [double start, double stop, double count] || (parts.Length > 3 && !geometric)
            || !double.IsFinite(start + stop) || !double.IsInteger(count) || count is < 2 or > MostPoints || (geometric && !(start * stop > 0)))
        {
            throw Malformed(text);
        }

        // Twelve digits turn 0.30000000000000004 back into 0.3.
        return Enumerable.Range(0, (int)count).Select(i => geometric ? start * Math.Pow(stop / start, i / (count - 1)) : ((start * (count - 1 - i)) + (stop * i)) / (count - 1))
            .Select(value => (Math.Abs(value) < 1e-13 * Math.Abs(stop - start) && !geometric ? 0 : value).ToString("G12", CultureInfo.InvariantCulture));
    }

    private static UsageException Malformed(string text) => new(
        $"--vary must be NAME=0.01,0.02 or NAME=START:STOP:COUNT with 2 to 1e6 points, and :log needs ends of one sign, but it is '{Quote.Short(text)}'.");
}
