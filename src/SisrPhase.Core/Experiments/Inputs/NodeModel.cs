using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Inputs;

/// <summary>One node of a pair or a network.</summary>
internal sealed record NodeModel(Dynamics Dynamics)
{
    /// <summary>Where the theory behind it is out of its range.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>How it sends and receives signals, unless the coupling is part of its kernel.</summary>
    public NodeCoupling? Coupling { get; init; }

    /// <summary>How fast an edge with μ w = 1 acts on it.</summary>
    public double Rate { get; init; } = 1;

    /// <summary>Its schedule, where μ Σ_j |w_ij| is at most the pull.</summary>
    public StepSchedule ScheduleUnder(double pull)
    {
        // A graph's Laplacian has no eigenvalue beyond twice the largest strength.
        return Dynamics.ScheduleFor(2 * pull * Rate).InWholeTicks();
    }

    public Oscillator Oscillator(Seed seed, double phase, Seed common) =>
        new(Dynamics, seed, phase) { CommonSeed = common, Coupling = Coupling };
}
