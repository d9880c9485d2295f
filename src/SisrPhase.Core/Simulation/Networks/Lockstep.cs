namespace SisrPhase.Simulation;

/// <summary>Blocks of coupled oscillators that advance together.</summary>
internal abstract class Lockstep(Population[] blocks)
{
    public Population[] Blocks => blocks;

    /// <summary>About how many nanoseconds one round over all blocks takes.</summary>
    public abstract long Cost { get; }

    /// <summary>Takes steps until so many are done in all.</summary>
    public abstract void AdvanceTo(long target, Team team, CancellationToken cancellation);
}
