using System.Text.RegularExpressions;
using SisrPhase.Cli.Commands;

namespace SisrPhase.Tests.Cli;

public class HelpTests
{
    [Fact]
    public void Every_verb_has_help_with_an_example() =>
        Assert.All(Verbs.All, verb =>
            Assert.Matches($@"Example:\n  .*sisr {verb.Name}\b", Tool.Run(verb.Name, "--help").Output)
        );

    [Theory]
    [InlineData("simulate", "--paths", "Default: 512, or 128 with --quick.")]
    [InlineData("simulate", "--duration", "Default: 200.")]
    [InlineData("response", "--paths", "Default: 128, or 32 with --quick.")]
    [InlineData("response", "--phases", "Default: 32.")]
    [InlineData("forced", "--paths", "Default: 256, or 64 with --quick.")]
    [InlineData("forced", "--duration", "Default: 500.")]
    [InlineData("coupled", "--pairs", "Default: 256, or 64 with --quick.")]
    [InlineData("coupled", "--duration", "Default: 500.")]
    [InlineData("network", "--size", "or 100;")]
    [InlineData("network", "--duration", "Default: 200, or 50 with --quick.")]
    public void Help_shows_the_default_sizes(string verb, string flag, string size)
    {
        // A flag's help may go on in lines that are indented further.
        string own = Regex.Match(Tool.Run(verb, "--help").Output, $@"\n  {flag} .*(\n   .*)*").Value;
        Assert.Contains(size, Regex.Replace(own, @"\s+", " "), StringComparison.Ordinal);
    }

    [Fact]
    public void Help_fits_100_columns_and_gives_each_verb_one_line()
    {
        string overview = Tool.Run("--help").Output;
        Assert.All(Verbs.All, verb => Assert.Contains(verb.Description, overview));
        IEnumerable<string> pages = Verbs.All.Select(verb => Tool.Run(verb.Name, "--help").Output).Append(overview);
        Assert.All(pages.SelectMany(page => page.Split('\n')), line => Assert.InRange(line.Length, 0, 100));
    }

    [Fact]
    public void Help_lists_each_option_once_and_in_a_small_group()
    {
        string[] groups = Tool.Run("forced", "--help").Output.Split("\n\n");
        string[][] flags =
        [
            .. groups.Select(group =>
                Regex.Matches(group, @"\n  --(\S+)").Select(flag => flag.Groups[1].Value).ToArray()
            ),
        ];
        Assert.Equal(
            new ForcedVerb().Accepts.Select(option => option.Name).Order(),
            flags.SelectMany(group => group).Order()
        );
        Assert.All(flags, group => Assert.InRange(group.Length, 0, 8));
    }

    [Fact]
    public void Completion_suggests_options() =>
        Assert.Contains("--noise", Tool.Run("[suggest:8]", "dmc --no").Output, StringComparison.Ordinal);
}
