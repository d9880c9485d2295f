using System.Diagnostics;

namespace SisrPhase.Cli.Screen;

/// <summary>Results go to standard output; progress and warnings to standard error, as a bar on a terminal and a few lines in a pipe.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, Func<bool> isInteractive)
{
    private const int BarWidth = 24;

    private readonly Lock gate = new();
    private readonly HashSet<string> warned = [];
    private readonly long opened = Stopwatch.GetTimestamp();
    private (string Label, double Share, TimeSpan Started) work = ("", 0, default);
    private TimeSpan lastShown;
    private bool barIsShown;

    /// <summary>What the work in progress is part of, such as a figure.</summary>
    public string Topic { get; set; } = "";

    public void Print(string text) => Write(output, text);

    public void Note(string message) => Write(error, message + "\n");

    /// <summary>Each warning is given once.</summary>
    public void Warn(string message)
    {
        lock (gate)
        {
            if (warned.Add(message))
            {
                Note($"warning: {message}");
            }
        }
    }

    public void Progress(string label, double share)
    {
        lock (gate)
        {
            TimeSpan now = Stopwatch.GetElapsedTime(opened);
            work = (label, share, label == work.Label && share >= work.Share ? work.Started : now);

            // In a pipe the lines grow rarer as the run goes on, so that even a long one prints few.
            double pause = isInteractive() ? 0.1 : Math.Max(2, now.TotalSeconds / 2);
            if (share is <= 0 or >= 1 || (now - lastShown).TotalSeconds < pause || (now - work.Started).TotalSeconds < 0.2)
            {
                return;
            }

            lastShown = now;
            double left = (now - work.Started).TotalSeconds * (1 - share) / share;
            string status = $"{100 * share,3:F0}%, {(left < 100 ? $"{Math.Ceiling(left)} s" : left < 6000 ? $"{left / 60:F0} min" : $"{left / 3600:F1} h")} left";
            string name = Topic.Length > 0 ? $"{Topic}, {label}" : label;
            Write(error, isInteractive() ? $"{name} [{new string('#', (int)(share * BarWidth)),-BarWidth}] {status}" : $"{name}: {status}\n");
            barIsShown = isInteractive();
        }
    }

    private void Write(TextWriter writer, string text)
    {
        lock (gate)
        {
            if (barIsShown)
            {
                error.Write("\r\e[K");
                barIsShown = false;
            }

            writer.Write(text);
        }
    }
}
