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
internal static class StationarySample
{
    /// <summary>Paths start near their rhythm, and are left alone for so many periods.</summary>
    public const double SettlingPeriods = 6;

    private const int Paths = 128;
    private const double Periods = 48;

    // The looks hold at most so many numbers. Those of a period are no whole number, so that they find new phases.
    private const double MostValues = 4e6;
    private const double LooksPerPeriod = 16.382;

    public static List<Look> Of(OdeDynamics dynamics, double period, Seed seed, Runner runner)
    {
        double duration = (SettlingPeriods + Periods) * period;
        double looks = Math.Min(
            (SettlingPeriods + Periods) * LooksPerPeriod,
            MostValues / Paths / dynamics.System.Variables.Count
        );
        var clock = new Clock(dynamics.ScheduleFor(0), duration, (long)Math.Max(looks, 100));
        List<Look> all = [];
        runner.Run(
            new Ensemble(
                "free states",
                clock,
                Paths,
                path => new Oscillator(dynamics, seed.Child(path), Trial.SpreadPhase(path)),
                (first, count) => new Tally(all, clock, first, count, SettlingPeriods * period)
            )
        );
        return all;
    }

    private sealed class Tally(List<Look> all, Clock clock, int first, int lanes, double settled) : Observer
    {
        private readonly List<Look> own = [];
        private readonly double[] lastSpikes = new double[lanes];

        public override void Record(in Jump jump) =>
            lastSpikes[jump.Lane] = jump.From == Branch.Left ? jump.Time : lastSpikes[jump.Lane];

        public override void Sample(long index, Slice slice)
        {
            double time = clock.StepOf(index) * clock.Schedule.Step;
            for (int lane = 0; time > settled && lane < lanes; lane++)
            {
                own.Add(new Look(first + lane, slice.State(lane)!, time - lastSpikes[lane]));
            }
        }

        public override void Fold() => all.AddRange(own);
    }
}
