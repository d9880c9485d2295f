using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>The mean of each variable against θ, which grows evenly by 2π from each spike to the next.</summary>
internal static class MeanOrbit
{
    public const int Cells = 256;

    private const int Paths = 128;
    private const double Periods = 48;
    private const double SettlingPeriods = 8;

    // No whole number, so that the looks at a regular path do not always find the same phases.
    private const double LooksPerPeriod = 61.803;

    /// <summary>By variable, and then by cell of θ.</summary>
    public static double[][] Of(OdeDynamics dynamics, double period, Seed seed, Runner runner)
    {
        var clock = new Clock(dynamics.ScheduleFor(0), Periods * period, (long)(Periods * LooksPerPeriod));
        var total = new Sums(dynamics.System.Variables.Count);
        runner.Run(
            new Ensemble(
                "mean orbit",
                clock,
                Paths,
                path => new Oscillator(dynamics, seed.Child(path), Trial.SpreadPhase(path)),
                (_, count) => new Tally(total, clock, count, SettlingPeriods * period)
            )
        );

        // A cell that no look has found takes the last one that was.
        int[] found = [.. Enumerable.Range(0, Cells).Where(cell => total.Looks[cell] > 0)];
        int Nearest(int cell) => found.LastOrDefault(other => other <= cell, found[0]);
        return [.. total.Values.Select(sums => Enumerable.Range(0, Cells).Select(Nearest).Select(cell => sums[cell] / total.Looks[cell]).ToArray())];
    }

    private sealed class Sums(int variables)
    {
        public double[][] Values { get; } = [.. Enumerable.Range(0, variables).Select(_ => new double[Cells])];

        public long[] Looks { get; } = new long[Cells];
    }

    private sealed class Tally(Sums total, Clock clock, int lanes, double settled) : Observer
    {
        private readonly Sums sums = new(total.Values.Length);
        private readonly double[] lastSpikes = new double[lanes];
        private readonly List<(double Time, double[] State)>[] sinceSpike = [.. Enumerable.Range(0, lanes).Select(_ => new List<(double, double[])>())];

        public override void Record(in Jump jump)
        {
            if (jump.From != Branch.Left)
            {
                return;
            }

            double last = lastSpikes[jump.Lane];
            foreach ((double time, double[] state) in last > settled ? sinceSpike[jump.Lane] : [])
            {
                int cell = Math.Clamp((int)(Cells * (time - last) / (jump.Time - last)), 0, Cells - 1);
                sums.Looks[cell]++;
                for (int variable = 0; variable < state.Length; variable++)
                {
                    sums.Values[variable][cell] += state[variable];
                }
            }

            sinceSpike[jump.Lane].Clear();
            lastSpikes[jump.Lane] = jump.Time;
        }

        public override void Sample(long index, Slice slice)
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                sinceSpike[lane].Add((clock.TimeOf(index), slice.State(lane)!));
            }
        }

        public override void Fold()
        {
            for (int cell = 0; cell < Cells; cell++)
            {
                total.Looks[cell] += sums.Looks[cell];
                foreach ((double[] all, double[] own) in total.Values.Zip(sums.Values))
                {
                    all[cell] += own[cell];
                }
            }
        }
    }
}
