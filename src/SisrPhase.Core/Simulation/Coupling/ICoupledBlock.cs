namespace SisrPhase.Simulation;

/// <summary>A block of nodes whose step pauses at each stage, so that they can exchange signals with others.</summary>
/// <remarks>Signals and sums are rows of <see cref="LaneRows.Width"/> numbers, one row after another.</remarks>
internal interface ICoupledBlock
{
    Population Population { get; }

    /// <summary>The time of each stage, as a share of the step since the first.</summary>
    double[] StageTimes { get; }

    /// <summary>The block of some nodes. Unless they have a <see cref="NodeCoupling"/>, it is their kernel.</summary>
    static ICoupledBlock Of(Oscillator[] members, Clock clock)
    {
        Population population = members[0].Dynamics.Create(members, clock);
        return members[0].Coupling?.BlockOf(population, members, clock.Schedule) ?? population.AsCoupled();
    }

    /// <summary>The nodes' signals at a stage. Stage 0 begins a step.</summary>
    ReadOnlySpan<double> Send(int stage);

    /// <summary>Where the sums of a stage are written. A row that is not written again keeps its values.</summary>
    Span<double> Sums(int stage);

    /// <summary>Uses the sums of a stage to advance to the next stage, or to the end of the step.</summary>
    void Receive(int stage);
}
