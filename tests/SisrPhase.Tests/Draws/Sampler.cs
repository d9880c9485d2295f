using System.Globalization;

namespace SisrPhase.Tests.Draws;

/// <summary>The random choices of one draw, from SplitMix64, so that no runtime version changes them.</summary>
/// <param name="seed">The seed of the run.</param>
/// <param name="index">The number of the draw.</param>
/// <param name="round">How many draws of its family came before it.</param>
/// <param name="mild">Whether to keep memories short and runs cheap.</param>
internal sealed class Sampler(int seed, int index, int round, bool mild)
{
    private ulong state = Mix(((ulong)(uint)seed << 32) | (uint)index);

    public bool Mild => mild;

    /// <summary>The variants of a family take turns, so that a short run meets them all.</summary>
    public int Variant(int count) => round % count;

    public bool Chance(double probability) => Next() < probability;

    public double Uniform(double low, double high) => Round(low + (high - low) * Next());

    public double LogUniform(double low, double high) => Round(low * Math.Pow(high / low, Next()));

    public T[] Shuffle<T>(IEnumerable<T> items) => [.. items.OrderBy(_ => Next())];

    /// <summary>To four digits, which keeps the files readable.</summary>
    public static double Round(double x) =>
        double.Parse(x.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private double Next() => (Mix(state += 0x9E3779B97F4A7C15) >> 11) / (double)(1UL << 53);

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
