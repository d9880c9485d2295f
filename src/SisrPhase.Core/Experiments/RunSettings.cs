using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>What every simulation needs. Times are slow times, and each value is checked as it is set.</summary>
/// <param name="Neuron">The model's parameters.</param>
public sealed record RunSettings(Neuron Neuron)
{
    /// <summary>The description to simulate.</summary>
    public ModelKind Model { get; init; }

    /// <summary>
    /// Whose Z the phase models use. If null, it is the kinetic one in a network and else the hybrid.
    /// </summary>
    public Sensitivity? Sensitivity { get; init; }

    /// <summary>dt, or null for the model's own: for the full model ε/10, or less where that would bias it.</summary>
    public double? Step
    {
        get;
        init => field = value is { } step ? Limit.Step.Check(step) : null;
    }

    /// <summary>The length of each path.</summary>
    public double Duration
    {
        get;
        init => field = Limit.Duration.Check(value);
    } = 200;

    /// <summary>The number of paths, or of pairs.</summary>
    public int Paths
    {
        get;
        init => field = Limit.Paths.Check(value);
    } = 512;

    /// <summary>The same seed gives the same numbers, at any thread count and vector width.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>ω_e and D_e, for phase models and for detunings. If null, they are measured when needed.</summary>
    public Rhythm? Rhythm { get; init; }

    /// <summary>The paths of the run that measures them, to t = 200.</summary>
    public int CalibrationPaths
    {
        get;
        init => field = Limit.Paths.Check(value);
    } = 512;

    /// <summary>That run's seed, if it is not <see cref="Seed"/>.</summary>
    public ulong? CalibrationSeed { get; init; }

    /// <summary>Equations to run in place of the neuron's.</summary>
    internal ISystem? OtherSystem { get; init; }

    internal ISystem System => OtherSystem ?? Neuron;

    /// <summary>A seed for one part of a study, whose noise is independent of that of any other name.</summary>
    public static ulong SeedFor(ulong seed, string name) => new Seed(seed).Child(name).Value;

    /// <summary>The free run of the full model that measures ω_e and D_e, at the given step.</summary>
    internal RunSettings Calibration(double? step) =>
        new(Neuron)
        {
            OtherSystem = OtherSystem,
            Step = step,
            Paths = CalibrationPaths,
            Seed = CalibrationSeed ?? Seed,
        };
}
