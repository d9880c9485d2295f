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
    /// <summary>The number for a user's system with no noise, where more would only repeat each other.</summary>
    public int? WithoutNoise { get; init; }

    public int In(Settings settings)
    {
        int usual = settings.Quick ? Quick : Usual;
        return settings.Get(Of, settings.System.Equations is { IsNoiseless: true } ? WithoutNoise ?? usual : usual);
    }
}

/// <summary>
/// A duration for the neuron. A user's system takes its own, or as many of its units if that is longer.
/// </summary>
internal sealed record DefaultDuration(double Usual, double Quick)
    : DefaultSize(Options.Duration, InWords(Usual, Quick))
{
    /// <summary>Whether a user's system takes its own in any case.</summary>
    public bool IsFree { get; init; }

    public double In(Settings settings, Runner runner) =>
        settings.Get(Options.Duration, () => Default(settings, runner));

    private double Default(Settings settings, Runner runner)
    {
        double units = settings.Quick ? Quick : Usual;
        if (settings.System.Equations is not { } system)
        {
            return units;
        }

        double own = runner.SurveyOf(system).Duration;
        return IsFree ? own : Math.Max(own, Scales.Times(units, runner.ScalesOf(settings.Run()).Time));
    }
}
