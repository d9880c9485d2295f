using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Reduction;

/// <summary>How pairs of paths are kicked, and which of their spikes is timed.</summary>
/// <param name="Dynamics">The system, whose first port takes the kicks.</param>
/// <param name="Rhythm">Its ω_e and D_e.</param>
/// <param name="Kick">The larger kick, which shows whether the response is linear. Z is from half of it.</param>
/// <param name="Wait">The intervals that are left to the amplitude, from the first spike after a kick.</param>
internal sealed record KickPlan(OdeDynamics Dynamics, Rhythm Rhythm, double Kick, int Wait)
{
    /// <summary>Whether the two copies have the same noise. A benchmark shows what that saves.</summary>
    public bool SharesNoise { get; init; } = true;

    public double Period => Math.Tau / Rhythm.Frequency;

    /// <summary>The Fano factor of the count of spikes, which is CV² if the intervals are independent.</summary>
    public double Fano => Rhythm.Diffusion / (Math.Tau * Rhythm.Frequency);

    /// <summary>The wait for an earlier spike, which shows whether the kick's effect had settled.</summary>
    public int EarlierWait => Wait / 2;
}
