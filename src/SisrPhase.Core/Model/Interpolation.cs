namespace SisrPhase.Model;

internal static class Interpolation
{
    /// <summary>
    /// Stands in for the runtime's Lerp, whose rounding depends on whether the processor has a fused multiply-add.
    /// </summary>
    public static double Lerp(double from, double to, double share) => (from * (1 - share)) + (to * share);

    /// <summary>Linear interpolation in a rising table, held at its ends. Unlike MathNet's, it allows ties.</summary>
    public static double Read(double[] keys, double[] values, double key)
    {
        int found = Array.BinarySearch(keys, key);
        if (found >= 0)
        {
            return values[found];
        }

        int above = ~found;
        if (above == 0 || above == keys.Length)
        {
            return values[Math.Max(above - 1, 0)];
        }

        double share = (key - keys[above - 1]) / (keys[above] - keys[above - 1]);
        return Lerp(values[above - 1], values[above], share);
    }
}
