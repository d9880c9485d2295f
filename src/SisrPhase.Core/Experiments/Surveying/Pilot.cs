using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>A system, and the rule by which a pilot counts its spikes.</summary>
internal sealed record Subject(OdeSystem System, SpikeRule Rule);

/// <summary>How a pilot is run.</summary>
internal sealed record PilotPlan(Stepper Stepper, double Step, double Duration, CancellationToken Cancellation)
{
    /// <summary>Whether the noise is left out.</summary>
    public bool IsQuiet { get; init; }
}

/// <summary>A short run from the file's initial values, which a survey learns from.</summary>
/// <remarks>Its seed is fixed, so that levels and steps follow from the equations alone.</remarks>
internal sealed class Pilot
{
    /// <summary>The share of the run that is left to the transient.</summary>
    public const double Transient = 0.25;

    // A spike lasts many steps, so looks this far apart still see its height.
    private const int Looks = 8192;
    private const int KeptStates = 32;

    // After so many steps, a spike in every tenth is the method's chatter, or a rate that runs away.
    private const int StepsToJudgeChatter = 1000;
    private const int FewestStepsPerSpike = 10;

    private readonly Subject subject;
    private readonly int firstLane;
    private readonly RunningStatistics[] values;
    private readonly List<double>[] spikes;
    private readonly List<double[]> states = [];

    private Pilot(Subject subject, int firstLane, int lanes, double step, long steps)
    {
        this.subject = subject;
        this.firstLane = firstLane;
        Step = step;
        Duration = steps * step;
        values = [.. Enumerable.Range(0, lanes).Select(_ => new RunningStatistics())];
        spikes = [.. Enumerable.Range(0, lanes).Select(_ => new List<double>())];
    }

    public double Step { get; }

    public double Duration { get; }

    public Breakdown? Breakdown { get; private set; }

    public SpikeRate Rate => field ??= new SpikeRate(spikes, Transient * Duration, Duration);

    /// <summary>The steps that it took before it ended or broke down.</summary>
    public long Steps { get; private set; }

    /// <summary>The jumps in all of them.</summary>
    public long Spikes { get; private set; }

    /// <summary>The spike variable in each quarter of the run.</summary>
    public RunningStatistics[] Quarters { get; } = [new(), new(), new(), new()];

    /// <summary>The spike variable after the transient.</summary>
    public RunningStatistics Settled => Quarters.Skip(1).Aggregate(RunningStatistics.Combine);

    /// <summary>A few states from after the transient.</summary>
    public IReadOnlyList<double[]> States => states;

    /// <summary>The standard deviation of the spike variable over the whole run, with its error among paths.</summary>
    public Estimate Spread =>
        new RunningStatistics(values.Select(own => own.PopulationStandardDeviation)).MeanEstimate();

    /// <summary>A whole block of paths, or one where they would all be the same.</summary>
    public static Pilot Of(Subject subject, PilotPlan plan) =>
        subject.System.IsNoiseless || plan.IsQuiet
            ? Run([subject], lanes: 1, 8 * Looks, plan)[0]
            : Run([subject], LaneRows.Width, Looks, plan)[0];

    /// <summary>One path of each subject, all in one block.</summary>
    public static Pilot[] OfEach(IReadOnlyList<Subject> subjects, PilotPlan plan) =>
        Run(subjects, lanes: 1, Looks, plan);

    /// <summary>A block with one lane for each subject.</summary>
    public static OdePopulation Start(IEnumerable<Subject> lanes, PilotPlan plan)
    {
        var reader = new SpikePhaseReader(plan.Step, turn: null);
        Oscillator Member(Subject own, int lane) =>
            new(
                new OdeDynamics(own.System, plan.Stepper, ports: [0], own.Rule, reader) { IsQuiet = plan.IsQuiet },
                new Seed(0).Child("pilot").Child(lane),
                Phase: 0
            );

        Oscillator[] members = [.. lanes.Select(Member)];
        return (OdePopulation)
            members[0].Dynamics.Create(members, new Clock(new StepSchedule(plan.Step), plan.Step, samples: 1));
    }

    private static Pilot[] Run(IReadOnlyList<Subject> subjects, int lanes, int mostLooks, PilotPlan plan)
    {
        long steps = Math.Max((long)(plan.Duration / plan.Step), KeptStates);
        int looks = (int)Math.Min(steps, mostLooks);
        Pilot[] pilots = [.. subjects.Select((own, index) => new Pilot(own, index * lanes, lanes, plan.Step, steps))];
        OdePopulation population = Start(subjects.SelectMany(own => Enumerable.Repeat(own, lanes)), plan);
        long done = 0;
        for (int look = 1; look <= looks && Array.Exists(pilots, pilot => pilot.Breakdown is null); look++)
        {
            plan.Cancellation.ThrowIfCancellationRequested();
            long target = steps * look / looks;
            population.TakeSteps(target - done);
            done = target;
            foreach (Jump jump in population.Jumps)
            {
                pilots[jump.Lane / lanes].Count(jump);
            }

            population.Jumps.Clear();
            foreach (Pilot pilot in pilots)
            {
                pilot.Look(population, done, (double)look / looks, keepsState: look % (looks / KeptStates) == 0);
            }
        }

        return pilots;
    }

    private void Count(Jump jump)
    {
        Spikes++;
        if (jump.From == Branch.Left && jump.Time >= Transient * Duration)
        {
            spikes[jump.Lane - firstLane].Add(jump.Time);
        }
    }

    private void Look(OdePopulation population, long steps, double share, bool keepsState)
    {
        int variable = subject.Rule.Variable;
        Steps = steps;
        Breakdown ??= population.Breakdown;
        if (steps > StepsToJudgeChatter && Spikes > values.Length * steps / FewestStepsPerSpike)
        {
            Breakdown ??= new Breakdown($"{subject.System.Variables[variable]} fired every few steps", steps * Step);
        }

        if (Breakdown is not null)
        {
            return;
        }

        RunningStatistics quarter = Quarters[Math.Min((int)(4 * share), 3)];
        for (int lane = 0; lane < values.Length; lane++)
        {
            values[lane].Push(population[variable, firstLane + lane]);
            quarter.Push(population[variable, firstLane + lane]);
        }

        if (keepsState && share > Transient)
        {
            states.Add(population.State(firstLane + (states.Count % values.Length), stepsAgo: 0));
        }
    }
}
