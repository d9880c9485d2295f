namespace SisrPhase.Simulation;

/// <summary>
/// Between two samples a diffusion may touch a level unseen, which biases a count as √dt. Moving the level closer
/// leaves a bias of order dt.
/// </summary>
internal static class Siegmund
{
    /// <summary>The shift of the level, in standard deviations of the change between samples: −ζ(1/2)/√(2π).</summary>
    public const double Overshoot = 0.5825971579;
}
