using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Reduction;

/// <summary>How pairs of paths are kicked, and when their spikes are counted.</summary>
/// <param name="Dynamics">The system, whose first port takes the kicks.</param>
/// <param name="Rhythm">Its ω_e and D_e.</param>
/// <param name="Kick">
/// δ for half of the pairs. The others get half as much, which shows if the response is linear.
/// </param>
/// <param name="Wait">The periods after a kick that are left to the amplitude.</param>
internal sealed record KickPlan(OdeDynamics Dynamics, Rhythm Rhythm, double Kick, double Wait)
{
    /// <summary>
    /// A count of spikes is averaged over so many periods, with a triangular weight. That takes out its steps, and
    /// leaves the phase.
    /// </summary>
    public const double Window = 2;

    /// <summary>Whether the two copies have the same noise. A benchmark shows what that saves.</summary>
    public bool SharesNoise { get; init; } = true;

    public double Period => Math.Tau / Rhythm.Frequency;

    /// <summary>Where a second window starts, which shows whether the first had waited long enough.</summary>
    public double LaterWait => (2 * Wait) + 0.5;

    /// <summary>The share of a window's weight that lies after a time since the kick.</summary>
    public double ShareAfter(double time, double wait)
    {
        double gone = Math.Clamp((time / Period) - wait, 0, Window);
        return gone < 1 ? 1 - (gone * gone / 2) : (Window - gone) * (Window - gone) / 2;
    }
}
