using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>Standard normal deviates, from one random generator per lane.</summary>
/// <remarks>
/// Three random words make two Box–Muller pairs, each from a 30-bit radius, a sign and a 16-bit angle on the half
/// circle.
/// The tails reach 6.5σ.
/// </remarks>
internal sealed class Noise<T>(IReadOnlyList<Seed> seeds) : IDeviates
    where T : struct, ILanes<T>
{
    // The radius is √(2 · LogUnit · MinusLog), and the root of the constant is folded into the sine and cosine.
    private const double Scale = 4.065208062293446e-4;
    private const double Unit = 1.0 / 32768;

    private readonly LaneRows state = LaneRandom.Start(seeds);
    private readonly int count = seeds.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(LaneRows target, int steps)
    {
        for (int lane = 0; lane < count; lane += T.Count)
        {
            T x = T.Load(ref state[0, lane]);
            T y = T.Load(ref state[1, lane]);
            T z = T.Load(ref state[2, lane]);
            ref float row = ref target[lane];
            for (int step = 0; step < steps; step += 4)
            {
                T first = Radius(LaneRandom.Next(ref x, ref y, ref z));
                T second = Radius(LaneRandom.Next(ref x, ref y, ref z));
                T angles = LaneRandom.Next(ref x, ref y, ref z);
                Rotate(first, angles >> 16, ref row);
                Rotate(second, (angles << 16) >> 16, ref Unsafe.Add(ref row, 2 * LaneRows.Width));
                row = ref Unsafe.Add(ref row, 4 * LaneRows.Width);
            }

            x.Store(ref state[0, lane]);
            y.Store(ref state[1, lane]);
            z.Store(ref state[2, lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Radius(T word)
    {
        T uniform = T.IntegerToFloat(word | T.AllBits(1));
        return T.Sqrt(LaneMath.MinusLog(uniform)) | (uniform & T.AllBits(0x80000000));
    }

    // Least-squares fits to cos and sin of (π/2)·t on [−1, 1], with errors of 2e-5 and 2e-6.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(T radius, T angle, ref float row)
    {
        const double unit2 = Unit * Unit;
        const float cos0 = (float)(0.9999952826895785 * Scale);
        const float cos2 = (float)(-1.233530101532323 * Scale * unit2);
        const float cos4 = (float)(0.2527262824130907 * Scale * unit2 * unit2);
        const float cos6 = (float)(-0.01920846405650617 * Scale * unit2 * unit2 * unit2);
        const float sin1 = (float)(1.5707923796948247 * Scale * Unit);
        const float sin3 = (float)(-0.6459060163296846 * Scale * Unit * unit2);
        const float sin5 = (float)(0.07946486732702601 * Scale * Unit * unit2 * unit2);
        const float sin7 = (float)(-0.004352813701584524 * Scale * Unit * unit2 * unit2 * unit2);
        T t = T.IntegerToFloat(angle);
        T t2 = t * t;
        T cos = T.Fma(t2, T.All(cos6), T.All(cos4));
        T sin = T.Fma(t2, T.All(sin7), T.All(sin5));
        cos = T.Fma(cos, t2, T.All(cos2));
        sin = T.Fma(sin, t2, T.All(sin3));
        cos = T.Fma(cos, t2, T.All(cos0));
        sin = T.Fma(sin, t2, T.All(sin1));
        (radius * cos).Store(ref row);
        (radius * t * sin).Store(ref Unsafe.Add(ref row, LaneRows.Width));
    }
}
