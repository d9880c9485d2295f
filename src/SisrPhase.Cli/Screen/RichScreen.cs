using SisrPhase.Cli.Tables;
using Spectre.Console;

namespace SisrPhase.Cli.Screen;

/// <summary>Tables and a progress bar that fit a terminal. Only a terminal pays for loading their library.</summary>
internal sealed class RichScreen
{
    private readonly IAnsiConsole console;
    private LiveBar? bar;

    /// <summary>The width is the terminal's, unless one is given.</summary>
    public RichScreen(TextWriter writer, int? width = null)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Interactive = InteractionSupport.Yes,
            Ansi = width is null ? AnsiSupport.Detect : AnsiSupport.Yes,
        };
        console = AnsiConsole.Create(settings);
        if (width is { } columns)
        {
            console.Profile.Width = columns;
        }
    }

    public void Show(TextTable text)
    {
        var table = new Spectre.Console.Table().NoBorder();
        table.ShowHeaders = text.Header is not null;
        foreach (string heading in text.Header ?? [.. text.Rows[0].Select(_ => "")])
        {
            table.AddColumn(new TableColumn(Literal(heading, Decoration.Bold)).PadRight(2));
        }

        foreach (string[] row in text.Rows)
        {
            table.AddRow(row.Select(cell => Literal(cell, Decoration.None)));
        }

        console.Write(table);
    }

    public void ShowProgress(string name, double share, string timeLeft)
    {
        bar ??= new LiveBar(console);
        bar.Update(name, share, timeLeft);
    }

    /// <summary>Wipes the bar, so that a line can be written in its place.</summary>
    public void HideProgress()
    {
        bar?.Stop();
        bar = null;
    }

    // Users' text is never read as markup.
    private static Spectre.Console.Text Literal(string text, Decoration decoration) =>
        new(text, new Style(decoration: decoration));
}
