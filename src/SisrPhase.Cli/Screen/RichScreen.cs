using SisrPhase.Cli.Tables;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace SisrPhase.Cli.Screen;

/// <summary>
/// Tables and a progress bar that fit a terminal. Spectre.Console is loaded only when the output is a terminal.
/// </summary>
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

    // Squeezed columns would break a number between two lines.
    public void Show(TextTable text) =>
        console.Write(text.Width <= console.Profile.Width ? InColumns(text) : Stacked(text));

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

    private static Spectre.Console.Table InColumns(TextTable text)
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

        return table;
    }

    // Each row's name has a line of its own, and its other cells wrap below it.
    private static Rows Stacked(TextTable text)
    {
        static IRenderable[] Lines(string[] row, Decoration decoration) =>
            [
                Literal(row[0], decoration),
                new Padder(Literal(string.Join(" | ", row[1..]), decoration)).Padding(2, 0, 0, 0),
            ];

        IRenderable[] header = text.Header is null ? [] : Lines(text.Header, Decoration.Bold);
        return new Rows([.. header, .. text.Rows.SelectMany(row => Lines(row, Decoration.None))]);
    }

    // Users' text is never read as markup.
    private static Spectre.Console.Text Literal(string text, Decoration decoration) =>
        new(text, new Style(decoration: decoration));
}
