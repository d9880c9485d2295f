using System.Text;
using SisrPhase.Cli.Input;

namespace SisrPhase.Cli.Commands;

/// <summary>What --help prints: the verbs, or one verb's options in groups by purpose.</summary>
internal static class HelpText
{
    private const int Width = 100;
    private const int VerbIndent = 17;
    private const int OptionIndent = 30;

    private const string About =
        "The phase of noisy oscillators: the FitzHugh-Nagumo neuron of arXiv:2204.01912, or your own equations.";

    // An option that is in none of these is the verb's own, and comes before them.
    private static (string Heading, Option[] Members)[] Groups =>
        [
            ("Force and coupling", [Options.Mu, SystemOptions.Input, .. CouplingOptions.OfRun]),
            ("Graph", NetworkOptions.All),
            ("The built-in neuron", Options.OfNeuron),
            ("Your own equations", SystemOptions.OfEquations),
            ("Spikes", [SystemOptions.Spike, SystemOptions.Threshold, SystemOptions.Rearm]),
            ("Size of the run", [Options.Paths, Options.Pairs, Options.Duration, Options.TargetError, Options.Quick]),
            (
                "Simulation",
                [Options.Model, Options.Method, Options.Step, SystemOptions.Precision, Options.Seed, Options.Threads]
            ),
            ("Phase reduction", [Options.Cycle, .. Options.OfPhaseModel]),
            ("Files and output", [.. Options.OfEveryVerb, .. Options.OfPicture]),
        ];

    public static string Of(Verb? verb) => verb is null ? Overview() : Details(verb);

    private static string Overview()
    {
        var text = new StringBuilder(Wrapped("", About, indent: 0));
        text.Append("\nUsage:\n  sisr VERB [options]\n  sisr VERB --help\n  sisr --version\n\nVerbs:\n");
        foreach (Verb verb in Verbs.All)
        {
            text.Append(Wrapped($"  {verb.Name}", verb.Description, VerbIndent));
        }

        return text.Append("\nExample:\n  sisr reproduce --quick --out results/\n").ToString();
    }

    private static string Details(Verb verb)
    {
        IEnumerable<string> arguments = verb
            .Accepts.Where(option => option.IsArgument)
            .Select(option => $"[<{option.Name}>] ");
        var text = new StringBuilder(Wrapped("", verb.Description, indent: 0));
        text.Append($"\nUsage:\n  sisr {verb.Name} {string.Concat(arguments)}[options]\n");

        (string Heading, Option[] Members)[] shared = Groups;
        Option[] own = [.. verb.Accepts.Except(shared.SelectMany(group => group.Members))];
        foreach ((string heading, Option[] members) in shared.Prepend(("What to compute", own)))
        {
            string entries = string.Concat(members.Intersect(verb.Accepts).Select(option => Entry(option, verb)));
            text.Append(entries.Length > 0 ? $"\n{heading}:\n{entries}" : "");
        }

        return text.Append($"\nExample:\n  {verb.Example}\n").ToString();
    }

    private static string Entry(Option option, Verb verb)
    {
        object? usual = verb.Sizes.FirstOrDefault(size => size.Option == option)?.Help ?? option.Default;
        string help = usual is null or false ? option.Help : $"{option.Help} Default: {usual}.";
        if (option.IsArgument)
        {
            string choices = option.Choices.Count > 0 ? $" One of {string.Join(", ", option.Choices)}." : "";
            return Wrapped($"  <{option.Name}>", help + choices, OptionIndent);
        }

        return Wrapped($"  --{option.Name} {option.Placeholder}", help, OptionIndent);
    }

    // The text starts beside its title, or below one that is too long.
    private static string Wrapped(string title, string text, int indent)
    {
        List<string> lines = title.Length > 0 && title.Length + 2 > indent ? [title, ""] : [title];
        foreach (string word in text.Split(' '))
        {
            if (lines[^1].Length + 1 + word.Length > Width)
            {
                lines.Add("");
            }

            bool startsLine = lines[^1].Length <= indent;
            lines[^1] = startsLine ? lines[^1].PadRight(indent) + word : $"{lines[^1]} {word}";
        }

        return string.Join('\n', lines) + "\n";
    }
}
