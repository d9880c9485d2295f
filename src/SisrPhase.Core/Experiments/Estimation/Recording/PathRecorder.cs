using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>A path's state at one time.</summary>
/// <param name="Path">Which path, counted from 0.</param>
/// <param name="Time">When.</param>
/// <param name="State">
/// The variables in the system's order, which for the neuron is x, y. A phase model has none.
/// </param>
/// <param name="Phase">θ, unwrapped.</param>
public readonly record struct PathPoint(int Path, double Time, IReadOnlyList<double>? State, double Phase);

/// <summary>
/// Takes the spikes and states of a <see cref="FreeRun"/> as it goes. It changes none of the results.
/// </summary>
/// <remarks>Paths run in blocks, on any thread. Each block has a recorder of its own, so none needs a lock.</remarks>
public abstract class PathRecorder
{
    /// <summary>The states of this many paths, from the first on, are wanted.</summary>
    public virtual int SampledPaths => 0;

    /// <summary>The equal intervals at which they are. Recorders of one run must agree on it.</summary>
    public virtual int Samples => 1;

    /// <summary>Begins a block of paths, which will have forgotten its start at one time and end at another.</summary>
    public abstract BlockRecorder Open(int firstPath, int count, double settled, double duration);
}

/// <summary>Takes what one block of paths does. Each path's spikes and points come in order of time.</summary>
public abstract class BlockRecorder
{
    /// <summary>Takes a spike.</summary>
    public virtual void Add(Spike spike) { }

    /// <summary>Takes the state of a sampled path.</summary>
    public virtual void Add(PathPoint point) { }

    /// <summary>Ends the block. Blocks are closed one at a time and in order, whichever thread ran them.</summary>
    public abstract void Close();
}
