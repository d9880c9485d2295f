using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Coupled oscillators, in blocks that advance in lockstep and exchange signals once a tick.</summary>
internal sealed class Network
{
    // Handing a tick to another thread pays only if that thread gets this many nanoseconds of work.
    private const int CostPerThread = 50_000;

    private readonly Population[] blocks;
    private readonly Exchange exchange;
    private readonly ParallelOptions workers;
    private readonly Clock clock;
    private readonly int tick;
    private readonly List<Spike> held = [];
    private long done;

    public Network(int size, Func<int, Oscillator> member, Exchange exchange, Clock clock, ParallelOptions parallel)
    {
        this.exchange = exchange;
        this.clock = clock;
        tick = clock.Schedule.Tick;
        long cost = exchange.Cost + (size * (8L + (tick / 2)));
        int threads = (int)Math.Clamp(cost / CostPerThread, 1, parallel.MaxDegreeOfParallelism);
        workers = new() { MaxDegreeOfParallelism = threads, CancellationToken = parallel.CancellationToken };
        IEnumerable<Oscillator> nodes = Enumerable.Range(0, size).Select(member);
        blocks = [.. nodes.Chunk(LaneRows.Width).Select(members => members[0].Dynamics.Create(members, clock))];
    }

    /// <summary>Runs up to a step, and returns in order of time the spikes that no later report can precede.</summary>
    public List<Spike> AdvanceTo(long target)
    {
        // The first pass takes no step: it only publishes.
        int steps = 0;
        int following = 0;
        Action<int> pass = block => Pass(block, steps, following);
        while (done < target)
        {
            following = (int)Math.Min(tick, target - done - steps);
            workers.For(blocks.Length, pass);
            exchange.Turn();
            done += steps;
            steps = following;
        }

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
            done == clock.Steps ? double.PositiveInfinity : (done * clock.Schedule.Step) - clock.Schedule.LongestDelay;
        List<Spike> spikes = [.. held.TakeWhile(spike => spike.Time < certain)];
        held.RemoveRange(0, spikes.Count);
        return spikes;
    }

    /// <summary>Writes each node's unwrapped phase, and returns the order parameter |⟨e^(iθ)⟩|.</summary>
    public double Read(double[] phases)
    {
        var sums = new (double Sin, double Cos)[blocks.Length];
        workers.For(blocks.Length, block =>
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

    private void Pass(int block, int steps, int following)
    {
        Population population = blocks[block];
        var slice = new Slice(population, Offset: 0, population.Count, First: block * LaneRows.Width);
        if (steps > 0)
        {
            exchange.Receive(slice, (done + (steps / 2.0)) * clock.Schedule.Step);
            population.Advance(done, steps);
        }

        if (following > 0)
        {
            population.Publish(following);
            exchange.Send(slice);
        }
    }
}
