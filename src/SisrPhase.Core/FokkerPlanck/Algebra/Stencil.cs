using System.Runtime.CompilerServices;

namespace SisrPhase.FokkerPlanck;

/// <summary>A matrix on a rectangle of cells, in which each cell depends only on those near it.</summary>
/// <remarks>
/// The cell in column i and row j has the index i · Rows + j, so a range of columns is a range of indices.
/// </remarks>
internal sealed class Stencil
{
    private readonly double[] weights;
    private readonly int[] slots;

    /// <param name="columns">The number of cells along x.</param>
    /// <param name="rows">The number of cells along y.</param>
    /// <param name="reach">How many neighbours a cell depends on in each direction.</param>
    /// <param name="hasDiagonals">Whether it also depends on the neighbours off its own row and column.</param>
    public Stencil(int columns, int rows, int reach, bool hasDiagonals)
    {
        (Columns, Rows, Reach, HasDiagonals) = (columns, rows, reach, hasDiagonals);
        IEnumerable<int> steps = Enumerable.Range(-reach, (2 * reach) + 1);
        (int Across, int Up)[] square = [.. steps.SelectMany(across => steps.Select(up => (across, up)))];
        Offsets = [.. square.Where(offset => hasDiagonals || offset.Across == 0 || offset.Up == 0)];
        slots = [.. square.Select(offset => Array.IndexOf(Offsets, offset))];
        weights = new double[Count * Offsets.Length];
    }

    public int Columns { get; }

    public int Rows { get; }

    public int Reach { get; }

    public bool HasDiagonals { get; }

    public int Count => Columns * Rows;

    public (int Across, int Up)[] Offsets { get; }

    /// <summary>The matrix entry that couples a cell to its neighbour at an offset.</summary>
    public ref double this[int column, int row, int across, int up]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            ref weights[
                (((column * Rows) + row) * Offsets.Length) + slots[((across + Reach) * ((2 * Reach) + 1)) + up + Reach]
            ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(int column, int row) => (uint)column < Columns && (uint)row < Rows;

    /// <summary>A copy of some columns, which ignores all others.</summary>
    public Stencil Part(int first, int end)
    {
        var part = new Stencil(end - first, Rows, Reach, HasDiagonals);
        weights.AsSpan(first * Rows * Offsets.Length, part.weights.Length).CopyTo(part.weights);
        return part;
    }

    /// <summary>The product with a vector, or that of the transpose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Times(double[] vector, bool transposed = false)
    {
        double[] product = new double[Count];
        for (int cell = 0; cell < Count; cell++)
        {
            (int column, int row) = Math.DivRem(cell, Rows);
            for (int slot = 0; slot < Offsets.Length; slot++)
            {
                (int across, int up) = Offsets[slot];
                if (Holds(column + across, row + up))
                {
                    int other = cell + (across * Rows) + up;
                    product[transposed ? other : cell] +=
                        weights[(cell * Offsets.Length) + slot] * vector[transposed ? cell : other];
                }
            }
        }

        return product;
    }
}
