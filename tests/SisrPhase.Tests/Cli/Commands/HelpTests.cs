using System.Text.RegularExpressions;
using SisrPhase.Cli.Commands;

namespace SisrPhase.Tests.Cli;

public class HelpTests
{
    [Fact]
    public void Every_verb_has_help_with_an_example() =>
        Assert.All(Verbs.All, verb =>
            Assert.Contains(
                $"Example:\n  {verb.Example}",
                Tool.Run(verb.Name, "--help").Output,
                StringComparison.Ordinal
            )
        );

    [Theory]
    [InlineData("simulate", "Default: 512, or 128 with --quick", "Default: 200")]
    [InlineData("response", "Default: 128, or 32 with --quick", "Default: 32")]
    [InlineData("forced", "Default: 256, or 64 with --quick", "Default: 500")]
    [InlineData("coupled", "Default: 256, or 64 with --quick", "Default: 500")]
    [InlineData("network", "or 100", "Default: 200, or 50 with --quick")]
    public void Help_shows_the_default_sizes(string verb, string size, string length)
    {
        string help = Regex.Replace(Tool.Run(verb, "--help").Output, @"\s+", " ");
        Assert.Contains(size, help, StringComparison.Ordinal);
        Assert.Contains(length, help, StringComparison.Ordinal);
    }

    [Fact]
    public void Completion_suggests_options() =>
        Assert.Contains("--noise", Tool.Run("[suggest:8]", "dmc --no").Output, StringComparison.Ordinal);
}
