using SisrPhase.Experiments;

namespace SisrPhase.Cli.Input;

/// <summary>A verb's own default for the size of its run, and the smaller one that --quick takes.</summary>
internal abstract record DefaultSize(Option Option, string Help)
{
    protected static string InWords(double usual, double quick) =>
        usual == quick ? $"{usual}" : $"{usual}, or {quick} with --quick";
}

/// <summary>A number of paths or pairs.</summary>
internal sealed record DefaultCount(Option<int> Of, int Usual, int Quick) : DefaultSize(Of, InWords(Usual, Quick))
{
    /// <summary>The number for a system with no noise, where more would only repeat each other.</summary>
    public int? WithoutNoise { get; init; }

    public int In(Settings settings)
    {
        int usual = settings.Quick ? Quick : Usual;
        return settings.Get(Of, settings.System.Problem.IsNoiseless ? WithoutNoise ?? usual : usual);
    }
}

/// <summary>
/// A duration in the problem's units of time. One that asks for a longer run gets that.
/// </summary>
internal sealed record DefaultDuration(double Usual, double Quick)
    : DefaultSize(Options.Duration, InWords(Usual, Quick))
{
    /// <summary>Whether a problem that asks for a shorter run gets that too.</summary>
    public bool IsFree { get; init; }

    public double In(Settings settings, Runner runner) =>
        settings.Get(Options.Duration, () => Default(settings, runner));

    private double Default(Settings settings, Runner runner)
    {
        double units = settings.Quick ? Quick : Usual;
        Problem problem = settings.ProblemIn(runner);
        double usual = Scales.Times(units, problem.Scales.Time);
        return IsFree || problem.DependsOnTime ? problem.Duration ?? usual : Math.Max(problem.Duration ?? 0, usual);
    }
}
