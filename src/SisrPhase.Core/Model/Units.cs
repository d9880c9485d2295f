namespace SisrPhase.Model;

/// <summary>The sizes by which a run of a system is laid out. All are 1 for the paper's neuron.</summary>
/// <param name="Time">About 0.4 of a period, or of the recovery from a spike if it then waits.</param>
/// <param name="Memory">The longest time in which a variable relaxes.</param>
/// <param name="Input">About the range of the variable that takes the input.</param>
/// <param name="Furthest">The size of that variable beyond which it has run away.</param>
internal sealed record Units(double Time, double Memory, double Input, double Furthest)
{
    /// <summary>
    /// An input variable has run away this many ranges out, where Euler's default step is still stable.
    /// </summary>
    public const double RunawayRanges = 10;

    public static Units OfNeuron { get; } = new(1, 1, 1, RunawayRanges);
}
