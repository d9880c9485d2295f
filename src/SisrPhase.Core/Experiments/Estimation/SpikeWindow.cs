namespace SisrPhase.Experiments.Estimation;

/// <summary>
/// A weight for spikes that rises, holds and falls, so that a periodic rate is measured without bias.
/// </summary>
/// <remarks>
/// The fall is the rise moved on by whole forcing periods, so every phase of the force has the same total weight.
/// The ramps keep a single spike at either end from adding noise.
/// </remarks>
/// <param name="Start">Where the rise begins.</param>
/// <param name="Ramp">The length of the rise, and of the fall.</param>
/// <param name="Length">From the rise to the fall, which is the integral of the weight.</param>
internal readonly record struct SpikeWindow(double Start, double Ramp, double Length)
{
    /// <summary>A short window of whole periods at this one's start.</summary>
    public SpikeWindow Opening => this with { Length = Ramp };

    /// <summary>The same at its end.</summary>
    public SpikeWindow Closing => Opening with { Start = Start + Length - Ramp };

    /// <summary>Whether there is room for whole periods between two times.</summary>
    public static bool Fits(double from, double to, double period) => to - from >= 2 * period;

    /// <summary>The longest window between two times. It is of whole periods if it <see cref="Fits"/>.</summary>
    public static SpikeWindow Between(double from, double to, double period)
    {
        double unit = Fits(from, to, period) ? period : (to - from) / 16;
        double ramp = unit * Math.Max(Math.Round((to - from) / 16 / unit), 1);
        double length = unit * Math.Max(Math.Floor((to - from - ramp) / unit), 1);
        return new SpikeWindow(to - ramp - length, ramp, length);
    }

    public double WeightAt(double time) => Risen(time - Start) - Risen(time - Start - Length);

    private double Risen(double time) => Math.Clamp(time / Ramp, 0, 1);
}
