using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// Between two samples a diffusion may touch a level unseen, which biases a count as √dt. Moving the level closer
/// leaves a bias of order dt.
/// </summary>
internal static class Siegmund
{
    /// <summary>The shift of the level, in standard deviations of the change between samples: −ζ(1/2)/√(2π).</summary>
    public const double Overshoot = 0.5825971579;

    /// <summary>
    /// The same where a step drifts towards the level by so many of its standard deviations, and the crossing is
    /// located within the step. It joins the value and slope at no drift to the limit 1/(2 drift).
    /// </summary>
    public static Term OvershootUnderDrift(Term drift) =>
        1 / ((2 * drift) + (1 / Overshoot / (1 + (drift * (0.74 + drift)))));
}
