using SisrPhase.Cli.Input;

namespace SisrPhase.Cli.Commands;

/// <summary>The scripts ask the tool itself, through the parser's [suggest] directive, so they never go out of date.</summary>
internal sealed class CompletionVerb : Verb
{
    private static readonly Option<string> Shell = Values.Choice("shell", "The shell to complete in.", ["bash", "zsh", "fish", "powershell"], shapesResults: false, isArgument: true);

    public override string Name => "completion";

    public override string Description => "Prints a script that completes verbs and options in your shell.";

    public override string Example => "source <(sisr completion bash)";

    public override IReadOnlyList<Option> Accepts => [Shell];

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        const string bash = """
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
        invocation.Terminal.Print(settings.Get(Shell) switch
        {
            "bash" => bash,
            "zsh" => $"autoload -U +X bashcompinit && bashcompinit\n{bash.Replace("COMP_LINE:0:COMP_POINT", "COMP_LINE:0:$COMP_POINT", StringComparison.Ordinal)}",
            "fish" => """
                function __sisr
                  set -l line (string replace -r '^\S+\s+' '' -- (commandline -cp))
                  sisr "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null
                end
                complete -c sisr -a '(__sisr)'
                """,
            _ => """
                Register-ArgumentCompleter -Native -CommandName sisr -ScriptBlock {
                  param($word, $command, $position)
                  $line = "$command".PadRight($position).Substring(0, $position) -replace '^\S+\s+', ''
                  sisr "[suggest:$($line.Length)]" $line | Where-Object { $_ -like "$word*" }
                }
                """,
        } + "\n");
        return ExitCode.Done;
    }
}
