namespace SisrPhase.Simulation;

/// <summary>
/// A spike is the rise of a variable through the threshold, after it was at or below the rearm level.
/// </summary>
/// <param name="Row">The row of a path that holds the variable or quantity.</param>
/// <param name="Threshold">The upper level.</param>
/// <param name="Rearm">The lower level.</param>
internal sealed record SpikeRule(int Row, double Threshold, double Rearm)
{
    /// <summary>
    /// A level that is also a reset's is met only to within this share of the distance between the two.
    /// </summary>
    public const double Slack = 1e-6;

    /// <summary>Whether a reset of the variable is the spike. The levels then only say where that takes it.</summary>
    public bool IsReset { get; init; }

    /// <summary>The slow variable, if its value is noted where a jump passes midway between the levels.</summary>
    public int? Slow { get; init; }

    /// <summary>A rule by which only resets count, if any do.</summary>
    public static SpikeRule WithoutLevels(int row) =>
        new(row, double.PositiveInfinity, double.NegativeInfinity) { IsReset = true };
}
