using SisrPhase.Cli.Input;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Commands;

/// <summary>Where a verb reports, and what stops it.</summary>
internal sealed record Invocation(Terminal Terminal, CancellationToken Cancellation)
{
    /// <summary>A runner on the threads asked for, which reports to the terminal unless it is quiet.</summary>
    public Runner NewRunner(Settings settings, bool quiet = false) =>
        new(settings.Has(Options.Threads) ? settings.Get(Options.Threads) : null, quiet ? null : Terminal.Progress, Cancellation);

    public void Print(Settings settings, Summary summary) => Terminal.Print(settings.Get(Options.Json) ? summary.ToJson() : summary.ToText());
}

/// <summary>One thing that the tool does.</summary>
internal abstract class Verb
{
    public abstract string Name { get; }

    public abstract string Description { get; }

    /// <summary>A whole command line, shown in the help.</summary>
    public abstract string Example { get; }

    /// <summary>Its arguments, in order, and its options.</summary>
    public abstract IReadOnlyList<Option> Accepts { get; }

    /// <summary>Defaults of its own for options that it shares with other verbs.</summary>
    public virtual IReadOnlyList<DefaultSize> Sizes => [];

    public abstract ExitCode Execute(Settings settings, Invocation invocation);
}
