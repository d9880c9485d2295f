namespace SisrPhase.FokkerPlanck;

/// <summary>
/// The paths that are armed, left of the threshold, or those that are not, right of the rearm level. Each sheet ends at
/// a wall that absorbs, and what it absorbs goes to the other. Their sum obeys the plain equation exactly.
/// </summary>
/// <remarks>Its vectors span the whole grid, and are 0 beyond its wall.</remarks>
internal sealed class AbsorbingSheet
{
    private readonly int rows;

    // Of the columns around the wall: the plain operator less the sheet's own.
    private readonly Stencil leak;
    private readonly int firstOfLeak;

    public AbsorbingSheet(PlaneGrid grid, Stencil plain, bool isArmed)
    {
        rows = plain.Rows;
        int wall = isArmed ? grid.X.FirstAboveThreshold : grid.X.FirstAboveRearm;
        (First, End) = isArmed ? (0, wall) : (wall, plain.Columns);
        firstOfLeak = wall - Generators.Reach;
        leak = new Stencil(2 * Generators.Reach, rows, Generators.Reach, plain.HasDiagonals);
        for (int column = firstOfLeak; column < wall + Generators.Reach; column++)
        {
            for (int row = 0; row < rows; row++)
            {
                AddLeak(grid, plain, wall, column, row);
            }
        }
    }

    /// <summary>Its first column.</summary>
    public int First { get; }

    public int End { get; }

    private Range Cells => (First * rows)..(End * rows);

    /// <summary>What leaves it for the other sheet, by where that arrives; or the transpose.</summary>
    public double[] Leak(double[] vector, bool transposed = false)
    {
        double[] result = new double[vector.Length];
        leak.Times(vector[(firstOfLeak * rows)..((firstOfLeak * rows) + leak.Count)], transposed)
            .CopyTo(result, firstOfLeak * rows);
        return result;
    }

    /// <summary>Takes its leak off a part of the plain operator that begins at a column.</summary>
    public void AbsorbIn(Stencil part, int firstColumn)
    {
        for (int cell = 0; cell < leak.Count; cell++)
        {
            (int column, int row) = Math.DivRem(cell, rows);
            int own = column + firstOfLeak - firstColumn;
            foreach ((int across, int up) in part.Holds(own, row) ? leak.Offsets : [])
            {
                part[own, row, across, up] -= leak[column, row, across, up];
            }
        }
    }

    /// <summary>Solves with the transpose of its own operator.</summary>
    public Func<double[], double[]> Backward(Stencil plain, ParallelOptions parallel)
    {
        Stencil own = plain.Part(First, End);
        AbsorbIn(own, First);
        var factors = new SparseLU(own, parallel);
        return given =>
        {
            double[] result = new double[given.Length];
            factors.Solve(given[Cells], transposed: true).CopyTo(result.AsSpan(Cells));
            return result;
        };
    }

    // Near a wall the density is e^(κs) − 1 at a distance s, with κ = 2v/β, so its image beyond is −e^(−κs) times it.
    // Where that layer is thinner than a cell, the image fades to 0 and the flow simply leaves.
    private static double Image(PlaneGrid grid, int wall, int source, int row)
    {
        (Coefficients below, Coefficients above) = (grid[wall - 1, row], grid[wall, row]);
        double drift = ((below.DriftX + above.DriftX) / 2) - (above.NoiseX - below.NoiseX);
        double exponent = -4 * drift * (source + 0.5 - wall) / (below.NoiseX + above.NoiseX);
        return double.IsFinite(exponent) ? -Math.Exp(exponent - (Math.Pow(exponent, 4) / 2)) : 0;
    }

    private bool Holds(int column) => column >= First && column < End;

    // A cell beyond the wall gets all that the plain operator would give it. One before it loses what it would get
    // from the images.
    private void AddLeak(PlaneGrid grid, Stencil plain, int wall, int column, int row)
    {
        foreach (
            (int across, int up) in plain.Offsets.Where(offset => plain.Holds(column + offset.Across, row + offset.Up))
        )
        {
            double weight = plain[column, row, across, up];
            if (!Holds(column) && Holds(column + across))
            {
                leak[column - firstOfLeak, row, across, up] += weight;
            }
            else if (Holds(column) && !Holds(column + across))
            {
                int source = (2 * wall) - 1 - (column + across);
                leak[column - firstOfLeak, row, source - column, up] -= weight * Image(grid, wall, source, row + up);
            }
        }
    }
}
