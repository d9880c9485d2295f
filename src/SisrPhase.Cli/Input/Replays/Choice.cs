namespace SisrPhase.Cli.Input;

/// <summary>
/// Something that the tool chooses if the user leaves an option out, and that another version may choose otherwise.
/// A manifest records each under the name of its option.
/// </summary>
/// <param name="Option">The option that overrules it.</param>
/// <param name="Subject">What is chosen, as a warning names it.</param>
internal sealed record Choice(Option Option, string Subject)
{
    public static readonly Choice Spike = new(SystemOptions.Spike, "the spike variable") { Grounds = Equations };

    public static readonly Choice Input = new(SystemOptions.Input, "the input variable")
    {
        Grounds = [.. Equations, SystemOptions.Spike],
    };

    public static readonly Choice Method = new(Options.Method, "the method") { Grounds = Equations };

    public static readonly Choice EdgeValues = new(NetworkOptions.EdgeValues, "the edges' own values")
    {
        Grounds = [NetworkOptions.Edges, CouplingOptions.Formulas],
    };

    public static readonly Choice EdgeColumns = new(NetworkOptions.EdgeColumns, "the edge file's columns");

    public static readonly Choice Threshold = new(SystemOptions.Threshold, "the threshold");

    public static readonly Choice Rearm = new(SystemOptions.Rearm, "the rearm level");

    public static readonly Choice Cycle = new(Options.Cycle, "the cycle");

    public static readonly Choice Sensitivity = new(Options.Sensitivity, "the sensitivity");

    /// <summary>A verb records its μ among its settings, but a figure has no option for it.</summary>
    public static readonly Choice Mu = new(Options.Mu, "the figure's mu");

    public static IReadOnlyList<Choice> All { get; } =
    [Spike, Input, Method, EdgeValues, EdgeColumns, Threshold, Rearm, Cycle, Sensitivity, Mu];

    public string Name => Option.Name;

    /// <summary>
    /// The options on which it rests. If a flag gives one of them, it is made afresh. Null stands for any option
    /// that changes the experiment.
    /// </summary>
    public Option[]? Grounds { get; private init; }

    private static Option[] Equations => [SystemOptions.System, SystemOptions.SystemText];

    /// <summary>The choices that a verb's summary shows, given the text of each of its keys.</summary>
    public static Dictionary<Choice, string?> InSummary(Func<string, string?> textOf) =>
        new()
        {
            [Spike] = textOf("spike_variable"),
            [Input] = textOf("input_variable"),
            [Threshold] = textOf(Threshold.Name),
            [Rearm] = textOf(Rearm.Name),
            [Cycle] = textOf(Cycle.Name),
            [Sensitivity] = textOf(Cycle.Name) is null ? textOf(Sensitivity.Name) : "hybrid",
        };
}
