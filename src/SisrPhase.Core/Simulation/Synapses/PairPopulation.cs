namespace SisrPhase.Simulation;

/// <summary>A block of coupled pairs, which is a small network of its own. Partners are neighbouring lanes.</summary>
internal sealed class PairPopulation : Population
{
    private static readonly Team Alone = new(blocks: 1, threads: 1);

    private readonly Population nodes;
    private readonly StagedLockstep lockstep;

    public PairPopulation(Oscillator[] members, Synapses synapses, Clock clock)
        : base(members.Length)
    {
        IStagedBlock block = IStagedBlock.Of(members, synapses.Plan, clock);
        nodes = block.Population;
        lockstep = new StagedLockstep([block], Graph.Pairs(members.Length), synapses, clock);
    }

    public override void Publish(int steps) => throw new NotSupportedException();

    public override void Advance(long stepsDone, int steps)
    {
        lockstep.AdvanceTo(stepsDone + steps, Alone, CancellationToken.None);
        Jumps.AddRange(nodes.Jumps);
        nodes.Jumps.Clear();
    }

    public override void RequireSound() => nodes.RequireSound();

    public override double Phase(int lane, int stepsAgo) => nodes.Phase(lane, stepsAgo);
}
