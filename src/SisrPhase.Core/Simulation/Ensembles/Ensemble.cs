namespace SisrPhase.Simulation;

/// <summary>Independent oscillators, or independent pairs, to be run over one clock.</summary>
/// <param name="Label">What the progress display calls it.</param>
/// <param name="Clock">Steps and samples.</param>
/// <param name="Size">The number of oscillators.</param>
/// <param name="Member">The oscillator with a given index.</param>
/// <param name="Observe">Makes the observer of a slice, from its first index and its length.</param>
/// <param name="Drive">The force, if there is one.</param>
internal sealed record Ensemble(
    string Label,
    Clock Clock,
    int Size,
    Func<int, Oscillator> Member,
    Func<int, int, Observer> Observe,
    Drive? Drive = null
)
{
    /// <summary>The coupling within each pair, if it has pairs. Partners are neighbouring lanes.</summary>
    public EdgeCoupling? Coupling { get; init; }

    /// <summary>The memory that a delay needs for so many of its oscillators.</summary>
    public double HistoryBytes(int count) =>
        Coupling is null ? 0 : History.BytesFor(Coupling.Plan.Signals, count, History.TicksOf(Coupling.Delay, Clock));

    /// <summary>
    /// Only the neuron's kernel has an ε in its schedule, and only it is slow enough for packing to matter.
    /// </summary>
    public bool CanShareBlockWith(Ensemble other) =>
        Clock.Schedule.Epsilon > 0
        && Clock == other.Clock
        && (Coupling is null ? other.Coupling is null : other.Coupling?.IsLike(Coupling) == true);
}

/// <summary>Shrinks a slice of an ensemble to a summary as it runs. Lanes count from the slice's start.</summary>
internal abstract class Observer
{
    public virtual void Record(in Jump jump) { }

    public virtual void Sample(long index, Slice slice) { }

    /// <summary>
    /// Adds the summary to the ensemble's total. Slices are folded one at a time and in order, whichever thread ran
    /// them.
    /// </summary>
    public abstract void Fold();
}

/// <summary>Consecutive lanes of a population, at a moment of the last tick.</summary>
/// <param name="Population">What holds them.</param>
/// <param name="Offset">The first of the lanes.</param>
/// <param name="Count">Their number.</param>
/// <param name="First">The first one's index in its ensemble or network.</param>
/// <param name="StepsAgo">How long before the tick's end they are read.</param>
internal readonly record struct Slice(Population Population, int Offset, int Count, int First, int StepsAgo = 0)
{
    public Span<float> Outputs() => Population.Output.Span.Slice(Offset, Count);

    public Span<float> Inputs() => Population.Input.Span.Slice(Offset, Count);

    public double Phase(int lane) => Population.Phase(Offset + lane, StepsAgo);

    public double[]? StateAtSpike(int lane) => Population.StateAtSpike(Offset + lane);

    public double[]? State(int lane) => Population.State(Offset + lane, StepsAgo);
}
