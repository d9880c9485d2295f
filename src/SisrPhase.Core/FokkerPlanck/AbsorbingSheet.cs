namespace SisrPhase.FokkerPlanck;

/// <summary>
/// One of the two parts of the density. The armed sheet holds the paths that may spike, and absorbs them at the
/// threshold. The disarmed sheet holds those that have spiked, and absorbs them at the rearm level. What one absorbs
/// enters the other, so their sum obeys the Fokker–Planck equation exactly.
/// </summary>
/// <remarks>Its vectors span the whole grid, and are 0 beyond its wall.</remarks>
internal sealed class AbsorbingSheet
{
    // The Péclet number of a cell above which its drift would pile up more than its noise takes through the wall.
    private const double ThinLayer = 4;

    private readonly int rows;

    // The Fokker–Planck operator minus this sheet's absorbing operator. It is nonzero only in the columns around the
    // wall.
    private readonly Stencil leak;
    private readonly int firstOfLeak;

    public AbsorbingSheet(PlaneGrid grid, Stencil generator, bool isArmed)
    {
        rows = generator.Rows;
        int wall = isArmed ? grid.X.FirstAboveThreshold : grid.X.FirstAboveRearm;
        (First, End) = isArmed ? (0, wall) : (wall, generator.Columns);
        firstOfLeak = wall - Generators.Reach;
        leak = new Stencil(2 * Generators.Reach, rows, Generators.Reach, generator.HasDiagonals);
        for (int column = firstOfLeak; column < wall + Generators.Reach; column++)
        {
            for (int row = 0; row < rows; row++)
            {
                AddLeak(grid, generator, wall, column, row);
            }
        }
    }

    /// <summary>The sheet covers the grid's columns from First up to, but not including, End.</summary>
    public int First { get; }

    public int End { get; }

    private Range Cells => (First * rows)..(End * rows);

    /// <summary>
    /// The flux from this sheet into each cell of the other, for a given density; or the transpose of that map.
    /// </summary>
    public double[] Leak(double[] vector, bool transposed = false)
    {
        double[] result = new double[vector.Length];
        leak.Times(vector[(firstOfLeak * rows)..((firstOfLeak * rows) + leak.Count)], transposed)
            .CopyTo(result, firstOfLeak * rows);
        return result;
    }

    /// <summary>Adds this sheet's absorbing wall to a part of the operator that begins at the given column.</summary>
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

    /// <summary>
    /// A solver for this sheet's backward equation, whose matrix is the transpose of its absorbing operator.
    /// </summary>
    public Func<double[], double[]> Backward(Stencil generator, ParallelOptions parallel)
    {
        Stencil own = generator.Part(First, End);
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
    // Where that layer is thinner than a cell, the image fades. None comes in against the flow. Where the flow leaves,
    // the density goes on beyond the wall, or it would pile up in the last cell and could turn back from there.
    private static double Image(PlaneGrid grid, int wall, int source, int row)
    {
        (Coefficients below, Coefficients above) = (grid[wall - 1, row], grid[wall, row]);
        double drift = ((below.DriftX + above.DriftX) / 2) - (above.NoiseX - below.NoiseX);
        double peclet = 4 * (source < wall ? drift : -drift) / (below.NoiseX + above.NoiseX);
        double exponent = peclet * Math.Abs(source + 0.5 - wall);
        double ofLayer = double.IsFinite(exponent) ? -Math.Exp(exponent - (Math.Pow(exponent, 4) / 2)) : 0;
        double ofOutflow = peclet > 0 ? 1 - Math.Exp(-Math.Pow(peclet / ThinLayer, 4)) : 0;
        return ofLayer + ofOutflow;
    }

    private bool Holds(int column) => column >= First && column < End;

    // A cell beyond the wall receives the whole flux of the operator without a wall. A cell before the wall loses the
    // flux that it would receive from the image cells.
    private void AddLeak(PlaneGrid grid, Stencil generator, int wall, int column, int row)
    {
        var neighbours = generator.Offsets.Where(offset => generator.Holds(column + offset.Across, row + offset.Up));
        foreach ((int across, int up) in neighbours)
        {
            double weight = generator[column, row, across, up];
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
