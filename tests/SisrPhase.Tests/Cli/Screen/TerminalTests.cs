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

    [Fact]
    public void A_table_fits_a_narrow_terminal_and_users_text_is_no_markup()
    {
        using var written = new StringWriter();
        var terminal = new Terminal(written, TextWriter.Null, writer => new RichScreen(writer, Width));
        string[] row = ["[b]x[/]", "< 0.0039 ± 0.0007", "0.0005 ± 0.0006", "as it was"];
        terminal.Print(new TextTable(["statement", "our test", "ours", "verdict"], [row]));

        string[] lines = VisibleLines(written);
        Assert.Contains(lines, line => line.Contains("[b]x[/]", StringComparison.Ordinal));
        Assert.All(lines, line => Assert.InRange(line.Length, 0, Width));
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

    private static string[] VisibleLines(StringWriter written) =>
        Regex.Replace(written.ToString(), @"\e\[[0-9;?]*[A-Za-z]", "").Split('\r', '\n');
}
