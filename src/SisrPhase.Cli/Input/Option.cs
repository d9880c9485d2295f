using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>A setting, given as --name on the command line or as a key of a config.</summary>
internal abstract class Option(string name, string placeholder, string help)
{
    public string Name => name;

    /// <summary>What help shows for the value. A switch has none.</summary>
    public string Placeholder => placeholder;

    public string Help => help;

    public bool IsSwitch => placeholder.Length == 0;

    /// <summary>Whether it is given by position on the command line, with no --name.</summary>
    public bool IsArgument { get; init; }

    /// <summary>Whether it may be given many times. Its parser then gets one value a line.</summary>
    public bool Repeats { get; init; }

    /// <summary>Whether it names a file, which a config gives relative to its own folder.</summary>
    public bool IsPath { get; init; }

    /// <summary>Tells which values name a file, for an option that also takes others.</summary>
    public Func<string, bool>? NamesFile { get; init; }

    /// <summary>Whether it only records the hash of an input file.</summary>
    public bool IsHash { get; init; }

    /// <summary>Whether it can change a table. Only such options are recorded in a manifest.</summary>
    public bool ShapesResults { get; init; } = true;

    /// <summary>Its range for the neuron, where a user's system has another.</summary>
    public Limit? NeuronLimit { get; init; }

    public IReadOnlyList<string> Choices { get; init; } = [];

    public object? Default { get; init; }

    /// <summary>The checked value. A <see cref="UsageException"/> names this option and its range.</summary>
    public abstract object Parse(string text);
}

internal sealed class Option<T>(string name, string placeholder, string help, Func<string, T> parse)
    : Option(name, placeholder, help)
    where T : notnull
{
    public override object Parse(string text) => parse(text.Trim());
}
