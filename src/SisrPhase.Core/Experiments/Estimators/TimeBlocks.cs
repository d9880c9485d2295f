namespace SisrPhase.Experiments;

/// <summary>A free run's duration in equal time blocks. The first few are left to the start's transient.</summary>
/// <param name="Duration">Of the run.</param>
/// <param name="Memory">The time in which the slowest variable relaxes.</param>
internal readonly record struct TimeBlocks(double Duration, double Memory)
{
    public const int Count = 32;

    /// <summary>The first block that counts. No more than a quarter of the run is given up.</summary>
    public int FirstSettled => Math.Min((int)Math.Ceiling(SettlingTime * Count / Duration), Count / 4);

    public double SettledTime => FirstSettled * Duration / Count;

    /// <summary>Whether the run is so short that its start is not forgotten by then.</summary>
    public bool IsTooShort => SettledTime < SettlingTime / 2;

    private double SettlingTime => 8 * Memory;

    /// <summary>For a run whose memory is not known: its first quarter is left to the transient.</summary>
    public static TimeBlocks WithoutMemory(double duration) => new(duration, Memory: duration / Count);

    public int Of(double time) => Math.Clamp((int)(time * Count / Duration), 0, Count - 1);
}
