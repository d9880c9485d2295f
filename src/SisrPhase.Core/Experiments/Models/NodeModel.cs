using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>One node of a pair or a network.</summary>
internal sealed record NodeModel(Dynamics Dynamics)
{
    /// <summary>Where the theory behind it is out of its range.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>What the paper's coupling needs of it, once averaged.</summary>
    public FourierModes? Modes { get; init; }

    /// <summary>The signals that it exchanges. Null if it feels the paper's coupling as a drive.</summary>
    public SignalPlan? Plan { get; init; }

    /// <summary>Makes what turns those signals into its input, unless its kernel does that.</summary>
    public Func<Readout>? Readout { get; init; }

    /// <summary>How fast an edge with μ w = 1 acts on it.</summary>
    public double Rate { get; init; } = 1;

    /// <summary>Its schedule, where μ Σ_j |w_ij| is at most the pull.</summary>
    public StepSchedule ScheduleUnder(double pull)
    {
        // A graph's Laplacian has no eigenvalue beyond twice the largest strength.
        StepSchedule schedule = Dynamics.ScheduleFor(2 * pull * Rate);
        return Readout is null ? schedule : schedule.InWholeTicks();
    }

    public Oscillator Oscillator(Seed seed, double phase, Seed common) =>
        new(Dynamics, seed, phase) { CommonSeed = common, Readout = Readout };
}
