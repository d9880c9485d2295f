using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Surveying;

/// <summary>A system, and the rule by which a pilot counts its spikes.</summary>
internal sealed record Subject(OdeSystem System, SpikeRule Rule)
{
    /// <summary>For each variable that keeps the time of an event, its factor of t. For others, 0.</summary>
    public double[] Paces() =>
        System.DependsOnTime ? new Dependencies(System.Values, spike: 0).Paces : new double[System.Variables.Count];

    /// <summary>The same, started at the last of some states. Times of events stay the file's, as t is 0.</summary>
    public Subject After(IReadOnlyList<double[]> states)
    {
        double[] paces = Paces();
        IEnumerable<(string Name, double Value)> end = System
            .Variables.Zip(states is [.., var last] ? last : [])
            .Where((_, variable) => paces[variable] == 0);
        return this with
        {
            System = end.Aggregate(System, (sum, at) => sum.With(at.Name, Math.Clamp(at.Value, -1e30, 1e30))),
        };
    }
}

/// <summary>How a pilot is run.</summary>
internal sealed record PilotPlan(Scheme Scheme, double Duration, CancellationToken Cancellation)
{
    public double Step => Scheme.Step;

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
    private const int KeptStates = 128;

    // After so many steps, a spike in every tenth is the method's chatter, or a rate that runs away.
    private const int StepsToJudgeChatter = 1000;
    private const int FewestStepsPerSpike = 10;

    private readonly Subject subject;
    private readonly int firstLane;
    private readonly int lanes;
    private readonly List<double>[] spikes;
    private readonly List<double[]> states = [];
    private (double Value, double[]? State) lowest = (double.PositiveInfinity, null);
    private (double Value, double[]? State) highest = (double.NegativeInfinity, null);

    private Pilot(Subject subject, int firstLane, int lanes, PilotPlan plan, long steps)
    {
        this.subject = subject;
        this.firstLane = firstLane;
        this.lanes = lanes;
        Plan = plan;
        Duration = steps * plan.Step;
        spikes = [.. Enumerable.Range(0, lanes).Select(_ => new List<double>())];
    }

    public PilotPlan Plan { get; }

    public double Step => Plan.Step;

    public double Duration { get; }

    public Breakdown? Breakdown { get; private set; }

    public SpikeRate Rate => field ??= new SpikeRate(spikes, Transient * Duration, Duration);

    /// <summary>The spikes of its first path, after the transient.</summary>
    public IReadOnlyList<double> SpikeTimes => spikes[0];

    /// <summary>The steps that it took before it ended or broke down.</summary>
    public long Steps { get; private set; }

    /// <summary>The spikes in all of them.</summary>
    public long Spikes { get; private set; }

    /// <summary>The spike variable in each quarter of the run.</summary>
    public RunningStatistics[] Quarters { get; } = [new(), new(), new(), new()];

    /// <summary>The spike variable after the transient.</summary>
    public RunningStatistics Settled => Quarters.Skip(1).Aggregate(RunningStatistics.Combine);

    /// <summary>For a pilot without noise: the range of its oscillation after the transient, if that lasts.</summary>
    public (double Low, double High)? LastingRange
    {
        get
        {
            double[] widths = [.. Quarters.Select(quarter => quarter.Maximum - quarter.Minimum)];
            double magnitude = Math.Max(widths.Max(), Math.Abs(Quarters[^1].Mean));
            bool lasts = Breakdown is null && AttractorSearch.Lasts(widths[^2], widths[^1], magnitude);
            return lasts ? (Settled.Minimum, Settled.Maximum) : null;
        }
    }

    /// <summary>A few states from after the transient.</summary>
    public IReadOnlyList<double[]> States => states;

    /// <summary>The states at which the spike variable was lowest and highest after the transient.</summary>
    public IEnumerable<double[]> Extremes => new[] { lowest.State, highest.State }.OfType<double[]>();

    /// <summary>A whole block of paths, or one where they would all be the same.</summary>
    public static Pilot Of(Subject subject, PilotPlan plan) =>
        subject.System.IsNoiseless || plan.IsQuiet
            ? Run([subject], lanes: 1, 8 * Looks, plan)[0]
            : Run([subject], LaneRows.Width, Looks, plan)[0];

    /// <summary>One path of each subject, all in one block.</summary>
    public static Pilot[] OfEach(IReadOnlyList<Subject> subjects, PilotPlan plan) =>
        Run(subjects, lanes: 1, Looks, plan);

    public static OdeDynamics DynamicsOf(Subject subject, PilotPlan plan) =>
        new(subject.System, plan.Scheme.Stepper, ports: [0], subject.Rule, new SpikePhaseReader(plan.Step, turn: null))
        {
            IsQuiet = plan.IsQuiet,
        };

    /// <summary>A block with one lane for each subject.</summary>
    public static OdePopulation Start(IEnumerable<Subject> lanes, PilotPlan plan)
    {
        Dictionary<Subject, OdeDynamics> dynamics = lanes
            .Distinct()
            .ToDictionary(own => own, own => DynamicsOf(own, plan));
        Oscillator Member(Subject own, int lane) =>
            new(dynamics[own], new Seed(0).Child("pilot").Child(lane), Phase: 0);

        Oscillator[] members = [.. lanes.Select(Member)];
        return (OdePopulation)
            members[0].Dynamics.Create(members, new Clock(new StepSchedule(plan.Step), plan.Step, samples: 1));
    }

    private static Pilot[] Run(IReadOnlyList<Subject> subjects, int lanes, int mostLooks, PilotPlan plan)
    {
        long steps = Math.Max((long)(plan.Duration / plan.Step), KeptStates);
        int looks = (int)Math.Min(steps, mostLooks);
        Pilot[] pilots = [.. subjects.Select((own, index) => new Pilot(own, index * lanes, lanes, plan, steps))];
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
        Spikes += jump.From == Branch.Left ? 1 : 0;
        if (jump.From == Branch.Left && jump.Time >= Transient * Duration)
        {
            spikes[jump.Lane - firstLane].Add(jump.Time);
        }
    }

    private void Look(OdePopulation population, long steps, double share, bool keepsState)
    {
        int variable = subject.Rule.Row;
        Steps = steps;
        Breakdown ??= population.Breakdown;
        if (steps > StepsToJudgeChatter && Spikes > lanes * steps / FewestStepsPerSpike)
        {
            Breakdown ??= new Breakdown($"{subject.System.NameOfRow(variable)} fired every few steps", steps * Step);
        }

        if (Breakdown is not null)
        {
            return;
        }

        RunningStatistics quarter = Quarters[Math.Min((int)(4 * share), 3)];
        for (int lane = 0; lane < lanes; lane++)
        {
            double value = population[variable, firstLane + lane];
            quarter.Push(value);
            if (share > Transient && (value < lowest.Value || value > highest.Value))
            {
                double[] state = population.State(firstLane + lane, stepsAgo: 0);
                lowest = value < lowest.Value ? (value, state) : lowest;
                highest = value > highest.Value ? (value, state) : highest;
            }
        }

        if (keepsState && share > Transient)
        {
            states.Add(population.State(firstLane + (states.Count % lanes), stepsAgo: 0));
        }
    }
}
