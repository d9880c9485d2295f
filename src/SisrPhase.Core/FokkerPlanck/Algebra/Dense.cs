using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SisrPhase.FokkerPlanck;

/// <summary>
/// The dense arithmetic under the sparse solver. Math.NET's managed routines are over ten times slower here. Vectors
/// have four lanes on every processor, so the rounding is the same on all.
/// </summary>
internal static class Dense
{
    private const int Lanes = 4;

    // The number of pivots that are eliminated together. Their rows stay in the first-level cache.
    private const int Panel = 24;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        ref double a = ref MemoryMarshal.GetReference(one);
        ref double b = ref MemoryMarshal.GetReference(other[..one.Length]);
        (Vector256<double> even, Vector256<double> odd) = (default, default);
        int i = 0;
        for (; i + (2 * Lanes) <= one.Length; i += 2 * Lanes)
        {
            even += Load(ref a, i) * Load(ref b, i);
            odd += Load(ref a, i + Lanes) * Load(ref b, i + Lanes);
        }

        Vector256<double> both = even + odd;
        double sum = both[0] + both[1] + both[2] + both[3];
        for (; i < one.Length; i++)
        {
            sum += one[i] * other[i];
        }

        return sum;
    }

    /// <summary>target += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ref double to = ref MemoryMarshal.GetReference(target);
        ref double from = ref MemoryMarshal.GetReference(source[..target.Length]);
        int i = 0;
        for (; i + Lanes <= target.Length; i += Lanes)
        {
            (Load(ref to, i) + (factor * Load(ref from, i))).StoreUnsafe(ref to, (nuint)i);
        }

        for (; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>
    /// Gaussian elimination of the first pivots of a square matrix, in place and without exchanges. The multipliers
    /// take the place of what they cleared.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Eliminate(double[] matrix, int size, int pivots)
    {
        for (int first = 0; first < pivots; first += Panel)
        {
            int end = Math.Min(first + Panel, pivots);
            for (int row = first + 1; row < size; row++)
            {
                // The panel's own rows are finished here. The others wait for the product below.
                int last = row < end ? size : end;
                for (int pivot = first; pivot < Math.Min(row, end); pivot++)
                {
                    double multiplier = matrix[(row * size) + pivot] /= matrix[(pivot * size) + pivot];
                    int count = multiplier == 0 ? 0 : last - pivot - 1;
                    Span<double> target = matrix.AsSpan((row * size) + pivot + 1, count);
                    Add(target, -multiplier, matrix.AsSpan((pivot * size) + pivot + 1));
                }
            }

            SubtractProduct(matrix, size, first, end);
        }
    }

    // Subtracts the product of a panel's columns and rows from the block below and to the right of it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubtractProduct(double[] matrix, int size, int first, int end)
    {
        int tiledRows = end + ((size - end) / 4 * 4);
        int tiledColumns = end + ((size - end) / (2 * Lanes) * (2 * Lanes));
        for (int row = end; row < tiledRows; row += 4)
        {
            for (int column = end; column < tiledColumns; column += 2 * Lanes)
            {
                SubtractTile(
                    ref matrix[(row * size) + column],
                    ref matrix[(row * size) + first],
                    ref matrix[(first * size) + column],
                    size,
                    end - first
                );
            }
        }

        for (int row = end; row < size; row++)
        {
            int from = row < tiledRows ? tiledColumns : end;
            for (int pivot = first; pivot < end && from < size; pivot++)
            {
                Span<double> target = matrix.AsSpan((row * size) + from, size - from);
                Add(target, -matrix[(row * size) + pivot], matrix.AsSpan((pivot * size) + from));
            }
        }
    }

    // Four rows by eight columns, whose sums stay in registers.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractTile(ref double tile, ref double left, ref double above, int stride, int depth)
    {
        Vector256<double> zero = Vector256<double>.Zero;
        var (a0, a1, b0, b1) = (zero, zero, zero, zero);
        var (c0, c1, d0, d1) = (zero, zero, zero, zero);
        for (int k = 0; k < depth; k++)
        {
            Vector256<double> low = Load(ref above, k * stride);
            Vector256<double> high = Load(ref above, (k * stride) + Lanes);
            Accumulate(Unsafe.Add(ref left, k), low, high, ref a0, ref a1);
            Accumulate(Unsafe.Add(ref left, k + stride), low, high, ref b0, ref b1);
            Accumulate(Unsafe.Add(ref left, k + (2 * stride)), low, high, ref c0, ref c1);
            Accumulate(Unsafe.Add(ref left, k + (3 * stride)), low, high, ref d0, ref d1);
        }

        Subtract(ref tile, a0, a1);
        Subtract(ref Unsafe.Add(ref tile, stride), b0, b1);
        Subtract(ref Unsafe.Add(ref tile, 2 * stride), c0, c1);
        Subtract(ref Unsafe.Add(ref tile, 3 * stride), d0, d1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        double factor,
        Vector256<double> low,
        Vector256<double> high,
        ref Vector256<double> ofLow,
        ref Vector256<double> ofHigh
    )
    {
        var wide = Vector256.Create(factor);
        ofLow = Vector256.FusedMultiplyAdd(wide, low, ofLow);
        ofHigh = Vector256.FusedMultiplyAdd(wide, high, ofHigh);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(ref double row, Vector256<double> low, Vector256<double> high)
    {
        (Load(ref row, 0) - low).StoreUnsafe(ref row);
        (Load(ref row, Lanes) - high).StoreUnsafe(ref row, Lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ref double source, int offset) =>
        Vector256.LoadUnsafe(ref source, (nuint)offset);
}
