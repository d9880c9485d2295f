using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>What every simulation needs. Times are slow times, and each value is checked as it is set.</summary>
/// <param name="Neuron">The model's parameters.</param>
public sealed record RunSettings(Neuron Neuron)
{
    /// <summary>The description to simulate.</summary>
    public ModelKind Model { get; init; }

    /// <summary>dt, or null for the model's own: ε/10 for the full model.</summary>
    public double? Step { get; init => field = value is { } step ? Limit.Step.Check(step) : null; }

    /// <summary>The length of each path.</summary>
    public double Duration { get; init => field = Limit.Duration.Check(value); } = 200;

    /// <summary>The number of paths, or of pairs.</summary>
    public int Paths { get; init => field = Limit.Paths.Check(value); } = 512;

    /// <summary>The same seed gives the same numbers, at any thread count and vector width.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>ω_e and D_e, for phase models and for detunings. If null, they are measured when needed.</summary>
    public Rhythm? Rhythm { get; init; }

    /// <summary>The run that measures them, if not 512 paths of length 200 with this seed.</summary>
    internal (int Paths, double Duration, ulong Seed)? Calibration { get; init; }

    internal bool IsPhaseModel => Model is ModelKind.Phase or ModelKind.Averaged;
}
