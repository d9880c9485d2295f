namespace SisrPhase.Experiments.Estimation;

/// <summary>A free run's duration in equal time blocks. The first few are left to the start's transient.</summary>
/// <param name="Duration">Of the run.</param>
/// <param name="Memory">The time in which the slowest variable relaxes, if that is known ahead.</param>
internal readonly record struct TimeBlocks(double Duration, double? Memory)
{
    public const int Count = 32;

    // The start is forgotten to e⁻⁸ after so many relaxation times.
    private const double MemoriesToSettle = 8;

    /// <summary>The first block that counts. A quarter of the run is given up, unless less is known to do.</summary>
    public int FirstSettled { get; } =
        (int)Math.Min(Math.Ceiling(MemoriesToSettle * (Memory ?? Duration) * Count / Duration), Count / 4);

    public double SettledTime => FirstSettled * Duration / Count;

    public int Of(double time) => Math.Clamp((int)(time * Count / Duration), 0, Count - 1);
}
