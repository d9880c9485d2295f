using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>A short run of one block from the file's initial values, which a survey learns from.</summary>
/// <remarks>Its seed is fixed, so that levels and steps follow from the equations alone.</remarks>
internal sealed class Pilot
{
    /// <summary>The share of the run that is left to the transient.</summary>
    public const double Transient = 0.25;

    // A spike lasts many steps, so looks this far apart still see its height.
    private const int Looks = 8192;
    private const int KeptStates = 32;

    private readonly RunningStatistics[] values;
    private readonly List<double>[] spikes;
    private readonly List<double[]> states = [];

    public Pilot(OdeSystem system, SpikeRule rule, double step, double duration, Runner runner, bool isQuiet = false)
    {
        int lanes = system.IsNoiseless || isQuiet ? 1 : LaneRows.Width;
        Step = step;
        values = [.. Enumerable.Range(0, lanes).Select(_ => new RunningStatistics())];
        spikes = [.. Enumerable.Range(0, lanes).Select(_ => new List<double>())];
        OdePopulation population = Start(system, rule, step, lanes, isQuiet);

        long steps = Math.Max((long)(duration / step), KeptStates);
        int looks = (int)Math.Min(steps, lanes == 1 ? 8 * Looks : Looks);
        Duration = steps * step;
        for (int look = 1; look <= looks && Breakdown is null; look++)
        {
            runner.Cancellation.ThrowIfCancellationRequested();
            long stride = (steps * look / looks) - Steps;
            population.TakeSteps(stride);
            Steps += stride;
            Spikes += population.Jumps.Count;
            Breakdown = population.Breakdown ?? Overfiring(system.Variables[rule.Variable], lanes);
            if (Breakdown is null)
            {
                Look(population, rule.Variable, (double)look / looks, keepsState: look % (looks / KeptStates) == 0);
            }
        }

        Rate = new SpikeRate(spikes, Transient * Duration, Duration);
    }

    public double Step { get; }

    public double Duration { get; }

    public Breakdown? Breakdown { get; }

    public SpikeRate Rate { get; }

    /// <summary>The steps that it took before it ended or broke down.</summary>
    public long Steps { get; }

    /// <summary>The jumps in all of them.</summary>
    public long Spikes { get; }

    /// <summary>The spike variable in each quarter of the run.</summary>
    public RunningStatistics[] Quarters { get; } = [new(), new(), new(), new()];

    /// <summary>A few states from after the transient.</summary>
    public IReadOnlyList<double[]> States => states;

    /// <summary>The standard deviation of the spike variable over the whole run, with its error among paths.</summary>
    public Estimate Spread =>
        new RunningStatistics(values.Select(own => own.PopulationStandardDeviation)).MeanEstimate();

    public static OdePopulation Start(OdeSystem system, SpikeRule rule, double step, int lanes, bool isQuiet = false)
    {
        var dynamics = new OdeDynamics(system, input: 0, rule, new SpikePhaseReader(step, turn: null))
        {
            IsQuiet = isQuiet,
        };
        Oscillator[] members =
        [
            .. Enumerable
                .Range(0, lanes)
                .Select(lane => new Oscillator(dynamics, new Seed(0).Child("pilot").Child(lane), 0)),
        ];
        return (OdePopulation)dynamics.Create(members, new Clock(new StepSchedule(step), step, samples: 1));
    }

    // Spikes that follow each other within a few steps are Euler's chatter, or a rate that runs away.
    private Breakdown? Overfiring(string variable, int lanes) =>
        Steps > 1000 && Spikes > lanes * Steps / 10
            ? new Breakdown($"{variable} fired every few steps", Steps * Step)
            : null;

    private void Look(OdePopulation population, int variable, double share, bool keepsState)
    {
        RunningStatistics quarter = Quarters[Math.Min((int)(4 * share), 3)];
        for (int lane = 0; lane < values.Length; lane++)
        {
            values[lane].Push(population[variable, lane]);
            quarter.Push(population[variable, lane]);
        }

        foreach (
            Jump jump in population.Jumps.Where(jump => jump.From == Branch.Left && jump.Time >= Transient * Duration)
        )
        {
            spikes[jump.Lane].Add(jump.Time);
        }

        population.Jumps.Clear();
        if (keepsState && share > Transient)
        {
            states.Add(population.State(states.Count % values.Length, stepsAgo: 0));
        }
    }
}
