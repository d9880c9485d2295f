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
            for (int row = k + 1; row < size; row++)
            {
                double factor = rows[row][k] /= rows[k][k];
                for (int column = k + 1; factor != 0 && column < size; column++)
                {
                    rows[row][column] -= factor * rows[k][column];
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
            for (int column = 0; column < row; column++)
            {
                side[row] -= rows[row][column] * side[column];
            }
        }

        for (int row = size - 1; row >= 0; row--)
        {
            for (int column = row + 1; column < size; column++)
            {
                side[row] -= rows[row][column] * side[column];
            }

            side[row] /= rows[row][row];
        }
    }
}
