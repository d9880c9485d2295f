using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Trials;

/// <summary>Repeats a run at steps that differ by powers of 1.5, and descends until the step's bias is small.</summary>
internal sealed class StepLadder<T>
    where T : Trial
{
    private const double Ratio = 1.5;
    private const int MostRungsAtOnce = 3;
    private const int MostDescents = 8;

    // A run that only checks another has this share of its paths, but a whole block where that costs no more.
    private const int PathsPerCheck = 4;
    private const int FewestNoisyPaths = 16;

    private readonly Func<RunSettings, T> plan;
    private readonly double mostWork;

    /// <summary>Runs the trial, at a shorter step if it breaks down.</summary>
    public StepLadder(T first, Func<RunSettings, T> plan)
    {
        this.plan = plan;
        mostWork = Budget.ForShorterStep(first);
        Best = Sound(first);
    }

    /// <summary>The run at the shortest step so far.</summary>
    public T Best { get; private set; }

    /// <summary>Measures the bias, and lowers it as far as the budget and the settings allow.</summary>
    public T Refine()
    {
        if (Best.Metrics.All(metric => metric.Value is null))
        {
            return Best;
        }

        T first = Best;
        List<T> coarser = Checks(rungs: [2, 1]);
        var bias = new StepBias(Best, coarser);
        for (int descent = 0; descent < MostDescents && !bias.IsAccepted; descent++)
        {
            double wanted = Math.Ceiling(Math.Log(bias.Excess, Ratio) / Best.Dynamics.Order);
            if (Below(Best, (int)Math.Clamp(wanted, 1, MostRungsAtOnce)) is not { } finer)
            {
                break;
            }

            coarser.Add(Best);
            Best = Sound(finer);
            bias = new StepBias(Best, coarser.TakeLast(2));
        }

        // Longer steps may fail where this one is sound, so shorter ones have the last word.
        bool isInDoubt = Best == first && bias.Warning is not null && !bias.IsConsistent;
        Best.Bias = isInDoubt ? new StepBias(Best, Checks(rungs: [-2, -1])) : bias;
        return Best;
    }

    private static RunSettings Moved(RunSettings settings, int rungs) =>
        settings with
        {
            StepFactor = settings.StepFactor * Math.Pow(Ratio, rungs),
        };

    // So many rungs lower, or as many as it can afford. A step that was given stays.
    private T? Below(T trial, int rungs)
    {
        int affordable = (int)Math.Min(Math.Log(mostWork / trial.Work, Ratio), rungs);
        return trial.Settings.Step is null && affordable > 0 ? plan(Moved(trial.Settings, -affordable)) : null;
    }

    private T Sound(T trial)
    {
        Breakdown? earlier = null;
        for (int descent = 0; ; descent++)
        {
            try
            {
                trial.Start()();
                return trial;
            }
            catch (NoAnswerException error) when (Breakdown.Of(error) is { } breakdown && descent < MostDescents)
            {
                if (breakdown.Repeats(earlier) || Below(trial, rungs: 2) is not { } finer)
                {
                    throw;
                }

                (trial, earlier) = (finer, breakdown);
            }
        }
    }

    // Those of some smaller runs on other rungs that do not break down.
    private List<T> Checks(int[] rungs)
    {
        RunSettings settings = Best.Settings;
        int fewest = Math.Clamp(settings.Paths, settings.Problem.IsNoiseless ? 1 : FewestNoisyPaths, LaneRows.Width);
        int share = settings.TargetError is null ? settings.Paths / PathsPerCheck : settings.Paths;
        RunSettings smaller = settings with { Paths = Math.Max(share, fewest), IsCheck = true };
        T[] checks = [.. rungs.Select(rung => plan(Moved(smaller, rung)))];
        Action[] waits = [.. checks.Select(check => check.Start())];
        return [.. checks.Where((_, index) => Succeeds(waits[index]))];
    }

    private static bool Succeeds(Action wait)
    {
        try
        {
            wait();
            return true;
        }
        catch (NoAnswerException)
        {
            return false;
        }
    }
}
