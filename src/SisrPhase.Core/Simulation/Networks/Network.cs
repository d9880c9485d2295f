using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Coupled oscillators, in blocks that advance in lockstep.</summary>
internal sealed class Network : IDisposable
{
    // Handing a round to another thread pays only if that thread gets this many nanoseconds of work.
    private const int CostPerThread = 4000;

    private readonly Lockstep lockstep;
    private readonly Population[] blocks;
    private readonly Team team;
    private readonly Clock clock;
    private readonly CancellationToken cancellation;
    private readonly List<Spike> held = [];

    public Network(Lockstep lockstep, Clock clock, ParallelOptions parallel)
    {
        this.lockstep = lockstep;
        this.clock = clock;
        blocks = lockstep.Blocks;
        cancellation = parallel.CancellationToken;
        int cores = Math.Min(parallel.MaxDegreeOfParallelism, Environment.ProcessorCount);
        team = new Team(blocks.Length, (int)Math.Min(lockstep.Cost / CostPerThread, cores));
    }

    /// <summary>Runs up to a step, and returns in order of time the spikes that no later report can precede.</summary>
    public List<Spike> AdvanceTo(long target)
    {
        lockstep.AdvanceTo(target, team, cancellation);
        foreach ((int block, Population population) in blocks.Index())
        {
            foreach (Jump jump in population.Jumps.Where(jump => jump.From == Branch.Left))
            {
                held.Add(new Spike((block * LaneRows.Width) + jump.Lane, jump.Time));
            }

            population.Jumps.Clear();
        }

        held.Sort((one, other) => (one.Time, one.Index).CompareTo((other.Time, other.Index)));
        double certain =
            target == clock.Steps
                ? double.PositiveInfinity
                : (target * clock.Schedule.Step) - clock.Schedule.LongestDelay;
        List<Spike> spikes = [.. held.TakeWhile(spike => spike.Time < certain)];
        held.RemoveRange(0, spikes.Count);
        return spikes;
    }

    /// <summary>Writes each node's unwrapped phase, and returns the order parameter |⟨e^(iθ)⟩|.</summary>
    public double Read(double[] phases)
    {
        var sums = new (double Sin, double Cos)[blocks.Length];
        team.For(block =>
        {
            blocks[block].RequireSound();
            for (int lane = 0; lane < blocks[block].Count; lane++)
            {
                double phase = blocks[block].Phase(lane, stepsAgo: 0);
                phases[(block * LaneRows.Width) + lane] = phase;
                (double sin, double cos) = Math.SinCos(phase);
                sums[block] = (sums[block].Sin + sin, sums[block].Cos + cos);
            }
        });
        return Math.Min(double.Hypot(sums.Sum(sum => sum.Sin), sums.Sum(sum => sum.Cos)) / phases.Length, 1);
    }

    public void Dispose() => team.Dispose();
}
