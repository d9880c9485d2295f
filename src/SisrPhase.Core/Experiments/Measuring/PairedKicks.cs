using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// Kicks two copies of a stationary path by ±δ, and runs both under the same noise. One of them then goes on as the
/// path, and is kicked again.
/// </summary>
/// <remarks>Paths are dealt into groups, which are independent. Those with an even index get the larger kick.</remarks>
internal sealed class PairedKicks(KickPlan plan, Seed seed, Runner runner)
{
    public const int Paths = 128;

    private const int GroupCount = 64;

    // No kick comes in the first rounds, which cover at least so many periods.
    private const double SettlingPeriods = 6;

    // Each round is this share of a period longer than a whole number of them, so that no kick finds the last one's phase.
    private const double GoldenTurn = 0.382;

    private int runs;

    public KickPlan Plan => plan;

    public KickSums[] Groups { get; } = [.. Enumerable.Range(0, GroupCount).Select(_ => new KickSums(plan.Bins))];

    public long Pairs => Groups.Sum(group => group.Kicks);

    /// <summary>About the cost of one pair, in the units of <see cref="Budget"/>.</summary>
    public double WorkOfPair => plan.Dynamics.Work(ClockFor(rounds: 1), 2 * Paths) / Paths;

    private double RoundPeriods => Math.Ceiling(((double)plan.Bins / KickPlan.BinsPerPeriod) - GoldenTurn) + GoldenTurn;

    private int SettlingRounds => (int)Math.Ceiling(SettlingPeriods / RoundPeriods);

    /// <summary>Adds at least so many pairs.</summary>
    public void Run(double pairs)
    {
        Seed own = seed.Child(runs++);
        Clock clock = ClockFor(SettlingRounds + (long)Math.Ceiling(pairs / Paths));
        Oscillator Member(int index) =>
            new(plan.Dynamics, own.Child(plan.SharesNoise ? index / 2 : index), Trial.SpreadPhase((runs * Paths) + (index / 2)));

        runner.Run(new Ensemble("paired kicks", clock, 2 * Paths, Member, (first, count) => new Tally(this, clock, own, first / 2, count / 2)));
    }

    private Clock ClockFor(long rounds) => new(plan.Dynamics.ScheduleFor(0), rounds * RoundPeriods * plan.Period, rounds);

    private sealed class Tally(PairedKicks all, Clock clock, Seed seed, int first, int pairs) : Observer
    {
        private readonly KickPlan plan = all.Plan;
        private readonly KickSums[] sums = [.. Enumerable.Range(0, pairs).Select(_ => new KickSums(all.Plan.Bins))];

        // Each bin's change to N₊ − N₋ from the next bin on.
        private readonly double[][] steps = [.. Enumerable.Range(0, pairs).Select(_ => new double[all.Plan.Bins])];
        private double kickTime = double.PositiveInfinity;

        public override void Record(in Jump jump)
        {
            double place = (jump.Time - kickTime) / plan.BinWidth;
            if (jump.Turns == 0 || !(place > -1 && place < plan.Bins))
            {
                return;
            }

            (int pair, int bin) = (jump.Lane / 2, (int)place);
            double change = jump.Turns * (int.IsEvenInteger(jump.Lane) ? 1 : -1) * Math.PI / KickOf(pair);
            sums[pair].Responses[bin] += change * (bin + 1 - place);
            sums[pair].Spikes[bin] += jump.Turns * KickPlan.BinsPerPeriod / 2.0;
            steps[pair][bin] += change;
        }

        public override void Sample(long index, Slice slice)
        {
            if (index < all.SettlingRounds || index == clock.Samples)
            {
                return;
            }

            kickTime = clock.StepOf(index) * clock.Schedule.Step;
            var paths = (OdePopulation)slice.Population;
            for (int pair = 0; pair < pairs; pair++)
            {
                // Either copy may go on, so that the kicks push the path neither way.
                int up = slice.Offset + (2 * pair);
                (int kept, int other) = seed.Child(first + pair).Child(index).Uniform < 0.5 ? (up, up + 1) : (up + 1, up);
                double kick = kept == up ? KickOf(pair) : -KickOf(pair);
                paths.Fork(other, from: kept, -kick);
                paths.Fork(kept, from: kept, kick);
                sums[pair].Kicks++;
            }
        }

        public override void Fold()
        {
            for (int pair = 0; pair < pairs; pair++)
            {
                double level = 0;
                for (int bin = 0; bin < plan.Bins; bin++)
                {
                    sums[pair].Responses[bin] += level;
                    level += steps[pair][bin];
                }

                all.Groups[(first + pair) % GroupCount].Add(sums[pair]);
            }
        }

        private double KickOf(int pair) => int.IsEvenInteger(pair) ? plan.Kick : plan.Kick / 2;
    }
}
