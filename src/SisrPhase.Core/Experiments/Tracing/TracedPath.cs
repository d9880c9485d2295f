using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>How an adaptive path is solved.</summary>
internal sealed record Accuracy(double Tolerance, int FewestSteps);

/// <summary>One path from a file's initial values.</summary>
/// <param name="Log">Its steps.</param>
/// <param name="Spikes">Their times, if a reset or levels say what one is.</param>
/// <param name="Method">What stepped it.</param>
/// <param name="Step">Its step, unless that was adaptive.</param>
internal sealed record TracedPath(TraceLog Log, double[]? Spikes, string Method, double? Step)
{
    // A run has at least so many equal steps, which are looked at so often at most.
    private const int FewestSteps = 1000;
    private const int MostLooks = 400_000;

    // The solver crawls if at the pace of so many operations it would need the second number in all.
    private const double FewOperations = 4e8;
    private const double MostOperations = 2e12;

    // It also crawls if a run of so many steps averages below this share of the file's own, and the whole would
    // take the third number of them.
    private const int FewSteps = 100_000;
    private const double TinyStep = 0.01;
    private const double MostTinySteps = 3e7;

    private const int MostHalvings = 8;

    /// <summary>Whether it could not be followed to its end.</summary>
    public bool IsCut { get; init; }

    public Warning? Warning { get; init; }

    public static bool IsAdaptive(RunSettings settings) =>
        settings is { Step: null, Problem.Equations: { IsNoiseless: true, Model.Walls.Length: 0 } }
        && settings.Stepper == Stepper.Auto;

    public static TracedPath Of(RunSettings settings, Accuracy accuracy, Func<bool> isKnownToCrawl, Runner runner)
    {
        if (!IsAdaptive(settings))
        {
            return Stepped(settings, runner);
        }

        var crawled = new Warning(
            "equal_steps",
            "The adaptive solver crawls here, as it does where a path slides along a switch, "
                + "so equal steps were taken, and their error is not known.",
            $"Compare with a run at half of {Means.Step}."
        );
        if (Solved(settings, accuracy, isKnownToCrawl, runner) is { } solved)
        {
            return solved;
        }

        // A survey of the motion would crawl too, so none is made.
        (OdeDynamics dynamics, bool isCounted) = NoiselessDynamics(settings.Problem);
        return Stepped(settings, dynamics, settings.Problem.Equations.Step, isCounted, runner) with
        {
            Warning = crawled,
        };
    }

    // Its spikes are counted if a reset or the user's levels say what one is.
    private static (OdeDynamics Dynamics, bool IsCounted) NoiselessDynamics(Problem problem)
    {
        OdeSystem system = problem.Equations;
        var levels = new SpikeLevels(system, problem.Spike);
        bool hasLevels = system is { Threshold: not null, Rearm: not null };
        var dynamics = new OdeDynamics(
            system,
            RungeKuttaStepper.Instance,
            ports: [0],
            hasLevels ? levels.Between(0, 1) : levels.Uncounted,
            new SpikePhaseReader(1, turn: null)
        );
        return (dynamics, hasLevels || dynamics.Roles.Main is { Size: > 0 });
    }

    private static double[] TimesOf(List<Jump> jumps) =>
        [.. jumps.Where(jump => jump.From == Branch.Left).Select(jump => jump.Time)];

    private static bool Crawls(RunSettings settings, double timeGained, double work, long steps)
    {
        double stretchesInAll = settings.Duration / timeGained;
        bool hasTinySteps = steps >= FewSteps && timeGained / steps < TinyStep * settings.Problem.Equations.Step;
        return work * stretchesInAll > MostOperations || (hasTinySteps && steps * stretchesInAll > MostTinySteps);
    }

    // Null if the solver crawls.
    private static TracedPath? Solved(RunSettings settings, Accuracy accuracy, Func<bool> isKnownToCrawl, Runner runner)
    {
        (OdeSystem system, int spike) = (settings.Problem.Equations, settings.Problem.Spike);
        (OdeDynamics dynamics, bool isCounted) = NoiselessDynamics(settings.Problem);
        AdaptivePath solver = AdaptivePath.Free(
            new OdePath(dynamics, new Oscillator(dynamics, new Seed(0), Phase: 0), lane: 0, step: 0),
            accuracy.Tolerance
        );
        var log = new TraceLog(system, spike);
        List<Jump> jumps = [];
        bool isSound = true;
        (double Work, double Time) noted = default;
        long stepsSinceNoted = 0;
        log.Add(0, solver.Rows);
        for (int part = 1; part <= accuracy.FewestSteps && isSound; part++)
        {
            runner.Parallel.CancellationToken.ThrowIfCancellationRequested();
            double until = settings.Duration * part / accuracy.FewestSteps;
            while (solver.Time < until && (isSound = solver.Step(until, jumps)))
            {
                stepsSinceNoted++;
                double work = solver.Work - noted.Work;
                if (work > FewOperations || stepsSinceNoted >= FewSteps)
                {
                    if (isKnownToCrawl() || Crawls(settings, solver.Time - noted.Time, work, stepsSinceNoted))
                    {
                        return null;
                    }

                    noted = (solver.Work, solver.Time);
                    stepsSinceNoted = 0;
                }

                if (solver.BeforeReset is { } reached)
                {
                    log.Add(solver.Time, reached);
                }

                log.Add(solver.Time, solver.Rows);
            }

            runner.Report("trace", (double)part / accuracy.FewestSteps);
        }

        log.Close();
        return new TracedPath(log, isCounted ? TimesOf(jumps) : null, "adaptive", Step: null) { IsCut = !isSound };
    }

    // The first path of a free run, at a shorter step if it breaks down.
    private static TracedPath Stepped(RunSettings settings, Runner runner)
    {
        Problem problem = settings.Problem;
        Dynamics dynamics = problem.Survey.FreeDynamics(
            problem.StepAdvice,
            settings.Step,
            readsStates: false,
            mayAdapt: false
        );
        double step = Math.Min(dynamics.ScheduleFor(0).Step, settings.Step ?? settings.Duration / FewestSteps);
        bool isCounted = !problem.IsNoiseless || problem.Survey.Rule.IsReset;
        TracedPath path = Stepped(settings, dynamics, step, isCounted, runner);
        for (int halving = 1; halving <= MostHalvings && path.IsCut && settings.Step is null; halving++)
        {
            path = Stepped(settings, dynamics, Math.ScaleB(step, -halving), isCounted, runner);
        }

        return path;
    }

    private static TracedPath Stepped(
        RunSettings settings,
        Dynamics dynamics,
        double step,
        bool isCounted,
        Runner runner
    )
    {
        Problem problem = settings.Problem;
        var whole = new Clock(new StepSchedule(step), settings.Duration, samples: 1);
        var clock = new Clock(whole.Schedule, settings.Duration, Math.Min(whole.Steps, MostLooks));
        var population = (OdePopulation)
            dynamics.Create(
                [new Oscillator(dynamics, new Seed(settings.Seed).Child("free").Child(0), Phase: 0)],
                clock
            );
        var log = new TraceLog(problem.Equations, problem.Spike);
        for (long look = 0; look <= clock.Samples && population.Breakdown is null; look++)
        {
            runner.Parallel.CancellationToken.ThrowIfCancellationRequested();
            log.Add(clock.TimeOf(look), population.State(lane: 0, stepsAgo: 0));
            population.TakeSteps(look < clock.Samples ? clock.StepOf(look + 1) - clock.StepOf(look) : 0);
            if (look % FewestSteps == 0)
            {
                runner.Report("trace", (double)look / clock.Samples);
            }
        }

        log.Close();
        return new TracedPath(log, isCounted ? TimesOf(population.Jumps) : null, dynamics.Method!, step)
        {
            IsCut = population.Breakdown is not null,
            Warning = problem.IsNoiseless ? null : problem.Survey.Stillness ?? problem.Survey.LevelWarning,
        };
    }
}
