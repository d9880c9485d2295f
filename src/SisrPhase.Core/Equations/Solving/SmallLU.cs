using System.Runtime.CompilerServices;

namespace SisrPhase.Equations;

/// <summary>
/// Gaussian elimination with row pivoting, in place. A stiff solver factorises a tiny matrix at every step, where a
/// library's allocations would cost more than the arithmetic.
/// </summary>
internal sealed class SmallLU(int size)
{
    private readonly double[][] rows = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
    private readonly int[] pivots = new int[size];

    // For each row of the factors: the columns that are not 0, how many they are, and which is the diagonal's.
    private readonly int[][] filled = [.. Enumerable.Range(0, size).Select(_ => new int[size])];
    private readonly (int Count, int Diagonal)[] places = new (int, int)[size];

    /// <summary>Factorises shift · I − J.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factorise(double shift, double[,] jacobian)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                rows[row][column] = (row == column ? shift : 0) - jacobian[row, column];
            }
        }

        for (int k = 0; k < size; k++)
        {
            pivots[k] = k;
            for (int row = k + 1; row < size; row++)
            {
                pivots[k] = Math.Abs(rows[row][k]) > Math.Abs(rows[pivots[k]][k]) ? row : pivots[k];
            }

            (rows[k], rows[pivots[k]]) = (rows[pivots[k]], rows[k]);
            double[] pivot = rows[k];
            int count = NoteFilled(k);
            for (int row = k + 1; row < size; row++)
            {
                double[] below = rows[row];
                if (below[k] == 0)
                {
                    continue;
                }

                double factor = below[k] /= pivot[k];
                foreach (int column in filled[k].AsSpan((places[k].Diagonal + 1)..count))
                {
                    below[column] -= factor * pivot[column];
                }
            }
        }
    }

    /// <summary>Puts the solution in place of the right side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] side)
    {
        for (int row = 0; row < size; row++)
        {
            (side[row], side[pivots[row]]) = (side[pivots[row]], side[row]);
            side[row] = Less(side, row, ..places[row].Diagonal);
        }

        for (int row = size - 1; row >= 0; row--)
        {
            side[row] = Less(side, row, (places[row].Diagonal + 1)..places[row].Count) / rows[row][row];
        }
    }

    // A row is final once it is the pivot's. Most of a large model's are nearly empty.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NoteFilled(int row)
    {
        (int count, int diagonal) = (0, 0);
        for (int column = 0; column < size; column++)
        {
            diagonal = column == row ? count : diagonal;
            if (rows[row][column] != 0 || column == row)
            {
                filled[row][count++] = column;
            }
        }

        places[row] = (count, diagonal);
        return count;
    }

    // One entry of the side, less some of its row's entries times the side.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Less(double[] side, int row, Range entries)
    {
        (double rest, double[] factors) = (side[row], rows[row]);
        foreach (int column in filled[row].AsSpan(entries))
        {
            rest -= factors[column] * side[column];
        }

        return rest;
    }
}
