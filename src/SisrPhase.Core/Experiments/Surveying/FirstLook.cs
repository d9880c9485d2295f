using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Surveying;

/// <summary>What a first look shows of a system that is left to itself.</summary>
/// <param name="Rule">What its spikes are.</param>
/// <param name="Rate">How it fires by that rule, once it has settled.</param>
/// <param name="States">Some states of the settled motion, the latest last.</param>
/// <param name="Step">A step at which it was followed.</param>
internal sealed record FirstLook(SpikeRule Rule, SpikeRate Rate, IReadOnlyList<double[]> States, double Step)
{
    /// <summary>The stepper that can follow it, or null if the adaptive solver can.</summary>
    public FixedStepper? Stepper { get; init; }

    /// <summary>
    /// Whether the levels come from the range of the motion, and not from a reset, two wells or the user.
    /// </summary>
    public bool AreLevelsFromRange { get; init; }

    /// <summary>Whether they come from fluctuations or a transient, and not from any spike.</summary>
    public bool AreLevelsGuessed => AreLevelsFromRange && !Rate.IsSteady;

    /// <summary>Why the spikes that are counted may be none, or null.</summary>
    public Warning? LevelWarning { get; init; }

    /// <summary>The range of the spike variable, if the adaptive solver followed it.</summary>
    public (double Low, double High)? Range { get; init; }

    /// <summary>Says so if resets came at one moment, in an order that mattered, or piled up.</summary>
    public Warning? EventWarning { get; init; }

    /// <summary>The operations that the adaptive solver took for a unit of time.</summary>
    public double WorkPerTime { get; init; }

    public bool IsAtRest { get; init; }

    /// <summary>Whether it moves on for ever without turning round.</summary>
    public bool IsDrifting { get; init; }

    /// <summary>The time that it took to settle without noise, or to show its few spikes with it.</summary>
    public double LeastDuration { get; init; }
}
