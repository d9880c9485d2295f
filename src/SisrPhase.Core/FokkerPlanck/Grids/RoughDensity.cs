namespace SisrPhase.FokkerPlanck;

/// <summary>The stationary density on one of the search's grids, and the box and stretching that it asks for.</summary>
internal sealed class RoughDensity
{
    // Below this share of the time beyond a level, a rate is lost in rounding.
    private const double LeastActivity = 1e-8;

    // Inverse iteration is shifted from the eigenvalue 0 by this rate, per unit of the system's time.
    private const double Shift = 1e-7;
    private const int Iterations = 4;

    private readonly PlanarDiffusion diffusion;
    private readonly PlaneGrid grid;
    private readonly double[] masses;
    private readonly Marginal alongX;
    private readonly Marginal alongY;

    private RoughDensity(PlanarDiffusion diffusion, PlaneGrid grid, double[] masses)
    {
        (this.diffusion, this.grid, this.masses) = (diffusion, grid, masses);
        int rows = grid.Y.Count;
        double MassWhere(Func<double, bool> holds) =>
            masses.Where((_, cell) => holds(grid.X.Centres[cell / rows])).Sum();

        double activity = Math.Min(MassWhere(x => x > diffusion.Levels.To), MassWhere(x => x < diffusion.Levels.From));
        HasSpikes = activity > LeastActivity;
        double resolved = Math.Max(activity, LeastActivity);
        double ripples = -masses.Where(mass => mass < 0).Sum();
        alongX = new Marginal(grid.X, rows, (i, j) => masses[(i * rows) + j], resolved, ripples);
        alongY = new Marginal(grid.Y, grid.X.Count, (j, i) => masses[(i * rows) + j], resolved, ripples);
    }

    public bool HasSpikes { get; }

    /// <summary>Whether the box seems too small.</summary>
    public bool IsCrowded => alongX.IsCrowded || alongY.IsCrowded;

    /// <summary>The mass in the outermost cells that are at no wall.</summary>
    public double MassAtEnds => alongX.MassAtEnds + alongY.MassAtEnds;

    public Interval Bulk => new(alongX.Quantile(0.25), alongX.Quantile(0.75));

    public (double X, double Y) Peak
    {
        get
        {
            int peak = masses.Index().MaxBy(cell => cell.Item / grid.AreaOf(cell.Index)).Index;
            return (grid.X.Centres[peak / grid.Y.Count], grid.Y.Centres[peak % grid.Y.Count]);
        }
    }

    /// <summary>Null if the formulas fail.</summary>
    public static RoughDensity? Of(
        PlanarDiffusion diffusion,
        PlaneGrid grid,
        Func<PlaneGrid, Stencil> scheme,
        ParallelOptions parallel
    )
    {
        Stencil matrix = scheme(grid);
        for (int cell = 0; cell < matrix.Count; cell++)
        {
            matrix[cell / matrix.Rows, cell % matrix.Rows, 0, 0] -= Shift / diffusion.Time;
        }

        var factors = new SparseLU(matrix, parallel);
        double[] masses = [.. grid.Cells.Select(_ => 1.0)];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            double[] next = factors.Solve(masses);
            masses = next.Times(1 / next.Sum());
        }

        return masses.All(double.IsFinite) ? new RoughDensity(diffusion, grid, masses) : null;
    }

    /// <summary>The stretching of both axes for the next round.</summary>
    public (AxisMap X, AxisMap Y) Next()
    {
        bool IsDefinedAtX(double x) =>
            diffusion.Walls.X.Holds(x) && grid.Y.Centres.All(y => diffusion.At(x, y).IsFinite);
        bool IsDefinedAtY(double y) =>
            diffusion.Walls.Y.Holds(y) && grid.X.Centres.All(x => diffusion.At(x, y).IsFinite);

        Interval levels = diffusion.Levels;
        var needs = new LevelNeeds(levels, [GrazingAt(levels.From), GrazingAt(levels.To)]);
        return (alongX.Next(IsDefinedAtX, needs), alongY.Next(IsDefinedAtY));
    }

    private Grazing GrazingAt(double level)
    {
        int rows = grid.Y.Count;
        int column = grid.CellAt(level, 0) / rows;
        double Mass(int row) => Math.Abs(masses[(column * rows) + row]);
        double Density(int row) => Mass(row) / grid.Y.Widths[row];
        bool Turns(int row) => grid[column, row - 1].DriftX * grid[column, row].DriftX <= 0;

        int[] all = [.. Enumerable.Range(0, rows)];
        double atTurn = all.Skip(1).Where(Turns).Select(Density).DefaultIfEmpty().Max();
        double speed = all.Sum(row => Mass(row) * Math.Abs(grid[column, row].DriftX));
        double noise = all.Sum(row => Mass(row) * grid[column, row].NoiseX);
        return atTurn > 0 && speed > 0
            ? new Grazing(level, atTurn / all.Max(Density), Layer: grid.X.Widths[column] * noise / (2 * speed))
            : new Grazing(level, Share: 0, Layer: 0);
    }
}
