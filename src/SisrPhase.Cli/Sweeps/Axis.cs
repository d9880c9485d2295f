using System.Globalization;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Sweeps;

/// <summary>One varied option and its values, each checked and written in one canonical way.</summary>
/// <param name="Name">Its column.</param>
/// <param name="Option">What it sets.</param>
/// <param name="Prefix">What comes before each value, which is NAME= for an option that takes pairs.</param>
/// <param name="Values">In the order given.</param>
internal sealed record Axis(string Name, Option Option, string Prefix, string[] Values)
{
    public const int MostPoints = 1_000_000;

    /// <summary>
    /// The names that its column may have: as an option's, or as a parameter's, which keeps its underscores.
    /// </summary>
    public static string[] NamesIn(string text)
    {
        string typed = text.Split('=')[0].Trim().TrimStart('-').ToLowerInvariant();
        return [typed.Replace('_', '-'), typed];
    }

    /// <summary>
    /// Reads NAME=0.01,0.02 or NAME=START:STOP:COUNT, with :log for a geometric grid. NAME is an option, a parameter of
    /// the system, or one name of an option that takes pairs, as in set.a or add-noise.v.
    /// </summary>
    public static Axis Parse(string text, IEnumerable<Option> options, Problem problem)
    {
        if (text.Split('=', 2) is not [_, { Length: > 0 } list])
        {
            throw Malformed(text);
        }

        (string name, Option option, string prefix) = Named(NamesIn(text), options, problem);
        IEnumerable<string> typed = list.Contains(':') ? Range(list, text) : list.Split(',');
        string[] values = [.. typed.Select(value => option.Parse(prefix + value)).Select(Canonical)];

        // 0,01 would be read as 0 and 1.
        bool hasDecimalComma = list.Split(',').Any(value => value is ['0', >= '0' and <= '9', ..]);
        if (hasDecimalComma || values.Distinct().Count() < values.Length)
        {
            throw new UsageException(
                $"--vary {Quote.Brief(text)} repeats a value, or has a decimal comma. "
                    + "Commas separate values, so write numbers with a decimal point."
            );
        }

        return new Axis(name, option, prefix, values);
    }

    private static (string Name, Option Option, string Prefix) Named(
        string[] spellings,
        IEnumerable<Option> options,
        Problem problem
    )
    {
        (string asOption, string typed) = (spellings[0], spellings[1]);
        Option[] ofPairs = [.. options.OfType<Option<Assignments>>()];
        Option[] plain =
        [
            .. options
                .Where(option => option is { ShapesResults: true, IsPath: false })
                .Except([.. ofPairs, SystemOptions.SystemText]),
        ];
        if (plain.FirstOrDefault(option => option.Name == asOption) is { } found)
        {
            return (asOption, found, "");
        }

        if (
            ofPairs.FirstOrDefault(option => asOption.StartsWith($"{option.Name}.", StringComparison.Ordinal)) is
            { } owner
        )
        {
            return (typed, owner, $"{typed[(owner.Name.Length + 1)..]}=");
        }

        OdeSystem system = problem.Equations;
        if (system.Has(typed))
        {
            return (typed, SystemOptions.Set, $"{typed}=");
        }

        IEnumerable<string> names = plain
            .Select(option => option.Name)
            .Concat(system.Parameters.Select(one => one.Name));
        throw new UsageException($"--vary: {Spelling.Unknown("option or parameter", asOption, names)}");
    }

    // An option that takes a list or pairs gets one value at each point.
    private static string Canonical(object value) =>
        Csv.Format(
            value switch
            {
                double[] and [double one] => one,
                Assignments pairs => pairs.Values.Values.Single(),
                _ => value,
            }
        );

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
                + $"and :log needs ends of one sign, but it is '{Quote.Brief(text)}'."
        );
}
