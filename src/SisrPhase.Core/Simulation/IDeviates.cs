namespace SisrPhase.Simulation;

/// <summary>Where a kernel takes its standard normal deviates from.</summary>
internal interface IDeviates
{
    /// <summary>
    /// Writes the next deviates of every lane in use, one row a step. The steps are a multiple of four.
    /// </summary>
    void Fill(LaneRows target, int steps);
}
