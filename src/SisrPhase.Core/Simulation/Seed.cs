namespace SisrPhase.Simulation;

/// <summary>
/// A tree of independent random streams. A path's noise depends only on the names and indices that lead to it.
/// </summary>
internal readonly record struct Seed(ulong Value)
{
    public Seed Child(long index) => new(Mix(Mix(Value) + (ulong)index));

    public Seed Child(string name) => name.Aggregate(Child(-1), (seed, letter) => seed.Child(letter));

    /// <summary>A number in [0, 1).</summary>
    public double Uniform => (Mix(Value) >> 11) * (1.0 / (1UL << 53));

    // SplitMix64 (Steele, Lea and Flood): a bijection in which every input bit reaches every output bit.
    private static ulong Mix(ulong z)
    {
        z += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
