using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Reduction;

/// <summary>A free state, as its cluster has it, and its value of the kicked variable.</summary>
internal readonly record struct FreeState(Local Local, double Input);

/// <summary>The states over which Z is averaged, in the same independent groups as the kicks.</summary>
internal sealed class FreeStates
{
    // The first sample also gives the clusters and the mean orbit, and so has many looks in a period.
    private const double FirstPeriods = 48;
    private const double FirstLooksPerPeriod = 16.382;
    private const double LaterLooksPerPeriod = 3.382;

    // In P periods the phases are uniform to √(F/P), for the Fano factor F, and the rest leaks ⟨Z⟩ into Z_1. At 2F
    // periods for each pair, that error is below the kicks' own. The higher harmonics need one more look for each pair.
    // Memory limits the periods.
    private const double MostPeriods = 3e5;

    private readonly KickPlan plan;
    private readonly Seed seed;
    private readonly Runner runner;
    private double periods = FirstPeriods * StationarySample.Paths;
    private int samples;

    /// <param name="plan">Gives the system and its rhythm.</param>
    /// <param name="variables">Those that may tell the phase.</param>
    /// <param name="seed">Of the noise.</param>
    /// <param name="runner">Lends its threads.</param>
    public FreeStates(KickPlan plan, int[] variables, Seed seed, Runner runner)
    {
        (this.plan, this.seed, this.runner) = (plan, seed, runner);
        First = new StationarySample(plan, FirstPeriods, FirstLooksPerPeriod, seed, runner);
        Partition = new KMeansPartition(First.Looks, variables, plan.Period);
        Add(First, weight: 1);
    }

    public StationarySample First { get; }

    public KMeansPartition Partition { get; }

    /// <summary>For each group, its states in samples. A weight is the time that a look stands for.</summary>
    public List<(double Weight, FreeState[] States)>[] Groups { get; } =
    [.. Enumerable.Range(0, PairedKicks.GroupCount).Select(_ => new List<(double, FreeState[])>())];

    /// <summary>For each group, its whole intervals and the time they took.</summary>
    public (long Count, double Time)[] Intervals { get; } = new (long, double)[PairedKicks.GroupCount];

    /// <summary>The mean of Θ if it is 0 at a spike: π (1 − F).</summary>
    public double MeanPhase => Math.PI * (1 - plan.Fano);

    /// <summary>Adds states until they are enough for so many pairs, and returns the work that took.</summary>
    public double GrowFor(long pairs)
    {
        double missing = Math.Min(((2 * plan.Fano) + (1 / LaterLooksPerPeriod)) * pairs, MostPeriods) - periods;
        if (missing < periods / 2)
        {
            return 0;
        }

        double ofPath = missing / StationarySample.Paths;
        var sample = new StationarySample(
            plan,
            ofPath,
            LaterLooksPerPeriod,
            seed.Child("more").Child(samples++),
            runner
        );
        Add(sample, weight: ofPath / sample.Looks.Count / (FirstPeriods / First.Looks.Count));
        periods += missing;
        return sample.Work;
    }

    private void Add(StationarySample sample, double weight)
    {
        ILookup<int, Look> looks = sample.Looks.ToLookup(look => look.Path % Groups.Length);
        FreeState StateOf(Look look) => new(Partition.Locate(look), look.State[plan.Dynamics.Ports[0]]);
        runner.Parallel.For(Groups.Length, group => Groups[group].Add((weight, [.. looks[group].Select(StateOf)])));
        foreach ((int path, (long count, double time)) in sample.Intervals.Index())
        {
            ref (long Count, double Time) ofGroup = ref Intervals[path % Groups.Length];
            ofGroup = (ofGroup.Count + count, ofGroup.Time + time);
        }
    }
}
