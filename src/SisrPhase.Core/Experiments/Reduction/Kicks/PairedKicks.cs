using SisrPhase.Equations;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Reduction;

/// <summary>
/// Kicks two copies of a stationary path by ±δ, runs both under the same noise, and times one later spike of each. One
/// of them then goes on as the path, and is kicked again.
/// </summary>
/// <remarks>Paths are dealt into groups, which are independent. One path in each gets the larger kick.</remarks>
internal sealed class PairedKicks(KickPlan plan, KMeansPartition partition, Seed seed, Runner runner)
{
    public const int Paths = 128;
    public const int GroupCount = 32;

    // A round outlasts its spikes by so many standard deviations of their time, and by so many periods that it is no
    // simple fraction of one. A pair that is later still sits out the next round.
    private const double Deviations = 1.5;
    private const double Slack = 0.09;

    private int runs;

    public KickPlan Plan => plan;

    public KMeansPartition Partition => partition;

    /// <summary>The sums of the pairs with the smaller kick.</summary>
    public KickSums[] Groups { get; } = NewSums(GroupCount, partition);

    /// <summary>Those of the pairs with the larger one.</summary>
    public KickSums[] LargerGroups { get; } = NewSums(GroupCount, partition);

    public long Pairs => Groups.Concat(LargerGroups).Sum(group => group.Kicks);

    /// <summary>About the cost of one pair, in the units of <see cref="Budget"/>.</summary>
    public double WorkOfPair => plan.Dynamics.Work(ClockFor(rounds: 1), 2 * Paths) / Paths;

    private double RoundPeriods => plan.Wait + 1 + (Deviations * Math.Sqrt(plan.Fano * (plan.Wait + 1))) + Slack;

    private int SettlingRounds => (int)Math.Ceiling(StationarySample.SettlingPeriods / RoundPeriods);

    /// <summary>Adds about so many pairs.</summary>
    public void Run(double pairs)
    {
        // The last round has no kicks, so that late pairs can finish.
        Seed own = seed.Child(runs++);
        Clock clock = ClockFor(SettlingRounds + (long)Math.Ceiling(pairs / Paths) + 1);
        Oscillator Member(int index) =>
            new(
                plan.Dynamics,
                own.Child(plan.SharesNoise ? index / 2 : index),
                Trial.SpreadPhase((runs * Paths) + (index / 2))
            );

        runner.Run(
            new Ensemble("paired kicks", clock, 2 * Paths, Member, (first, count) =>
                new Tally(this, clock, own, first / 2, count / 2)
            )
        );
    }

    private static KickSums[] NewSums(int count, KMeansPartition partition) =>
        [.. Enumerable.Range(0, count).Select(_ => new KickSums(partition.Size))];

    private Clock ClockFor(long rounds) =>
        new(plan.Dynamics.ScheduleFor(0), rounds * RoundPeriods * plan.Period, rounds);

    private sealed class Tally(PairedKicks all, Clock clock, Seed seed, int first, int pairs) : Observer
    {
        private readonly KickPlan plan = all.Plan;
        private readonly KickSums[] sums = NewSums(pairs, all.Partition);
        private readonly Formulas conditions = all.Plan.Dynamics.System.Values.ResetConditions();

        // For each pair that waits for its spikes: the state, the time, and what both copies were moved by.
        private readonly (Local State, double Time, double Centre)?[] kicks = new (Local, double, double)?[pairs];

        // For each copy: the time of its last spike, its net turns since the kick, and when they first outlasted
        // either wait.
        private readonly double[] lastSpikes = new double[2 * pairs];
        private readonly (int Turns, double? Earlier, double? Final)[] copies = new (int, double?, double?)[2 * pairs];

        public override void Record(in Jump jump)
        {
            lastSpikes[jump.Lane] = jump.From == Branch.Left ? jump.Time : lastSpikes[jump.Lane];
            ref (int Turns, double? Earlier, double? Final) copy = ref copies[jump.Lane];
            copy.Turns += jump.Turns;
            copy.Earlier ??= copy.Turns > plan.EarlierWait ? jump.Time : null;
            copy.Final ??= copy.Turns > plan.Wait ? jump.Time : null;
        }

        public override void Sample(long index, Slice slice)
        {
            double now = clock.StepOf(index) * clock.Schedule.Step;
            for (int pair = 0; index >= all.SettlingRounds && pair < pairs; pair++)
            {
                bool hasSpikes = copies[2 * pair].Final is not null && copies[(2 * pair) + 1].Final is not null;
                if (kicks[pair] is not null && (hasSpikes || index == clock.Samples))
                {
                    Read(pair, now);
                }

                if (kicks[pair] is null && index < clock.Samples - 1)
                {
                    // Either copy may go on, so that the kicks push the path neither way.
                    Kick(pair, slice, now, keepsUpper: seed.Child(first + pair).Child(index).Uniform < 0.5);
                }
            }
        }

        public override void Fold()
        {
            for (int pair = 0; pair < pairs; pair++)
            {
                (IsLarger(pair) ? all.LargerGroups : all.Groups)[(first + pair) % GroupCount].Add(sums[pair]);
            }
        }

        private bool IsLarger(int pair) => first + pair < GroupCount;

        private double KickOf(int pair) => IsLarger(pair) ? plan.Kick : plan.Kick / 2;

        private void Kick(int pair, Slice slice, double now, bool keepsUpper)
        {
            (int kept, int other) = keepsUpper ? (2 * pair, (2 * pair) + 1) : ((2 * pair) + 1, 2 * pair);
            double[] state = slice.State(kept)!;
            double centre = CentreOf(state, KickOf(pair));
            kicks[pair] = (all.Partition.Locate(new Look(first + pair, state, now - lastSpikes[kept])), now, centre);
            lastSpikes[other] = lastSpikes[kept];
            copies[other] = copies[kept] = default;

            double kick = keepsUpper ? KickOf(pair) : -KickOf(pair);
            var paths = (OdePopulation)slice.Population;
            paths.Fork(slice.Offset + other, from: slice.Offset + kept, centre - kick);
            paths.Fork(slice.Offset + kept, from: slice.Offset + kept, centre + kick);
        }

        // A reset would swallow the part of a kick that lies beyond it, so near one both copies are kicked away from
        // it.
        private double CentreOf(double[] state, double kick)
        {
            int[] SidesAfter(double change)
            {
                double[] moved = [.. state];
                moved[plan.Dynamics.Ports[0]] += change;
                return Array.ConvertAll(conditions(moved), value => value < 0 ? -1 : 1);
            }

            int[] sides = SidesAfter(0);
            bool Crosses(double change) => !SidesAfter(change).AsSpan().SequenceEqual(sides);
            return Crosses(kick) ? -kick
                : Crosses(-kick) ? kick
                : 0;
        }

        // A spike that has not come by the end of the run is taken to come then.
        private void Read(int pair, double now)
        {
            (Local state, double kickTime, double centre) = kicks[pair]!.Value;
            var (up, down) = (copies[2 * pair], copies[(2 * pair) + 1]);
            double apart = 2 * KickOf(pair);
            double shift = ((down.Final ?? now) - (up.Final ?? now)) / apart;
            double earlierShift = ((down.Earlier ?? now) - (up.Earlier ?? now)) / apart;
            double lead = kickTime + ((plan.Wait + 1) * plan.Period) - (((up.Final ?? now) + (down.Final ?? now)) / 2);
            sums[pair].Add(state, [lead - (centre * shift), shift, earlierShift]);
            kicks[pair] = null;
        }
    }
}
