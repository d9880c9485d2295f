using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Coupled oscillators, in blocks that advance together on a pool of threads.</summary>
internal sealed class Network : IDisposable
{
    // Handing a round to another thread pays only if that thread gets this many nanoseconds of work.
    private const int CostPerThread = 4000;

    private readonly SignalExchange exchange;
    private readonly Population[] blocks;
    private readonly WorkerPool workers;
    private readonly Clock clock;
    private readonly CancellationToken cancellation;
    private readonly List<Spike> held = [];

    // How far the last tick went past the step that was asked for.
    private int overshoot;

    public Network(SignalExchange exchange, Clock clock, ParallelOptions parallel)
    {
        this.exchange = exchange;
        this.clock = clock;
        blocks = exchange.Blocks;
        cancellation = parallel.CancellationToken;
        int cores = Math.Min(parallel.MaxDegreeOfParallelism, Environment.ProcessorCount);
        workers = new WorkerPool(blocks.Length, (int)Math.Min(exchange.Cost / CostPerThread, cores));
    }

    /// <summary>Runs up to a step, and returns in order of time the spikes that no later report can precede.</summary>
    /// <param name="target">The step.</param>
    /// <param name="isLast">Whether the run ends there, so that no later report will come.</param>
    public List<Spike> AdvanceTo(long target, bool isLast)
    {
        exchange.AdvanceTo(target, workers, cancellation);
        overshoot = (int)(exchange.StepsDone - target);
        foreach ((int block, Population population) in blocks.Index())
        {
            foreach (Jump jump in population.Jumps.Where(jump => jump.From == Branch.Left))
            {
                held.Add(new Spike((block * LaneRows.Width) + jump.Lane, jump.Time));
            }

            population.Jumps.Clear();
        }

        held.Sort((one, other) => (one.Time, one.Index).CompareTo((other.Time, other.Index)));

        // Only the neuron's kernel reports a spike after the tick that it falls in.
        double lateness = clock.Schedule.Epsilon > 0 ? clock.Schedule.LongestDelay : clock.Schedule.TickLength;
        double now = target * clock.Schedule.Step;
        double certain = isLast ? Math.BitIncrement(now) : now - lateness;
        List<Spike> spikes = [.. held.TakeWhile(spike => spike.Time < certain)];
        held.RemoveRange(0, spikes.Count);
        return spikes;
    }

    /// <summary>Writes each node's unwrapped phase, and returns the order parameter |⟨e^(iθ)⟩|.</summary>
    public double Read(double[] phases)
    {
        var sums = new (double Sin, double Cos)[blocks.Length];
        workers.For(block =>
        {
            blocks[block].RequireSound();
            for (int lane = 0; lane < blocks[block].Count; lane++)
            {
                double phase = blocks[block].Phase(lane, stepsAgo: overshoot);
                phases[(block * LaneRows.Width) + lane] = phase;
                (double sin, double cos) = Math.SinCos(phase);
                sums[block] = (sums[block].Sin + sin, sums[block].Cos + cos);
            }
        });
        return Math.Min(double.Hypot(sums.Sum(sum => sum.Sin), sums.Sum(sum => sum.Cos)) / phases.Length, 1);
    }

    public void Dispose() => workers.Dispose();
}
