using SisrPhase.Experiments.Estimation;

namespace SisrPhase.Experiments.Trials;

/// <summary>
/// How far a run may refine itself. Work is counted in instructions on one lane, and never in seconds, so that results
/// do not depend on the machine. Two cores do about 3e10 a second.
/// </summary>
internal static class Budget
{
    /// <summary>A run that aims at a given error may grow to this.</summary>
    public const double ForTarget = 3e15;

    /// <summary>Paired kicks may grow to this.</summary>
    public const double ForMeasurement = 1.2e12;

    private const double ForWish = 1e11;
    private const double ForStep = 6e11;
    private const double ForDoubt = 2.5e12;

    // However large a run is, it may be repeated at a step that is so many times shorter.
    private const double LeastShortening = 4;

    public static double ForShorterStep(Trial first) =>
        first.Settings.TargetError is null ? Math.Max(ForStep, LeastShortening * first.Work) : ForTarget;

    public static double ForLongerRun(Need need) =>
        need switch
        {
            Need.Must => ForDoubt,
            Need.Wish => ForWish,
            _ => -1,
        };
}
