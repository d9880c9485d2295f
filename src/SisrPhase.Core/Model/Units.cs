namespace SisrPhase.Model;

/// <summary>The sizes by which a run of a system is laid out. All are 1 for the paper's neuron.</summary>
/// <param name="Time">About 0.4 of a period, or of the recovery from a spike if it then waits.</param>
/// <param name="Input">About the range of the variable that takes the input.</param>
/// <param name="Furthest">The size of that variable beyond which it has run away.</param>
internal sealed record Units(double Time, double Input, double Furthest)
{
    /// <summary>A period is this many units of time, as it is for the paper's neuron.</summary>
    public const double PerPeriod = 2.5;

    /// <summary>
    /// An input variable has run away this many ranges out, where Euler's default step is still stable.
    /// </summary>
    public const double RunawayRanges = 10;

    public static Units OfNeuron { get; } = new(1, 1, RunawayRanges);
}
