using MathNet.Numerics.Statistics;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Reduction;

/// <summary>One look at a free path.</summary>
/// <param name="Path">Its index.</param>
/// <param name="State">Its variables.</param>
/// <param name="Age">The time since its last spike.</param>
internal sealed record Look(int Path, double[] State, double Age);

/// <summary>States of free paths, at even times, once they have settled.</summary>
internal sealed class StationarySample
{
    /// <summary>Paths start near their rhythm, and are left alone for so many periods.</summary>
    public const double SettlingPeriods = 6;

    public const int Paths = 128;

    // The looks hold at most so many numbers.
    private const double MostValues = 4e6;
    private const int FewestLooks = 100;

    // A variable has one value at all spikes if it varies there by less than this share of its spread.
    private const double Constant = 1e-3;

    private readonly List<(double[] Before, double[] After)> successiveSpikes = [];

    /// <param name="plan">Gives the system and its period.</param>
    /// <param name="periods">Of each path.</param>
    /// <param name="looksPerPeriod">No whole number, so that the looks find new phases.</param>
    /// <param name="seed">Of the noise.</param>
    /// <param name="runner">Lends its threads.</param>
    public StationarySample(KickPlan plan, double periods, double looksPerPeriod, Seed seed, Runner runner)
    {
        OdeDynamics dynamics = plan.Dynamics;
        double looks = Math.Min(
            (SettlingPeriods + periods) * looksPerPeriod,
            MostValues / Paths / dynamics.System.Variables.Count
        );
        double duration = (SettlingPeriods + periods) * plan.Period;
        var clock = new Clock(dynamics.ScheduleFor(0), duration, (long)Math.Max(looks, FewestLooks));
        Work = dynamics.Work(clock, Paths);
        runner.Run(
            new Ensemble(
                "free states",
                clock,
                Paths,
                path => new Oscillator(dynamics, seed.Child(path), Trial.SpreadPhase(path)),
                (first, count) => new Tally(this, clock, first, count, SettlingPeriods * plan.Period)
            )
        );
    }

    public List<Look> Looks { get; } = [];

    /// <summary>For each path, its whole intervals from the first look to the last, and their time.</summary>
    public (long Count, double Time)[] Intervals { get; } = new (long, double)[Paths];

    /// <summary>About its cost, in the units of <see cref="Budget"/>.</summary>
    public double Work { get; }

    /// <summary>The largest share of a variable's displacement at one spike that is shown to reach the next.</summary>
    public double MemoryOf(IEnumerable<int> variables)
    {
        double Slope(int variable)
        {
            double[] before = [.. successiveSpikes.Select(pair => pair.Before[variable])];
            double[] after = [.. successiveSpikes.Select(pair => pair.After[variable])];
            double spread = Looks.Select(look => look.State[variable]).StandardDeviation();
            return before.StandardDeviation() > Constant * spread ? before.Covariance(after) / before.Variance() : 0;
        }

        // The error is that of a first-order autoregression.
        double largest = variables.Max(variable => Math.Abs(Slope(variable)));
        double error = Math.Sqrt(Math.Max(1 - (largest * largest), 0) / successiveSpikes.Count);
        return new Check(new(largest, error), Allowed: 0).Least;
    }

    private sealed class Tally(StationarySample all, Clock clock, int first, int lanes, double settled) : Observer
    {
        private readonly List<Look> looks = [];
        private readonly List<(double[], double[])> successiveSpikes = [];

        // For each lane: its count of spikes with the time of the last, now and at its first look.
        private readonly (long Count, double Time)[] spikes = new (long, double)[lanes];
        private readonly (long Count, double Time)?[] atFirstLook = new (long, double)?[lanes];
        private readonly (long Count, double[]? State)[] lastSeen = new (long, double[]?)[lanes];

        public override void Record(in Jump jump) =>
            spikes[jump.Lane] = jump.From == Branch.Left ? (spikes[jump.Lane].Count + 1, jump.Time) : spikes[jump.Lane];

        public override void Sample(long index, Slice slice)
        {
            double time = clock.StepOf(index) * clock.Schedule.Step;
            for (int lane = 0; time > settled && lane < lanes; lane++)
            {
                (long count, double last) = spikes[lane];
                atFirstLook[lane] ??= spikes[lane];
                looks.Add(new Look(first + lane, slice.State(lane)!, time - last));
                if (count > lastSeen[lane].Count)
                {
                    double[] atSpike = [.. slice.StateAtSpike(lane)!];
                    if (count == lastSeen[lane].Count + 1 && lastSeen[lane].State is { } before)
                    {
                        successiveSpikes.Add((before, atSpike));
                    }

                    lastSeen[lane] = (count, atSpike);
                }
            }
        }

        public override void Fold()
        {
            all.Looks.AddRange(looks);
            all.successiveSpikes.AddRange(successiveSpikes);
            for (int lane = 0; lane < lanes; lane++)
            {
                (long count, double time) = atFirstLook[lane]!.Value;
                all.Intervals[first + lane] = (spikes[lane].Count - count, spikes[lane].Time - time);
            }
        }
    }
}
