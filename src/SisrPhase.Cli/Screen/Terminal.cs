using System.Diagnostics;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Screen;

/// <summary>
/// Results go to standard output, and progress and warnings to standard error. A terminal gets tables and a bar that
/// fit it. A pipe gets plain columns, and a few lines of progress.
/// </summary>
/// <param name="output">Standard output.</param>
/// <param name="error">Standard error.</param>
/// <param name="screenOf">The terminal behind one of them, or null for a pipe. It is asked only when needed.</param>
internal sealed class Terminal(TextWriter output, TextWriter error, Func<TextWriter, RichScreen?> screenOf)
{
    // Shorter work shows no progress at all.
    private const double SecondsBeforeProgress = 0.2;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, Warning> warned = [];
    private readonly long opened = Stopwatch.GetTimestamp();
    private readonly Lazy<RichScreen?> progressScreen = new(() => screenOf(error));
    private Work work = new("", 0, 0);
    private double lastShown;

    /// <summary>What the work in progress is part of, such as a figure.</summary>
    public string Topic { get; set; } = "";

    /// <summary>The warnings that were given so far, in order.</summary>
    public IReadOnlyList<Warning> Warnings
    {
        get
        {
            lock (gate)
            {
                return [.. warned.Values];
            }
        }
    }

    public void Print(string text)
    {
        try
        {
            WithoutBar(() => output.Write(text));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException("Cannot write to standard output: it is closed or full.");
        }
    }

    public void Print(TextTable table)
    {
        if (screenOf(output) is { } screen)
        {
            WithoutBar(() => screen.Show(table));
        }
        else
        {
            Print(table.ToPlainText());
        }
    }

    public void Note(string message) => WithoutBar(() => error.Write(message + "\n"));

    /// <summary>Each warning is given once.</summary>
    public void Warn(params IEnumerable<Warning> warnings)
    {
        lock (gate)
        {
            foreach (Warning warning in warnings.Where(one => warned.TryAdd(one.WithFlags(), one)))
            {
                Note($"warning: {warning.WithFlags()}");
            }
        }
    }

    public void Progress(string label, double share)
    {
        lock (gate)
        {
            double now = Stopwatch.GetElapsedTime(opened).TotalSeconds;
            bool continues = label == work.Label && share >= work.Share;
            work = new Work(label, share, continues ? work.Started : now);
            double spent = now - work.Started;
            if (share is <= 0 or >= 1 || spent < SecondsBeforeProgress)
            {
                return;
            }

            string name = Topic.Length > 0 ? $"{Topic}, {label}" : label;
            ShowProgress(name, share, secondsLeft: spent * (1 - share) / share, now);
        }
    }

    private static string InWords(double seconds) =>
        seconds switch
        {
            < 100 => $"{Math.Ceiling(seconds)} s left",
            < 6000 => $"{seconds / 60:F0} min left",
            _ => $"{seconds / 3600:F1} h left",
        };

    private void ShowProgress(string name, double share, double secondsLeft, double now)
    {
        if (progressScreen.Value is { } screen)
        {
            screen.ShowProgress(name, share, InWords(secondsLeft));
            return;
        }

        // In a pipe the lines grow rarer as the run goes on, so that even a long one prints few.
        if (now - lastShown >= Math.Max(2, now / 2))
        {
            lastShown = now;
            error.Write($"{name}: {100 * share, 3:F0}%, {InWords(secondsLeft)}\n");
        }
    }

    private void WithoutBar(Action write)
    {
        lock (gate)
        {
            if (progressScreen.IsValueCreated)
            {
                progressScreen.Value?.HideProgress();
            }

            write();
        }
    }

    /// <summary>The piece of work in hand, and the second at which it began.</summary>
    private readonly record struct Work(string Label, double Share, double Started);
}
