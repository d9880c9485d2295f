using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Input;

/// <summary>The options that say how oscillators feel each other.</summary>
internal static class CouplingOptions
{
    public static readonly Option<string[]> Formulas = new(
        "coupling",
        "'NAME: FORMULA'",
        "NAME's rate gains mu times the weighted sum of FORMULA, in which v is the receiver's variable and v_pre the "
            + "sender's; by default the difference in --input. May be repeated.",
        ParseFormulas
    )
    {
        Repeats = true,
    };

    public static readonly Option<double> Delay = new(
        Limit.Delay.Name,
        "TIME",
        "The sender is read this much earlier; by default 0.",
        text => Values.ParseNumber(Limit.Delay, text)
    );

    public static readonly Option<Assignments> CommonNoise = Assignments.Option(
        Limit.CommonNoise,
        "NAME=D",
        "Adds sqrt(D) dW to a variable, with one W for a pair or network. May be repeated."
    );

    public static Option[] OfTheory => [Formulas, Delay];

    public static Option[] OfRun => [Formulas, Delay, CommonNoise];

    /// <summary>The coupling that the options give, at μ = 1.</summary>
    public static Coupling Shape(Settings settings) =>
        new(mu: 1)
        {
            Formulas = settings.Has(Formulas) ? settings.Get(Formulas) : [],
            Delay = settings.Has(Delay) ? settings.Get(Delay) : 0,
            CommonNoise = settings.Has(CommonNoise)
                ? settings.Get(CommonNoise).Values
                : new Dictionary<string, double>(),
        };

    /// <summary>The same at --mu, or else at a weak strength.</summary>
    public static Coupling For(Settings settings, RunSettings run, Graph? graph, Runner runner)
    {
        Coupling shape = Shape(settings);
        return shape.WithMu(settings.Get(Options.Mu, () => new PhaseReduction(run, runner).WeakMu(shape, graph)));
    }

    private static string[] ParseFormulas(string text) =>
        text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) is [_, ..] lines
            ? lines
            : throw new UsageException("--coupling must be like 'v: v_pre-v', but is empty.");
}
