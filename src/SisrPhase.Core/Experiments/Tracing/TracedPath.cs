using SisrPhase.Equations;
using SisrPhase.Experiments.Surveying;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Tracing;

/// <summary>How an adaptive path is solved.</summary>
internal sealed record Accuracy(double Tolerance, int FewestSteps);

/// <summary>One path from a file's initial values.</summary>
/// <param name="Log">Its steps.</param>
/// <param name="Spikes">Their times, if a reset or levels say what one is.</param>
/// <param name="Method">What stepped it.</param>
/// <param name="Step">Its step, unless that was adaptive.</param>
internal sealed record TracedPath(TraceLog Log, double[]? Spikes, string Method, double? Step)
{
    // A trace has at least so many equal steps, so that it can be drawn. They are looked at so often at most.
    private const int FewestSteps = 1000;
    private const int MostLooks = 400_000;

    // A path is taken again at a shorter step so often at most.
    private const int MostRepeats = 8;

    /// <summary>Whether it could not be followed to its end.</summary>
    public bool IsCut { get; init; }

    public Warning? Warning { get; init; }

    /// <summary>The operations that the adaptive solver took.</summary>
    public double Work { get; init; }

    /// <summary>Those that a reset or levels count, or else its peaks.</summary>
    public double[] SpikeTimes => Spikes ?? [.. Log.Peaks.Spikes.Select(peak => peak.Time)];

    public static bool IsAdaptive(RunSettings settings) =>
        settings is { Step: null, Problem.Equations: { IsNoiseless: true, Model.Walls.Length: 0 } }
        && settings.Stepper == Stepper.Auto;

    public static TracedPath Of(RunSettings settings, Accuracy accuracy, Func<bool> isKnownToStall, Runner runner)
    {
        if (!IsAdaptive(settings))
        {
            return WithoutSurvey(settings, runner) ?? Surveyed(settings, runner);
        }

        // A survey of the motion would stall too, so none is made.
        return Solved(settings, accuracy, isKnownToStall, runner)?.WithoutFloor(settings.Problem)
            ?? FromFile(settings, runner) with
            {
                Warning = new Warning(
                    WarningCode.EqualSteps,
                    "The adaptive solver stalls here, as it does where a path slides along a switch, "
                        + "so equal steps were taken, and their error is not known.",
                    $"Compare with a run at half of {SettingNames.Step}."
                ),
            };
    }

    /// <summary>
    /// The equations with no survey. Their spikes are counted if a reset or given levels say what one is.
    /// </summary>
    public static (OdeDynamics Dynamics, bool IsCounted) Unsurveyed(Problem problem, FixedStepper stepper)
    {
        OdeSystem system = problem.Equations;
        var levels = new SpikeLevels(system, problem.Spike);
        bool hasLevels = system is { Threshold: not null, Rearm: not null };
        var dynamics = new OdeDynamics(
            system,
            stepper,
            ports: [0],
            hasLevels ? levels.Between(0, 1) : levels.Uncounted,
            new SpikePhaseReader(1, turn: null)
        );
        return (dynamics, hasLevels || dynamics.Roles.Main is { Size: > 0 });
    }

    // Only the path's range shows whether its reset was a spike.
    private TracedPath WithoutFloor(Problem problem) =>
        Spikes is not null
        && problem.Equations is not { Threshold: not null, Rearm: not null }
        && new SpikeLevels(problem.Equations, problem.Spike).IsResetFloor(
            Log.Peaks.Low,
            Log.Peaks.High,
            Log.SomeStates()
        )
            ? this with
            {
                Spikes = null,
            }
            : this;

    private static double[] TimesOf(List<Jump> jumps) =>
        [.. jumps.Where(jump => jump.From == Branch.Left).Select(jump => jump.Time)];

    // Null if the solver stalls.
    private static TracedPath? Solved(RunSettings settings, Accuracy accuracy, Func<bool> isKnownToStall, Runner runner)
    {
        (OdeSystem system, int spike) = (settings.Problem.Equations, settings.Problem.Spike);
        (OdeDynamics dynamics, bool isCounted) = Unsurveyed(settings.Problem, RungeKuttaStepper.Instance);
        AdaptivePath solver = AdaptivePath.Free(
            new OdePath(dynamics, new Oscillator(dynamics, new Seed(0), Phase: 0), lane: 0, step: 0),
            accuracy.Tolerance,
            settings.Duration
        );
        var log = new TraceLog(system, spike);
        List<Jump> jumps = [];
        bool isSound = true;
        log.Add(0, solver.Rows);
        for (int part = 1; part <= accuracy.FewestSteps && isSound; part++)
        {
            runner.Parallel.CancellationToken.ThrowIfCancellationRequested();
            double until = settings.Duration * part / accuracy.FewestSteps;
            while (solver.Time < until && (isSound = solver.Step(until, jumps)))
            {
                if (solver.Solver.HasReset)
                {
                    log.Add(solver.Time, solver.Solver.Reached);
                }

                log.Add(solver.Time, solver.Rows);
            }

            if (solver.Solver.HasStalled || isKnownToStall())
            {
                return null;
            }

            runner.Report("trace", (double)part / accuracy.FewestSteps);
        }

        log.Close();
        return new TracedPath(log, isCounted ? TimesOf(jumps) : null, "adaptive", Step: null)
        {
            IsCut = !isSound,
            Work = solver.Work,
            Warning = solver.Solver.EventWarning,
        };
    }

    // Null unless it is plain what its spikes are. Under noise only a reset, given levels or a voltage in millivolts
    // tell that without a survey of many paths.
    private static TracedPath? WithoutSurvey(RunSettings settings, Runner runner)
    {
        Problem problem = settings.Problem;
        bool isCounted = Unsurveyed(problem, RungeKuttaStepper.Instance).IsCounted;
        TracedPath? path = isCounted || problem.SpikeName is ['v' or 'V', ..] ? FromFile(settings, runner) : null;
        return path is { Spikes: not null } or { Log.Peaks.AreMillivolts: true } ? path : null;
    }

    // The guess at the step knows only the initial state at first, and then the states that the path has shown.
    private static TracedPath FromFile(RunSettings settings, Runner runner)
    {
        (Problem problem, OdeSystem system) = (settings.Problem, settings.Problem.Equations);
        var guess = new StepGuess(system, problem.Survey.Dependencies);
        TracedPath Run(Scheme scheme)
        {
            (OdeDynamics dynamics, bool isCounted) = Unsurveyed(
                problem,
                settings.Stepper as FixedStepper ?? scheme.Stepper
            );
            return Unbroken(settings, dynamics, scheme.Step, isCounted, runner);
        }

        Scheme first = guess.At([system.InitialState()], Math.Min(system.Step, settings.Duration / FewestSteps));
        TracedPath path = Run(first);
        Scheme suited = guess.At([system.InitialState(), .. path.Log.SomeStates()], first.Step);
        bool isTooCoarse = suited.Step < path.Step && settings.Step is null && !path.IsCut;
        return (isTooCoarse ? Run(suited) : path).WithoutFloor(problem);
    }

    // The first path of a free run.
    private static TracedPath Surveyed(RunSettings settings, Runner runner)
    {
        Problem problem = settings.Problem;
        Dynamics dynamics = problem.Survey.FreeDynamics(
            problem.StepAdvice,
            settings.Step,
            readsStates: false,
            mayAdapt: false
        );
        double step = Math.Min(dynamics.ScheduleFor(0).Step, settings.Duration / FewestSteps);
        bool isCounted = !problem.IsNoiseless || problem.Survey.Rule.IsReset;
        return Unbroken(settings, dynamics, step, isCounted, runner) with
        {
            Warning = problem.IsNoiseless ? null : problem.Survey.Stillness ?? problem.Survey.LevelWarning,
        };
    }

    // At the given step. Or else at the guessed one, which is halved while the path breaks down, as a pilot's is.
    private static TracedPath Unbroken(
        RunSettings settings,
        Dynamics dynamics,
        double guessed,
        bool isCounted,
        Runner runner
    )
    {
        TracedPath path = Stepped(settings, dynamics, settings.Step ?? guessed, isCounted, runner);
        for (int repeat = 0; repeat < MostRepeats && path.IsCut && settings.Step is null; repeat++)
        {
            path = Stepped(settings, dynamics, path.Step!.Value / 2, isCounted, runner);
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
        };
    }
}
