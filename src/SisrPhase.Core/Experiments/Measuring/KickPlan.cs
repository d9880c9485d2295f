using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>How pairs of paths are kicked, and for how long each kick is followed.</summary>
/// <param name="Dynamics">The system, whose first port takes the kicks.</param>
/// <param name="Rhythm">Its ω_e and D_e.</param>
/// <param name="Kick">δ for half of the pairs. The others get half as much, which shows if the response is linear.</param>
/// <param name="Wait">The periods after a kick that are left to the amplitude.</param>
internal sealed record KickPlan(OdeDynamics Dynamics, Rhythm Rhythm, double Kick, double Wait)
{
    /// <summary>A fit takes so many periods.</summary>
    public const double Window = 1.25;

    public const int BinsPerPeriod = 128;

    /// <summary>Whether the two copies have the same noise. A benchmark shows what that saves.</summary>
    public bool SharesNoise { get; init; } = true;

    public double Period => Math.Tau / Rhythm.Frequency;

    /// <summary>Where a second fit starts, which shows whether the first had waited long enough.</summary>
    public double LaterWait => 2 * Wait + 0.25;

    public int Bins => (int)Math.Ceiling((LaterWait + Window) * BinsPerPeriod);

    public double BinWidth => Period / BinsPerPeriod;
}
