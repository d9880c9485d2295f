using SisrPhase.Model;

namespace SisrPhase.Cli.Text;

internal static class Problems
{
    /// <summary>The library names a parameter, and the tool names its option.</summary>
    public static string AsOption(this ParameterException range) => $"--{range.ParamName} {range.Problem}";
}
