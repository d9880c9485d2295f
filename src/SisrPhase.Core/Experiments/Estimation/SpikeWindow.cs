namespace SisrPhase.Experiments.Estimation;

/// <summary>
/// A weight for spikes that rises, holds and falls, so that a periodic rate is measured without bias.
/// </summary>
/// <remarks>
/// The fall is the rise moved on by whole forcing periods, so every phase of the force has the same total weight.
/// The ramps are smooth, as in Tukey's window, so that it hardly matters where in a slip the window begins and ends.
/// </remarks>
/// <param name="Start">Where the rise begins.</param>
/// <param name="Ramp">The length of the rise, and of the fall.</param>
/// <param name="Length">From the rise to the fall, which is the integral of the weight.</param>
internal readonly record struct SpikeWindow(double Start, double Ramp, double Length)
{
    /// <summary>With so many slips in it, the part of a slip at either end biases a drift by under 1%.</summary>
    public const int WholeSlips = 6;

    private const double RampsPerSpan = 4;

    /// <summary>Whether there is room for whole periods between two times.</summary>
    public static bool Fits(double from, double to, double period) => to - from >= 2 * period;

    /// <summary>The longest window between two times. It is of whole periods if it <see cref="Fits"/>.</summary>
    public static SpikeWindow Between(double from, double to, double period)
    {
        double unit = Fits(from, to, period) ? period : (to - from) / RampsPerSpan;
        double ramp = unit * Math.Max(Math.Round((to - from) / RampsPerSpan / unit), 1);
        double length = unit * Math.Max(Math.Floor((to - from - ramp) / unit), 1);
        return new SpikeWindow(to - ramp - length, ramp, length);
    }

    public double WeightAt(double time) => Risen(time - Start) - Risen(time - Start - Length);

    private double Risen(double time)
    {
        double share = Math.Clamp(time / Ramp, 0, 1);
        return share * share * (3 - (2 * share));
    }
}
