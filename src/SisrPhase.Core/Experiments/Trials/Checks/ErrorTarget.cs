using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Trials;

/// <summary>
/// Grows a free run until the sampling error and the step's bias of ω_e together are within a target.
/// </summary>
internal static class ErrorTarget
{
    // The shares of the target that are left to the sampling error, and to the step.
    private const double OfSampling = 0.5;
    private const double OfStep = 0.3;

    // A run grows by at least this factor, and by this much more than its error asks.
    private const double LeastGrowth = 2;
    private const double Margin = 1.2;
    private const int MostRounds = 6;

    // The neuron's step is halved at most so often. A shorter one would drown in single precision.
    private const int MostHalvings = 6;

    public static FreeTrial Reach(RunSettings given, double target, Func<RunSettings, FreeTrial> plan)
    {
        if (!given.Model.HasStepCheck())
        {
            throw new ParameterException("target-error", "is for the full model.");
        }

        RunSettings settings = WithinBound(
            given with
            {
                MayExtend = true,
                StepTolerance = Math.Min(OfStep * target, given.StepTolerance),
            },
            target,
            plan
        );

        FreeTrial trial = SelfCheck.Run(settings, plan);
        for (int round = 1; round < MostRounds && Larger(trial, target) is { } larger; round++)
        {
            trial = SelfCheck.Run(larger, plan);
        }

        return trial;
    }

    /// <summary>Why the target was missed, or null.</summary>
    public static Warning? Check(FreeTrial trial)
    {
        if (
            trial.Settings.TargetError is not { } target
            || Shares(trial) is not var (sampling, step)
            || double.Hypot(sampling, step) <= target
        )
        {
            return null;
        }

        double reached = double.Hypot(sampling, step);
        bool isStepAtFault = trial.Bias is null ? step > sampling : trial.Bias.Excess > 1;
        string cause = isStepAtFault
            ? "The step is too long for that."
            : Invariant($"That would take about {Steps(trial) * Math.Pow(reached / target, 2):0.#e0} steps.");
        FormattableString orShorten = $"Ask for a larger error, or give a shorter {SettingNames.Step}.";
        return new Warning(
            WarningCode.TargetMissed,
            Invariant($"omega_e has a relative error of {reached:G2}, and not {target:G2}. {cause}"),
            isStepAtFault ? orShorten : $"Ask for a larger error."
        );
    }

    /// <summary>What the progress display says of a run's cost.</summary>
    public static string Cost(RunSettings settings, Clock clock) =>
        Invariant($"omega_e to {settings.TargetError:G2}: {settings.Paths} paths, ")
        + Invariant($"{(double)settings.Paths * clock.Steps:0.#e0} steps");

    private static double Steps(FreeTrial trial) => (double)trial.Settings.Paths * trial.Clock.Steps;

    private static (double Sampling, double Step)? Shares(FreeTrial trial) =>
        trial.Found.Frequency is { StandardError: { } error, Value: not 0 and var frequency }
            ? (error / Math.Abs(frequency), (trial.StepError?.Value ?? 0) / Math.Abs(frequency))
            : null;

    // Where a closed form bounds the step's bias, no run needs to measure it.
    private static RunSettings WithinBound(RunSettings settings, double target, Func<RunSettings, FreeTrial> plan)
    {
        FreeTrial first = plan(settings);
        bool Exceeds(int halvings) =>
            first.Dynamics.Advice?.BiasAt(Math.ScaleB(first.Clock.Schedule.Step, -halvings)) > OfSampling * target;
        int needed = settings.Step is null ? Enumerable.Range(0, MostHalvings).Count(Exceeds) : 0;
        return needed > 0 ? settings with { Step = Math.ScaleB(first.Clock.Schedule.Step, -needed) } : settings;
    }

    // Null if the target is met, or no run within the budget would meet it.
    private static RunSettings? Larger(FreeTrial trial, double target)
    {
        if (Shares(trial) is not var (sampling, step))
        {
            return null;
        }

        bool isStepInDoubt = double.Hypot(sampling, step) > target && trial.Bias is { Excess: <= 1 };
        double growth = Math.Max(Margin * Math.Pow(sampling / (OfSampling * target), 2), LeastGrowth);
        if ((sampling <= OfSampling * target && !isStepInDoubt) || growth * trial.Work > Budget.ForTarget)
        {
            return null;
        }

        // Without noise more paths would only repeat the first.
        RunSettings settings = trial.Settings;
        double paths = LaneRows.Width * Math.Ceiling(growth * settings.Paths / LaneRows.Width);
        if (trial.Problem.IsNoiseless)
        {
            return trial.MayLastLonger
                ? settings with
                {
                    Duration = RoundNumber.ToDigits(growth * settings.Duration, 2),
                }
                : null;
        }

        return Limit.Paths.Holds(paths) ? settings with { Paths = (int)paths } : null;
    }
}
