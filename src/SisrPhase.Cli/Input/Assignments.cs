using SisrPhase.Cli.Text;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Cli.Input;

/// <summary>The NAME=VALUE pairs of one option, by their names in lower case.</summary>
internal sealed class Assignments(SortedDictionary<string, double> values)
{
    public IReadOnlyDictionary<string, double> Values => values;

    public string[] Texts => [.. values.Select(pair => Invariant($"{pair.Key}={pair.Value}"))];

    public static Option<Assignments> Option(Limit limit, string placeholder, string help) =>
        new(limit.Name, placeholder, help, text => Parse(limit, placeholder, text)) { Repeats = true };

    /// <summary>Merges two sets of assignments. Where both give a name, this set wins.</summary>
    public Assignments Over(Assignments? others)
    {
        var all = new SortedDictionary<string, double>(values);
        foreach ((string name, double value) in others?.Values ?? values)
        {
            all.TryAdd(name, value);
        }

        return new Assignments(all);
    }

    private static Assignments Parse(Limit limit, string placeholder, string text)
    {
        SortedDictionary<string, double> values = [];
        foreach (string pair in text.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, string number])
            {
                throw new UsageException(
                    $"--{limit.Name} must be one {placeholder}, but is '{Quote.Brief(pair)}'. "
                        + "Repeat the option for more."
                );
            }

            if (!values.TryAdd(name.ToLowerInvariant(), Input.Values.ParseNumber(limit, number)))
            {
                throw new UsageException($"--{limit.Name} gives '{Quote.Brief(name)}' twice. Keep one.");
            }
        }

        return new Assignments(values);
    }
}
