using SisrPhase.Cli.Input;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Commands;

/// <summary>Where a verb reports, and what stops it.</summary>
internal sealed record Invocation(Terminal Terminal, CancellationToken Cancellation)
{
    /// <summary>A runner on the threads asked for, which reports to the terminal unless it is quiet.</summary>
    public Runner NewRunner(Settings settings, bool quiet = false)
    {
        int? threads = settings.Has(Options.Threads) ? settings.Get(Options.Threads) : null;
        var runner = new Runner(threads, quiet ? null : Terminal.Progress, Cancellation);
        Measurements.HandTo(runner, settings);
        return runner;
    }

    public ResultFolder Open(string folder) => new(folder, warning => Terminal.Warn(warning));

    /// <summary>The summary, with the code of each warning so far and any others that the results hold.</summary>
    public string ToJson(Summary summary, params IEnumerable<string> otherCodes) =>
        summary.ToJson(Terminal.Warnings.Select(warning => warning.Code).Concat(otherCodes));

    public void Print(Settings settings, Summary summary, params IEnumerable<string> otherCodes)
    {
        if (settings.Get(Options.Json))
        {
            Terminal.Print(ToJson(summary, otherCodes));
        }
        else
        {
            Terminal.Print(summary.ToText());
            Terminal.Print(summary[Summary.Remark] is string remark ? $"\n{remark}\n" : "");
        }
    }
}
