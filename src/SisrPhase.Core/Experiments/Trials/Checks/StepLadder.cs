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

    // A verdict that is still open after so many descents is left to a warning.
    private const int MostOpenDescents = 2;

    // At five times the step, a bias stands out from the noise even where the paths do not keep together.
    private const int FarRung = 4;

    // A run that only checks another has this share of its paths, but a whole block where that costs no more.
    private const int PathsPerCheck = 4;
    private const int FewestNoisyPaths = 16;

    private readonly Func<RunSettings, T> plan;
    private readonly double mostWork;

    // All runs so far but the best.
    private readonly List<T> others = [];

    /// <summary>Runs the trial, at a shorter step if it breaks down.</summary>
    public StepLadder(T first, Func<RunSettings, T> plan)
    {
        this.plan = plan;
        mostWork = Budget.ForShorterStep(first);
        Best = Sound(first);
    }

    /// <summary>The run at the shortest step so far.</summary>
    public T Best { get; private set; }

    private int FewestPaths =>
        Math.Clamp(Best.Settings.Paths, Best.Problem.IsNoiseless ? 1 : FewestNoisyPaths, LaneRows.Width);

    /// <summary>Measures the bias, and lowers it as far as the budget and the settings allow.</summary>
    public T Refine()
    {
        if (Best.Metrics.All(metric => metric.Value is null))
        {
            return Best;
        }

        StepBias bias = Measure();
        int descents = 0;
        int openDescents = 0;
        while (descents < MostDescents && (bias.Excess > 1 || (!bias.Holds && openDescents++ < MostOpenDescents)))
        {
            double wanted = bias.Excess > 1 ? Math.Ceiling(Math.Log(bias.Excess, Ratio) / Best.Dynamics.Order) : 2;
            if (Below(Best, (int)Math.Min(wanted, MostRungsAtOnce)) is not { } finer)
            {
                break;
            }

            others.AddRange(Best.Settings.Paths >= FewestPaths ? [Best] : []);
            Best = Sound(finer);
            bias = Measure();
            descents++;
        }

        // Longer steps may fail where this one is sound, so shorter ones have the last word.
        Best.Bias =
            descents == 0 && bias.MayBlameOthers ? new StepBias(Best, Companions([-2, -1], areWhole: false)) : bias;
        return Best;
    }

    // Adds companions, the cheapest first, for as long as the verdict is open.
    private StepBias Measure()
    {
        var bias = new StepBias(Best, others);
        void AddIfOpen(int[] rungs, bool areWhole)
        {
            if (!bias.Holds && bias.Excess <= 1)
            {
                others.AddRange(Companions(rungs, areWhole));
                bias = new StepBias(Best, others);
            }
        }

        AddIfOpen([2, 1], areWhole: Best.Settings.TargetError is not null);
        if (bias.IsMeasured)
        {
            AddIfOpen([FarRung], areWhole: true);
            bool canGrow =
                Best is EnsembleTrial && Best.Settings.Paths > FewestPaths && Best.Settings.TargetError is null;
            AddIfOpen(canGrow ? [2] : [], areWhole: true);
        }

        return bias;
    }

    // So many rungs lower, or as many as it can afford. A step that was given stays.
    private T? Below(T trial, int rungs)
    {
        int affordable = (int)Math.Min(Math.Log(mostWork / trial.Work, Ratio), rungs);
        RunSettings finer = trial.Settings with
        {
            StepFactor = trial.Settings.StepFactor.Times(Math.Pow(Ratio, -affordable)),
        };
        return trial.Settings.Step is null && affordable > 0 ? plan(finer) : null;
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

    // Those runs on other rungs that do not break down. They share the noise of the best run's first paths. If it has
    // too few paths to compare with, one more stands in for it on its own rung.
    private List<T> Companions(int[] rungs, bool areWhole)
    {
        RunSettings settings = Best.Settings;
        int paths = Math.Max(areWhole ? settings.Paths : settings.Paths / PathsPerCheck, FewestPaths);
        T On(int rung) =>
            plan(
                settings with
                {
                    Paths = paths,
                    IsCheck = true,
                    StepFactor = settings.StepFactor.CompanionAt(Math.Pow(Ratio, rung)),
                }
            );

        T[] checks = [.. rungs.Concat(paths > settings.Paths && !areWhole ? [0] : []).Select(On)];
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
