using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>The options that put a user's equations in place of the neuron.</summary>
internal static class SystemOptions
{
    public static readonly Option<string> System = new(
        "system",
        "FILE",
        $"An XPPAUT .ode file to use in place of the neuron, or an example: {string.Join(", ", Examples.Names)}.",
        Locate
    )
    {
        IsPath = true,
        Choices = Examples.Names,
    };

    public static readonly Option<string> SystemText = new(
        "system-text",
        "TEXT",
        "The equations themselves, as a manifest records them.",
        text => text
    );

    public static readonly Option<Assignments> Set = Assignments.Option(
        Limit.OfFile("set"),
        "NAME=VALUE",
        "A parameter or initial value of --system. May be repeated."
    );

    public static readonly Option<Assignments> AddNoise = Assignments.Option(
        Limit.AddedNoise,
        "NAME=D",
        "Adds sqrt(D) dW to a variable. May be repeated."
    );

    public static readonly Option<double> AtTime = new(
        "at-time",
        "T",
        "Holds t at this value in the equations of --system, which makes them autonomous.",
        text => Values.ParseNumber(Limit.OfFile("at-time"), text)
    );

    public static readonly Option<WallText[]> Wall = new(
        "wall",
        "NAME=LOW:HIGH",
        "Reflecting walls for a variable. Either end may be empty. May be repeated.",
        text => [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(WallText.Parse)]
    )
    {
        Repeats = true,
    };

    public static readonly Option<string> Input = Name(
        "input",
        "The variable that is forced, kicked and coupled; by default the slow one, or else that of --spike."
    );

    public static readonly Option<string> Spike = Name(
        "spike",
        "The variable, aux or fixed quantity in which spikes are counted; by default the voltage."
    );

    public static readonly Option<double> Threshold = Level("threshold", "The level that a spike rises through");

    public static readonly Option<double> Rearm = Level("rearm", "The level that must be reached between two spikes");

    public static readonly Option<string> Precision = Values.Choice(
        "precision",
        "Of a user's system, by default double. Single is faster.",
        ["double", "single"]
    );

    public static Option[] OfEquations => [System, SystemText, Set, AddNoise, AtTime, Wall];

    public static Option[] OfTheory => [.. OfEquations, Input, Spike];

    public static Option[] OfSimulation => [Threshold, Rearm, Precision];

    private static Option<string> Name(string option, string help) => new(option, "NAME", help, text => text);

    private static Option<double> Level(string option, string help) =>
        new(option, "NUMBER", $"{help}; by default it is found.", text =>
            Values.ParseNumber(Limit.OfFile(option), text)
        );

    // A file of that name comes before an example.
    private static string Locate(string text)
    {
        string name = text.EndsWith(Examples.Extension, StringComparison.Ordinal)
            ? text[..^Examples.Extension.Length]
            : text;
        return !File.Exists(text) && Examples.Names.Contains(name) ? name : Values.ParsePath("system", text);
    }
}
