using static System.FormattableString;

namespace SisrPhase.FokkerPlanck;

/// <summary>The results on one grid.</summary>
/// <param name="Cells">The number of cells that was asked for.</param>
/// <param name="Frequency">ω_e.</param>
/// <param name="Diffusion">D_e.</param>
/// <param name="EdgeMass">The mass in its outermost cells that are at no wall, over that beyond the threshold.</param>
internal sealed record GridResult(double Cells, double Frequency, double Diffusion, double EdgeMass)
{
    public static GridResult Of(SpikingChain chain, double cells)
    {
        int rows = chain.Grid.Y.Count;
        static bool IsOpenEnd(GridAxis axis, int cell) =>
            (cell == 0 && !axis.HasWallBelow) || (cell == axis.Count - 1 && !axis.HasWallAbove);
        bool IsAtEdge(int cell) => IsOpenEnd(chain.Grid.X, cell / rows) || IsOpenEnd(chain.Grid.Y, cell % rows);
        double atEdge = Math.Abs(chain.Masses.Where((_, cell) => IsAtEdge(cell)).Sum());
        double activity = Math.Abs(chain.Masses.Skip(chain.Armed.End * rows).Sum());
        double diffusion = Math.Tau * Math.Tau * chain.VarianceRate;
        return new GridResult(cells, Math.Tau * chain.Rate, diffusion, atEdge / activity);
    }
}

/// <summary>Solves on finer and finer grids, until ω_e and D_e converge.</summary>
internal sealed class Refinement
{
    /// <summary>
    /// The ratio of cell counts of successive grids. Cells shrink by 1.5, and an error of fifth order by 7.6.
    /// </summary>
    public const double Growth = 2.25;

    // Refinement stops at these relative errors. Before the last grid, the goal for ω_e is LastGridSlack times looser.
    private const double FrequencyGoal = 1e-5;
    private const double DiffusionGoal = 4e-3;
    private const double LastGridSlack = 10;

    // The last grid's factors fill over a gigabyte.
    private const double FirstCells = 2700;

    /// <summary>An error takes three grids.</summary>
    public const int FewestGrids = 3;
    public const int MostGrids = 6;

    // A coarser grid will do for a picture if it is within these relative errors of the finest.
    private const double PictureFrequencyError = 1e-3;
    private const double PictureDiffusionError = 0.01;

    // Releasing a grid with more cells forces a collection, or hundreds of megabytes would stay beside the next grid.
    private const int LargeGrid = 20_000;

    private readonly List<GridResult> results = [];

    /// <summary>Solves on at most so many grids.</summary>
    public void Run(PlanarDiffusion diffusion, GridPlan plan, int grids, ParallelOptions parallel)
    {
        do
        {
            // The coarser grid's factors go before the finer one's are made.
            Release();
            double cells = FirstCells * Math.Pow(Growth, results.Count);
            Finest = new SpikingChain(plan.Grid(diffusion, cells), plan.Peak, parallel);
            results.Add(GridResult.Of(Finest, cells));
        } while (results.Count < grids && !HasConverged);
    }

    /// <summary>The solution on the finest grid, or null after <see cref="Release"/>.</summary>
    public SpikingChain? Finest { get; private set; }

    /// <summary>The grids that were solved.</summary>
    public int Count => results.Count;

    public GridResult Last => results[^1];

    /// <summary>The estimated relative error of ω_e.</summary>
    public double FrequencyError => ErrorOf(result => result.Frequency) + Last.EdgeMass;

    /// <summary>The size of the first grid, from the third on, that is as good as the last for a picture.</summary>
    public double EnoughCells => results.Skip(2).First(IsGoodForPicture).Cells;

    public double DiffusionError => ErrorOf(result => result.Diffusion);

    private bool HasConverged =>
        results.Count >= FewestGrids
        && FrequencyError < (results.Count == MostGrids - 1 ? LastGridSlack : 1) * FrequencyGoal
        && DiffusionError < DiffusionGoal;

    /// <summary>Lets go of the finest grid's memory.</summary>
    public void Release()
    {
        bool isLarge = Finest?.Masses.Length > LargeGrid;
        Finest = null;
        if (isLarge)
        {
            GC.Collect();
        }
    }

    public override string ToString() =>
        FrequencyError < 1 && DiffusionError < 10
            ? Invariant($"omega_e may be off by {100 * FrequencyError:G2}% and D_e by {100 * DiffusionError:0.##}%")
            : "its finest grids disagree";

    private bool IsGoodForPicture(GridResult result) =>
        Math.Abs((result.Frequency / Last.Frequency) - 1) < PictureFrequencyError
        && Math.Abs((result.Diffusion / Last.Diffusion) - 1) < PictureDiffusionError;

    // The relative error is the sum of the changes from further grids, extrapolated geometrically from the last two,
    // and at least the last change. Two grids may agree by chance, so the change before also counts, reduced as
    // sixth-order convergence would reduce it.
    private double ErrorOf(Func<GridResult, double> quantity)
    {
        double last = Math.Abs(quantity(results[^1]) - quantity(results[^2]));
        double before = Math.Abs(quantity(results[^2]) - quantity(results[^3]));
        double toCome = last * Math.Max(1, 1.5 / (double.MaxNumber(before / last, 1.3) - 1));
        return Math.Max(toCome, before / Math.Pow(Growth, 3)) / Math.Abs(quantity(Last));
    }
}
