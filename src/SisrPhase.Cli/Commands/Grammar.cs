using System.CommandLine;
using System.CommandLine.Parsing;
using Option = SisrPhase.Cli.Input.Option;

namespace SisrPhase.Cli.Commands;

/// <summary>Our verbs and options, declared to the parser, which also gives completion.</summary>
/// <remarks>The parser only finds the tokens. We convert the values, since it would read 1,01 as 101.</remarks>
internal sealed class Grammar
{
    private readonly Dictionary<Symbol, Option> declared = [];
    private readonly RootCommand root = new();

    public Grammar(IEnumerable<Verb> verbs)
    {
        foreach (Verb verb in verbs)
        {
            root.Subcommands.Add(Declare(verb));
        }
    }

    public ParseResult Parse(string[] arguments) =>
        root.Parse(
            arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );

    /// <summary>The checked value of each option that the command line gives.</summary>
    public Dictionary<Option, object> FlagsIn(ParseResult parsed)
    {
        Dictionary<Option, object> flags = [];
        foreach ((Symbol symbol, Option option) in declared)
        {
            SymbolResult? result = parsed.GetResult(symbol);
            if (result is { Tokens.Count: > 0 })
            {
                flags[option] = option.Parse(string.Join('\n', result.Tokens.Select(token => token.Value)));
            }
            else if (result is OptionResult { Implicit: false })
            {
                flags[option] = option.Parse("true");
            }
        }

        return flags;
    }

    private static Argument<string> AddArgument(Command command, Option option)
    {
        var argument = new Argument<string>(option.Name)
        {
            CustomParser = _ => "",
            Arity = option.Repeats ? ArgumentArity.ZeroOrMore : ArgumentArity.ZeroOrOne,
        };
        argument.CompletionSources.Add([.. option.Choices]);
        command.Arguments.Add(argument);
        return argument;
    }

    private static Option<string> AddFlag(Command command, Option option)
    {
        var flag = new Option<string>($"--{option.Name}")
        {
            CustomParser = _ => "",
            Arity = option switch
            {
                { IsSwitch: true } => ArgumentArity.Zero,
                { Repeats: true } => ArgumentArity.OneOrMore,
                _ => ArgumentArity.ExactlyOne,
            },
        };
        flag.CompletionSources.Add([.. option.Choices]);
        command.Options.Add(flag);
        return flag;
    }

    private Command Declare(Verb verb)
    {
        var command = new Command(verb.Name);
        foreach (Option option in verb.Accepts)
        {
            Symbol symbol = option.IsArgument ? AddArgument(command, option) : AddFlag(command, option);
            declared[symbol] = option;
        }

        return command;
    }
}
