using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>Overton's RomuTrio32 generator in every lane: 96 bits of state, and five operations a word.</summary>
internal static class LaneRandom
{
    /// <summary>The three rows of state.</summary>
    public static LaneRows Start(IReadOnlyList<Seed> seeds)
    {
        var state = new LaneRows(3);
        for (int lane = 0; lane < seeds.Count; lane++)
        {
            for (int word = 0; word < 3; word++)
            {
                Unsafe.As<float, uint>(ref state[word, lane]) = (uint)seeds[lane].Child(word).Value;
            }

            // The one state to avoid is all zeros.
            Unsafe.As<float, uint>(ref state[2, lane]) |= 1;
        }

        return state;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Next<T>(ref T x, ref T y, ref T z)
        where T : struct, ILanes<T>
    {
        T word = x;
        x = T.IntegerMultiply(z, T.AllBits(3323815723));
        z = T.RotateLeft(T.IntegerSubtract(z, y), 22);
        y = T.RotateLeft(T.IntegerSubtract(y, word), 6);
        return word;
    }
}
