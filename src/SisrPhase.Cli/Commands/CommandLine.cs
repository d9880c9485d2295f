using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Text;
using SisrPhase.Model;
using Option = SisrPhase.Cli.Input.Option;

namespace SisrPhase.Cli.Commands;

/// <summary>Turns arguments into a verb and its settings, and whatever goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    public static ExitCode Run(string[] arguments, Invocation invocation)
    {
        try
        {
            return Dispatch(arguments, invocation);
        }
        catch (Exception thrown)
        {
            (ExitCode code, string message) = Explain(thrown);
            invocation.Terminal.Note($"sisr: {message}");
            return code;
        }
    }

    public static (ExitCode Code, string Message) Explain(Exception error) => error switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        UsageException => (ExitCode.BadInput, error.Message),
        ParameterException range => (ExitCode.BadInput, $"--{range.ParamName} {range.Problem}"),
        NoAnswerException => (ExitCode.NoResult, error.Message),
        OperationCanceledException => (ExitCode.Interrupted, "Interrupted. What was finished is kept."),

        // ENOSPC, and Windows' ERROR_DISK_FULL.
        IOException when (error.HResult & 0xFFFF) is 28 or 112 => (ExitCode.NoResult, "The disk is full: no space is left for the results. Free some, or choose another --out. Earlier results are intact."),
        IOException or UnauthorizedAccessException => (ExitCode.NoResult, error.Message),
        { InnerException: IOException inner } => Explain(inner),
        OutOfMemoryException => (ExitCode.NoResult, "There is not enough memory. Ask for a smaller run."),
        _ => (ExitCode.NoResult, $"An internal error stopped the run ({error.GetType().Name}: {error.Message.Split('\n')[0]}). Please report the command that caused it."),
    };

    private static ExitCode Dispatch(string[] arguments, Invocation invocation)
    {
        // Declaring every verb's options costs start-up time, so where the verb is plain only its own are declared.
        Verb? named = Verbs.All.FirstOrDefault(verb => verb.Name == arguments.FirstOrDefault());
        Dictionary<Symbol, Option> declared = [];
        var root = new RootCommand("Phase dynamics of noise-induced oscillations in the FitzHugh-Nagumo neuron (arXiv:2204.01912).");
        foreach (Verb verb in named is null ? Verbs.All : [named])
        {
            root.Subcommands.Add(Declare(verb, declared));
        }

        ParseResult parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Action is ParseErrorAction)
        {
            throw new UsageException(Complaint(parsed, named));
        }

        if (parsed.Action is not null || named is null)
        {
            using var text = new StringWriter();
            parsed.Invoke(new InvocationConfiguration { Output = text, Error = text });
            invocation.Terminal.Print(text + (parsed.Action is HelpAction ? $"Example:\n  {named?.Example ?? "sisr reproduce --quick --out results/"}\n" : ""));
            return ExitCode.Done;
        }

        Dictionary<Option, object> flags = [];
        foreach ((Symbol symbol, Option option) in declared)
        {
            if (parsed.GetResult(symbol) is { } result && (result.Tokens.Count > 0 || result is OptionResult { Implicit: false }))
            {
                flags[option] = option.Parse(result.Tokens.Count == 0 ? "true" : string.Join('\n', result.Tokens.Select(token => token.Value)));
            }
        }

        Config? config = flags.GetValueOrDefault(Options.Config) is string path ? ReadConfig(path, named, invocation) : null;
        return named.Execute(new Settings(named.Accepts, flags, config, named.Name), invocation);
    }

    private static Config ReadConfig(string path, Verb verb, Invocation invocation)
    {
        var config = new Config(path, [.. Verbs.All.SelectMany(any => any.Accepts).Where(option => option != Options.Config).Select(option => option.Name).Distinct()]);
        if (config.PlainKeys.Except(verb.Accepts.Select(option => option.Name)).ToArray() is [_, ..] unused)
        {
            invocation.Terminal.Note($"note: {verb.Name} does not use {string.Join(", ", unused)} from {path}.");
        }

        return config;
    }

    // Every value is read from its tokens: the library's own parser reads 1,01 as 101.
    private static Command Declare(Verb verb, Dictionary<Symbol, Option> declared)
    {
        var command = new Command(verb.Name, verb.Description);
        foreach (Option option in verb.Accepts)
        {
            object? usual = verb.Sizes.FirstOrDefault(size => size.Option == option)?.Help ?? option.Default;
            string help = usual is null or false ? option.Help : $"{option.Help} Default: {usual}.";
            if (option.IsArgument)
            {
                Argument argument = new Argument<string>(option.Name) { Description = help, CustomParser = _ => "", Arity = option.Repeats ? ArgumentArity.ZeroOrMore : ArgumentArity.ZeroOrOne };
                argument.CompletionSources.Add([.. option.Choices]);
                command.Arguments.Add(argument);
                declared[argument] = option;
            }
            else
            {
                ArgumentArity arity = option.IsSwitch ? ArgumentArity.Zero : option.Repeats ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne;
                var flag = new System.CommandLine.Option<string>($"--{option.Name}") { Description = help, CustomParser = _ => "", Arity = arity, HelpName = option.IsSwitch ? null : option.Placeholder };
                flag.CompletionSources.Add([.. option.Choices]);
                command.Options.Add(flag);
                declared[flag] = option;
            }
        }

        return command;
    }

    private static string Complaint(ParseResult parsed, Verb? verb) => (verb, parsed.UnmatchedTokens) switch
    {
        (null, [string word, ..]) => $"{Spelling.Unknown("verb", word, Verbs.All.Select(known => known.Name))} See sisr --help.",
        (not null, _) when parsed.Tokens.FirstOrDefault(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal)) is { } flag =>
            $"{Spelling.Unknown("option", flag.Value, verb.Accepts.Where(option => !option.IsArgument).Select(option => $"--{option.Name}").DefaultIfEmpty("--help"))} See sisr {verb.Name} --help.",
        _ => $"{parsed.Errors[0].Message} See sisr {(verb is null ? "" : verb.Name + " ")}--help.",
    };
}
