using SisrPhase.Cli.Input;

namespace SisrPhase.Cli.Commands;

/// <summary>
/// The scripts ask the tool itself, through the parser's [suggest] directive, so they never go out of date.
/// </summary>
internal sealed class CompletionVerb : Verb
{
    private const string Bash = """
        _sisr() {
          local line=${COMP_LINE:0:COMP_POINT} word=${COMP_WORDS[COMP_CWORD]} hint
          line=${line#* }
          COMPREPLY=()
          while IFS= read -r hint; do
            [[ -n $hint && $hint == "$word"* ]] && COMPREPLY+=("$hint")
          done < <(sisr "[suggest:${#line}]" "$line" 2>/dev/null)
        }
        complete -o default -F _sisr sisr
        """;

    private const string Fish = """
        function __sisr
          set -l line (string replace -r '^\S+\s+' '' -- (commandline -cp))
          sisr "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null
        end
        complete -c sisr -a '(__sisr)'
        """;

    private const string PowerShell = """
        Register-ArgumentCompleter -Native -CommandName sisr -ScriptBlock {
          param($word, $command, $position)
          $line = "$command".PadRight($position).Substring(0, $position) -replace '^\S+\s+', ''
          sisr "[suggest:$($line.Length)]" $line | Where-Object { $_ -like "$word*" }
        }
        """;

    private static readonly Option<string> Shell = Values.Choice(
        "shell",
        "The shell to complete in. In fish, pipe the script into source.",
        ["bash", "zsh", "fish", "powershell"],
        shapesResults: false,
        isArgument: true
    );

    public override string Name => "completion";

    public override string Description => "Prints a script that completes verbs and options in your shell.";

    public override string Example => "source <(sisr completion bash)";

    public override IReadOnlyList<Option> Accepts => [Shell];

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        string script = settings.Get(Shell) switch
        {
            "bash" => Bash,
            "zsh" => Zsh(),
            "fish" => Fish,
            _ => PowerShell,
        };
        invocation.Terminal.Print(script + "\n");
        return ExitCode.Done;
    }

    // zsh runs bash's script, but would read a bare name after the colon as a modifier.
    private static string Zsh()
    {
        string script = Bash.Replace("COMP_LINE:0:COMP_POINT", "COMP_LINE:0:$COMP_POINT", StringComparison.Ordinal);
        const string start = "(( $+functions[compdef] )) || { autoload -U compinit && compinit -i; }";
        return $"{start}\nautoload -U +X bashcompinit && bashcompinit\n{script}";
    }
}
