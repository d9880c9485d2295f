using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Text;
using SisrPhase.Model;
using Option = SisrPhase.Cli.Input.Option;

namespace SisrPhase.Cli.Commands;

/// <summary>Turns arguments into a verb and its settings, and a failure into a message and an exit code.</summary>
internal static class CommandLine
{
    public static ExitCode Run(string[] arguments, Invocation invocation)
    {
        try
        {
            return Dispatch(arguments.Length == 0 ? ["--help"] : arguments, invocation);
        }
        catch (Exception error)
        {
            Failure failure = Failure.Of(error);
            invocation.Terminal.Note($"sisr: {failure.Message}");
            return failure.Code;
        }
    }

    private static ExitCode Dispatch(string[] arguments, Invocation invocation)
    {
        // Declaring every verb's options costs start-up time, so if the first argument is a verb, only its own are
        // declared.
        Verb? verb = Verbs.All.FirstOrDefault(known => known.Name == arguments[0]);
        var grammar = new Grammar(verb is null ? Verbs.All : [verb]);
        ParseResult parsed = grammar.Parse(arguments);
        if (parsed.Action is ParseErrorAction || (parsed.Action is null && StrayFlag(parsed) is not null))
        {
            throw new UsageException(verb is null ? Complaint(parsed) : Complaint(parsed, verb));
        }

        if (parsed.Action is not null || verb is null)
        {
            invocation.Terminal.Print(parsed.Action is HelpAction ? HelpText.Of(verb) : ParsersAnswer(parsed));
            return ExitCode.Done;
        }

        Dictionary<Option, object> flags = grammar.FlagsIn(parsed);
        Config? config = flags.GetValueOrDefault(Options.Config) is string path
            ? ReadConfig(path, verb, flags.Keys, invocation)
            : null;
        return verb.Execute(new Settings(verb.Accepts, flags, config, verb.Name), invocation);
    }

    // The text that the parser itself prints: the version, or completions.
    private static string ParsersAnswer(ParseResult parsed)
    {
        using var text = new StringWriter();
        parsed.Invoke(new InvocationConfiguration { Output = text, Error = text });
        return text.ToString();
    }

    private static Config ReadConfig(string path, Verb verb, IEnumerable<Option> flags, Invocation invocation)
    {
        IEnumerable<Option> ofAnyVerb = Verbs.All.SelectMany(any => any.Accepts).Except([Options.Config]);
        var config = new Config(path, [.. ofAnyVerb.Select(option => option.Name).Distinct()]);
        string[] unused = [.. config.PlainKeys.Except(verb.ReadsFromConfig(flags).Select(option => option.Name))];
        if (unused.Length > 0)
        {
            invocation.Terminal.Note($"note: {verb.Name} does not use {string.Join(", ", unused)} from {path}.");
        }

        return config;
    }

    // The parser takes any word for a value, even one that looks like a flag.
    private static (string Before, string Flag)? StrayFlag(ParseResult parsed)
    {
        static bool LooksLikeFlag(string word) =>
            word is ['-', '-', ..]
            || (
                word is ['-', char letter, ..]
                && char.IsAsciiLetter(letter)
                && !word.StartsWith("-inf", StringComparison.OrdinalIgnoreCase)
            );

        Token[] tokens = [.. parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)];
        int at = Array.FindIndex(tokens, token => token.Type == TokenType.Argument && LooksLikeFlag(token.Value));
        return at > 0 ? (tokens[at - 1].Value, tokens[at].Value) : null;
    }

    private static string Complaint(ParseResult parsed)
    {
        string problem = parsed.UnmatchedTokens is [string word, ..]
            ? Spelling.Unknown("verb", word, Verbs.All.Select(known => known.Name))
            : parsed.Errors[0].Message;
        return $"{problem} See sisr --help.";
    }

    private static string Complaint(ParseResult parsed, Verb verb)
    {
        string[] flags = [.. verb.Accepts.Where(known => !known.IsArgument).Select(known => $"--{known.Name}")];
        string problem = StrayFlag(parsed) switch
        {
            null => parsed.Errors[0].Message,
            (string before, string stray) when flags.Contains(stray.Split('=')[0]) =>
                $"{before} needs a value, but {stray} follows it.",
            (_, string stray) => Spelling.Unknown("option", stray, flags.DefaultIfEmpty("--help")),
        };
        return $"{problem} See sisr {verb.Name} --help.";
    }
}
