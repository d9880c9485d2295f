using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>
/// A pass through x = 0. The jump from the left is the spike. A phase model has only spikes, and no y.
/// </summary>
/// <remarks>An angle that turns back, or makes up for having done so, reports a turn but no spike.</remarks>
internal readonly record struct Jump(int Lane, Branch From, double Time, double? Y)
{
    /// <summary>What it adds to the signed count of turns.</summary>
    public int Turns { get; init; } = From == Branch.Left ? 1 : 0;
}

/// <summary>
/// The state of up to <see cref="LaneRows.Width"/> oscillators that advance together. It only steps; observers record.
/// </summary>
internal abstract class Population(int count)
{
    public int Count => count;

    /// <summary>Its input variable, as predicted for the middle of the next tick.</summary>
    /// <remarks>The second row is spare: a kernel that widens the first reads half a vector past its end.</remarks>
    public LaneRows Output { get; } = new(2);

    /// <summary>What is added to that variable's rate during the next tick.</summary>
    public LaneRows Input { get; } = new(1);

    /// <summary>Jumps since the list was last cleared. Each lane's are in order of time.</summary>
    public List<Jump> Jumps { get; } = [];

    /// <summary>The state at a lane's last spike, if it keeps that.</summary>
    public virtual double[]? StateAtSpike(int lane) => null;

    /// <summary>Fills <see cref="Output"/> for a tick of this many steps.</summary>
    public abstract void Publish(int steps);

    public abstract void Advance(long stepsDone, int steps);

    /// <summary>Its oscillators as coupled nodes, if its kernel has the coupling in it.</summary>
    public virtual ICoupledBlock AsCoupled() => throw new NotSupportedException();

    /// <summary>Throws if the steps have become unstable. Call it before reading states.</summary>
    public virtual void RequireSound() { }

    /// <summary>θ, unwrapped, at a moment of the last tick. Reading it changes nothing.</summary>
    public abstract double Phase(int lane, int stepsAgo);

    /// <summary>The variables at such a moment, or null for a phase model.</summary>
    public virtual double[]? State(int lane, int stepsAgo) => null;
}
