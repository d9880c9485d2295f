namespace SisrPhase.Simulation;

/// <summary>
/// Between two looks a diffusion may touch a level unseen, which biases a count as √dt. Moving the level closer leaves
/// a bias of order dt.
/// </summary>
internal static class Siegmund
{
    /// <summary>By how many standard deviations of the gap between looks it moves: −ζ(1/2)/√(2π).</summary>
    public const double Overshoot = 0.5825971579;
}
