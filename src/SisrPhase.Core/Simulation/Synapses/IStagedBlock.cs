using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>A block of nodes whose step pauses at each stage, so that they can exchange signals with others.</summary>
internal interface IStagedBlock
{
    Population Population { get; }

    /// <summary>When each stage reads its sums, in steps after the first.</summary>
    double[] StageTimes { get; }

    /// <summary>The block for some oscillators: their kernel itself, unless they have a readout.</summary>
    static IStagedBlock Of(Oscillator[] members, SignalPlan plan, Clock clock)
    {
        Population population = members[0].Dynamics.Create(members, clock);
        return members[0].Readout is null
            ? (IStagedBlock)population
            : new HeldInputBlock(population, members, plan, clock.Schedule);
    }

    /// <summary>Begins a step, up to the signals of its first stage.</summary>
    void Open();

    /// <summary>Uses the sums of a stage, and goes on to the signals of the next, or to the end of the step.</summary>
    void Take(int stage);

    void ReadSignal(int stage, int signal, Span<double> values);

    void WriteSum(int stage, int sum, ReadOnlySpan<double> values);
}
