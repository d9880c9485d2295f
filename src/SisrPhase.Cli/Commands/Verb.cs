using SisrPhase.Cli.Input;

namespace SisrPhase.Cli.Commands;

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

    /// <summary>The options that it takes from a config, when these are given as flags.</summary>
    public virtual IEnumerable<Option> ReadsFromConfig(IEnumerable<Option> flags) => Accepts;

    public abstract ExitCode Execute(Settings settings, Invocation invocation);
}
