using System.Runtime.CompilerServices;

namespace SisrPhase.FokkerPlanck;

/// <summary>
/// One frontal matrix of the sparse LU: its pivot cells, and the border cells that are coupled to them at that stage.
/// </summary>
internal sealed class Front
{
    // The pivots' rows, and the multipliers of the border's.
    private readonly double[] top;
    private readonly double[] left;

    /// <param name="cells">The pivots, and then the border.</param>
    /// <param name="pivots">How many of them are pivots.</param>
    /// <param name="matrix">The dense matrix over those cells, with the pivots eliminated.</param>
    public Front(int[] cells, int pivots, double[] matrix)
    {
        (Cells, Pivots) = (cells, pivots);
        top = matrix[..(pivots * Size)];
        left = GC.AllocateUninitializedArray<double>((Size - pivots) * pivots);
        for (int row = pivots; row < Size; row++)
        {
            matrix.AsSpan(row * Size, pivots).CopyTo(left.AsSpan((row - pivots) * pivots));
        }
    }

    public int[] Cells { get; }

    public int Pivots { get; }

    public int Size => Cells.Length;

    /// <summary>This front's step of forward substitution, with L, or with Uᵀ if transposed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(double[] all, Span<double> scratch, bool transposed)
    {
        Span<double> own = Gather(all, scratch);
        if (transposed)
        {
            for (int row = 0; row < Pivots; row++)
            {
                own[row] /= top[(row * Size) + row];
                Dense.Add(own[(row + 1)..], -own[row], top.AsSpan((row * Size) + row + 1));
            }
        }
        else
        {
            for (int row = 1; row < Size; row++)
            {
                own[row] -= Dense.Dot(Multipliers(row), own);
            }
        }

        Scatter(own, all);
    }

    /// <summary>
    /// This front's step of back substitution, with U, or with Lᵀ if transposed. The border must be solved already.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(double[] all, Span<double> scratch, bool transposed)
    {
        Span<double> own = Gather(all, scratch);
        if (transposed)
        {
            for (int row = Size - 1; row > 0; row--)
            {
                Dense.Add(own[..Math.Min(row, Pivots)], -own[row], Multipliers(row));
            }
        }
        else
        {
            for (int row = Pivots - 1; row >= 0; row--)
            {
                own[row] =
                    (own[row] - Dense.Dot(own[(row + 1)..], top.AsSpan((row * Size) + row + 1)))
                    / top[(row * Size) + row];
            }
        }

        Scatter(own[..Pivots], all);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Multipliers(int row) =>
        row < Pivots ? top.AsSpan(row * Size, row) : left.AsSpan((row - Pivots) * Pivots, Pivots);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Gather(double[] all, Span<double> scratch)
    {
        for (int i = 0; i < Cells.Length; i++)
        {
            scratch[i] = all[Cells[i]];
        }

        return scratch[..Size];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scatter(ReadOnlySpan<double> own, double[] all)
    {
        for (int i = 0; i < own.Length; i++)
        {
            all[Cells[i]] = own[i];
        }
    }
}
