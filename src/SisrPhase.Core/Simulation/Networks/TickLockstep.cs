namespace SisrPhase.Simulation;

/// <summary>The paper's coupling, in models that hold their input for a tick.</summary>
internal sealed class TickLockstep(Population[] blocks, Exchange exchange, StepSchedule schedule) : Lockstep(blocks)
{
    private long done;

    public override long Cost => exchange.Cost + (Blocks.Sum(block => block.Count) * (8L + (schedule.Tick / 2)));

    public override void AdvanceTo(long target, Team team, CancellationToken cancellation)
    {
        // The first pass takes no step: it only publishes.
        int steps = 0;
        int following = 0;
        Action<int> pass = block => Pass(block, steps, following);
        while (done < target)
        {
            cancellation.ThrowIfCancellationRequested();
            following = (int)Math.Min(schedule.Tick, target - done - steps);
            team.For(pass);
            exchange.Turn();
            done += steps;
            steps = following;
        }
    }

    private void Pass(int block, int steps, int following)
    {
        Population population = Blocks[block];
        var slice = new Slice(population, Offset: 0, population.Count, First: block * LaneRows.Width);
        if (steps > 0)
        {
            exchange.Receive(slice, schedule.TickAfter(done, steps));
            population.Advance(done, steps);
        }

        if (following > 0)
        {
            population.Publish(following);
            exchange.Send(slice);
        }
    }
}
