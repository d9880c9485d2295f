using SisrPhase.Equations;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Reduction;

/// <summary>
/// Kicks two copies of a stationary path by ±δ, and runs both under the same noise. One of them then goes on as the
/// path, and is kicked again.
/// </summary>
/// <remarks>Paths are dealt into groups, which are independent. Those with an even index get the larger kick.</remarks>
internal sealed class PairedKicks(KickPlan plan, KMeansPartition partition, Seed seed, Runner runner)
{
    public const int Paths = 128;
    public const int GroupCount = 32;

    // A round is so many periods longer than its windows, so that it is no simple fraction of one.
    private const double Slack = 0.09;

    private int runs;

    public KickPlan Plan => plan;

    public KMeansPartition Partition => partition;

    public KickSums[] Groups { get; } = [.. Enumerable.Range(0, GroupCount).Select(_ => new KickSums(partition.Size))];

    public long Pairs => Groups.Sum(group => group.Kicks);

    /// <summary>About the cost of one pair, in the units of <see cref="Budget"/>.</summary>
    public double WorkOfPair => plan.Dynamics.Work(ClockFor(rounds: 1), 2 * Paths) / Paths;

    private double RoundPeriods => plan.LaterWait + KickPlan.Window + Slack;

    private int SettlingRounds => (int)Math.Ceiling(StationarySample.SettlingPeriods / RoundPeriods);

    /// <summary>Adds at least so many pairs.</summary>
    public void Run(double pairs)
    {
        Seed own = seed.Child(runs++);
        Clock clock = ClockFor(SettlingRounds + (long)Math.Ceiling(pairs / Paths));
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

    private Clock ClockFor(long rounds) =>
        new(plan.Dynamics.ScheduleFor(0), rounds * RoundPeriods * plan.Period, rounds);

    private sealed class Tally(PairedKicks all, Clock clock, Seed seed, int first, int pairs) : Observer
    {
        private readonly KickPlan plan = all.Plan;
        private readonly KickSums[] sums =
        [
            .. Enumerable.Range(0, pairs).Select(_ => new KickSums(all.Partition.Size)),
        ];
        private readonly Formulas conditions = all.Plan.Dynamics.System.Values.ResetConditions();
        private readonly Local[] kicked = new Local[pairs];
        private readonly double[] centres = new double[pairs];

        // For each copy: the time of its last spike, and 2π times its mean count since the kick, in either window.
        private readonly double[] lastSpikes = new double[2 * pairs];
        private readonly (double First, double Later)[] counts = new (double, double)[2 * pairs];
        private double kickTime;

        public override void Record(in Jump jump)
        {
            lastSpikes[jump.Lane] = jump.From == Branch.Left ? jump.Time : lastSpikes[jump.Lane];
            counts[jump.Lane].First += Math.Tau * jump.Turns * plan.ShareAfter(jump.Time - kickTime, plan.Wait);
            counts[jump.Lane].Later += Math.Tau * jump.Turns * plan.ShareAfter(jump.Time - kickTime, plan.LaterWait);
        }

        public override void Sample(long index, Slice slice)
        {
            for (int pair = 0; index > all.SettlingRounds && pair < pairs; pair++)
            {
                Read(pair);
            }

            kickTime = clock.StepOf(index) * clock.Schedule.Step;
            Array.Clear(counts);
            for (int pair = 0; index >= all.SettlingRounds && pair < pairs; pair++)
            {
                // Either copy may go on, so that the kicks push the path neither way.
                Kick(pair, slice, keepsUpper: seed.Child(first + pair).Child(index).Uniform < 0.5);
            }
        }

        public override void Fold()
        {
            for (int pair = 0; pair < pairs; pair++)
            {
                all.Groups[(first + pair) % GroupCount].Add(sums[pair]);
            }
        }

        private double KickOf(int pair) => int.IsEvenInteger(pair) ? plan.Kick : plan.Kick / 2;

        private void Kick(int pair, Slice slice, bool keepsUpper)
        {
            (int kept, int other) = keepsUpper ? (2 * pair, (2 * pair) + 1) : ((2 * pair) + 1, 2 * pair);
            double[] state = slice.State(kept)!;
            kicked[pair] = all.Partition.Locate(new Look(first + pair, state, kickTime - lastSpikes[kept]));
            lastSpikes[other] = lastSpikes[kept];

            double kick = keepsUpper ? KickOf(pair) : -KickOf(pair);
            double centre = centres[pair] = CentreOf(state, KickOf(pair));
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

            bool Crosses(double change) => !SidesAfter(change).SequenceEqual(SidesAfter(0));
            return Crosses(kick) ? -kick
                : Crosses(-kick) ? kick
                : 0;
        }

        private void Read(int pair)
        {
            // In the long run 2π⟨N⟩ = ω_e t + Θ − ⟨Θ⟩. If Θ is 0 at a spike, ⟨Θ⟩ = π (1 − F) for the Fano factor F.
            var (up, down) = (counts[2 * pair], counts[(2 * pair) + 1]);
            double meanPhase = Math.PI * (1 - (plan.Rhythm.Diffusion / (Math.Tau * plan.Rhythm.Frequency)));
            double phase = ((up.First + down.First) / 2) - (Math.Tau * (plan.Wait + (KickPlan.Window / 2))) + meanPhase;
            double apart = 2 * KickOf(pair);
            double slope = (up.First - down.First) / apart;
            double phaseBeforeKick = phase - (centres[pair] * slope);
            sums[pair].Add(kicked[pair], [phaseBeforeKick, slope, (up.Later - down.Later) / apart]);
        }
    }
}
