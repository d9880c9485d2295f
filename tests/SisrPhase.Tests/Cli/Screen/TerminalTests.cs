using System.Text.RegularExpressions;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Tests.Cli;

public class TerminalTests
{
    private const int Width = 50;

    [Fact]
    public void The_bar_fits_a_narrow_terminal_and_stays_on_one_line()
    {
        using var written = new StringWriter();
        var screen = new RichScreen(written, Width);
        screen.ShowProgress("figure kinetic, free running, with a very long name", 0.42, "12 min left");
        screen.HideProgress();

        string[] lines = VisibleLines(written);
        Assert.Contains(lines, line => Regex.IsMatch(line, "^figure kinetic.* 42% 12 min left"));
        Assert.All(lines, line => Assert.InRange(line.Length, 0, Width));
    }

    [Theory]
    [InlineData(Width)]
    [InlineData(100)]
    public void A_table_fits_the_terminal_with_every_word_whole_and_users_text_is_no_markup(int width)
    {
        using var written = new StringWriter();
        var terminal = new Terminal(written, TextWriter.Null, writer => new RichScreen(writer, width));
        string[] row = ["[red]a_long_name_of_mine[/]", "< 0.003901 ± 0.000067", "0.00946981", "known discrepancy"];
        terminal.Print(new TextTable(["statement", "our test", "ours", "verdict"], [row]));

        string[] lines = VisibleLines(written);
        Assert.Superset(row.SelectMany(Words).ToHashSet(), lines.SelectMany(Words).ToHashSet());
        Assert.All(lines, line => Assert.InRange(line.Length, 0, width));
    }

    [Fact]
    public void A_pipe_gets_plain_columns()
    {
        using var written = new StringWriter();
        new Terminal(written, TextWriter.Null, _ => null).Print(
            new TextTable(
                null,
                [
                    ["y_l", "-0.61"],
                    ["period", "2.5"],
                ]
            )
        );
        Assert.Equal("y_l     -0.61\nperiod  2.5\n", written.ToString());
    }

    private static string[] Words(string text) => text.Split(' ');

    private static string[] VisibleLines(StringWriter written) =>
        Regex.Replace(written.ToString(), @"\e\[[0-9;?]*[A-Za-z]", "").Split('\r', '\n');
}
