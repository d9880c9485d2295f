using System.Numerics;
using System.Runtime.CompilerServices;

namespace SisrPhase.Equations;

/// <summary>
/// Gaussian elimination with row pivoting, real or complex. A stiff solver factorises a tiny matrix at every step,
/// where a library's allocations would cost more than the arithmetic.
/// </summary>
internal sealed class SmallLU<T>(int size)
    where T : struct, INumberBase<T>
{
    private readonly T[][] rows = [.. Enumerable.Range(0, size).Select(_ => new T[size])];
    private readonly T[] reciprocals = new T[size];
    private readonly int[] pivots = new int[size];

    // For each row of the factors: the columns that are not 0, how many they are, and which is the diagonal's.
    private readonly int[][] filled = [.. Enumerable.Range(0, size).Select(_ => new int[size])];
    private readonly (int Count, int Diagonal)[] places = new (int, int)[size];

    /// <summary>How many entries of the factors are not 0.</summary>
    public int Entries { get; private set; }

    /// <summary>About the operations that the last factorisation took.</summary>
    public double Work { get; private set; }

    /// <summary>Factorises shift · I − J.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factorise(T shift, double[,] jacobian)
    {
        (Entries, Work) = (0, 3.0 * size * size);
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                rows[row][column] = (row == column ? shift : T.Zero) - T.CreateChecked(jacobian[row, column]);
            }
        }

        for (int k = 0; k < size; k++)
        {
            pivots[k] = k;
            for (int row = k + 1; row < size; row++)
            {
                pivots[k] = SizeOf(rows[row][k]) > SizeOf(rows[pivots[k]][k]) ? row : pivots[k];
            }

            (rows[k], rows[pivots[k]]) = (rows[pivots[k]], rows[k]);
            T[] pivot = rows[k];
            int count = NoteFilled(k);
            reciprocals[k] = T.One / pivot[k];
            Entries += count;
            for (int row = k + 1; row < size; row++)
            {
                T[] below = rows[row];
                if (T.IsZero(below[k]))
                {
                    continue;
                }

                T factor = below[k] *= reciprocals[k];
                Work += count - places[k].Diagonal;
                foreach (int column in filled[k].AsSpan((places[k].Diagonal + 1)..count))
                {
                    below[column] -= factor * pivot[column];
                }
            }
        }
    }

    /// <summary>Puts the solution in place of the right side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(T[] side)
    {
        for (int row = 0; row < size; row++)
        {
            (side[row], side[pivots[row]]) = (side[pivots[row]], side[row]);
            side[row] = Less(side, row, ..places[row].Diagonal);
        }

        for (int row = size - 1; row >= 0; row--)
        {
            side[row] = Less(side, row, (places[row].Diagonal + 1)..places[row].Count) * reciprocals[row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SizeOf(T entry) =>
        entry is Complex number
            ? Math.Abs(number.Real) + Math.Abs(number.Imaginary)
            : Math.Abs(double.CreateChecked(entry));

    // A row is final once it is the pivot's. Most of a large model's are nearly empty.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NoteFilled(int row)
    {
        (int count, int diagonal) = (0, 0);
        for (int column = 0; column < size; column++)
        {
            diagonal = column == row ? count : diagonal;
            if (!T.IsZero(rows[row][column]) || column == row)
            {
                filled[row][count++] = column;
            }
        }

        places[row] = (count, diagonal);
        return count;
    }

    // One entry of the side, less some of its row's entries times the side.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Less(T[] side, int row, Range entries)
    {
        (T rest, T[] factors) = (side[row], rows[row]);
        foreach (int column in filled[row].AsSpan(entries))
        {
            rest -= factors[column] * side[column];
        }

        return rest;
    }
}
