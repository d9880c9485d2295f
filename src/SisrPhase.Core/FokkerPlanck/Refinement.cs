using static System.FormattableString;

namespace SisrPhase.FokkerPlanck;

/// <summary>What one grid gives.</summary>
/// <param name="Cells">The size that was asked for.</param>
/// <param name="Frequency">ω_e.</param>
/// <param name="Diffusion">D_e.</param>
/// <param name="EdgeMass">The mass in its outermost cells, over that beyond the threshold.</param>
internal sealed record GridResult(double Cells, double Frequency, double Diffusion, double EdgeMass)
{
    public static GridResult Of(SpikingChain chain, double cells)
    {
        (int columns, int rows) = (chain.Grid.X.Count, chain.Grid.Y.Count);
        bool IsAtEdge(int cell) => cell < rows || cell >= (columns - 1) * rows || (cell + 1) % rows <= 1;
        double atEdge = Math.Abs(chain.Masses.Where((_, cell) => IsAtEdge(cell)).Sum());
        double activity = Math.Abs(chain.Masses.Skip(chain.Armed.End * rows).Sum());
        return new GridResult(
            cells,
            Math.Tau * chain.Rate,
            Math.Tau * Math.Tau * chain.VarianceRate,
            atEdge / activity
        );
    }
}

/// <summary>Solves on finer and finer grids, until ω_e and D_e stand still.</summary>
internal sealed class Refinement
{
    /// <summary>From one grid to the next. Cells shrink by 1.5, and an error of fifth order by 7.6.</summary>
    public const double Growth = 2.25;

    // The errors at which it stops, as shares of ω_e and D_e. The last grid is used only to get within ten times that.
    private const double FrequencyGoal = 1e-5;
    private const double DiffusionGoal = 4e-3;

    // The last grid's factors fill over a gigabyte.
    private const double FirstCells = 2700;
    private const int MostGrids = 6;

    private readonly List<GridResult> results = [];

    public Refinement(PlanarDiffusion diffusion, GridPlan plan, ParallelOptions parallel)
    {
        do
        {
            // The coarser grid's factors go before the finer one's are made.
            Release();
            double cells = FirstCells * Math.Pow(Growth, results.Count);
            Finest = new SpikingChain(plan.Grid(diffusion, cells), plan.Peak, parallel);
            results.Add(GridResult.Of(Finest, cells));
        } while (results.Count < MostGrids && !IsSettled);
    }

    /// <summary>Until it is released.</summary>
    public SpikingChain? Finest { get; private set; }

    public GridResult Last => results[^1];

    /// <summary>As a share of ω_e.</summary>
    public double FrequencyError => ErrorOf(result => result.Frequency) + Last.EdgeMass;

    /// <summary>The size of the first grid, from the third on, that is as good as the last for a picture.</summary>
    public double EnoughCells =>
        results
            .Skip(2)
            .First(result =>
                Math.Abs((result.Frequency / Last.Frequency) - 1) < 1e-3
                && Math.Abs((result.Diffusion / Last.Diffusion) - 1) < 0.01
            )
            .Cells;

    public double DiffusionError => ErrorOf(result => result.Diffusion);

    private bool IsSettled =>
        results.Count >= 3
        && FrequencyError < (results.Count == MostGrids - 1 ? 10 : 1) * FrequencyGoal
        && DiffusionError < DiffusionGoal;

    /// <summary>Lets go of the finest grid's memory.</summary>
    public void Release()
    {
        // The collector would else keep hundreds of megabytes beside the next grid's.
        bool isLarge = Finest?.Masses.Length > 20_000;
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

    // The changes still to come fall as the last two did, and are counted as no less than the last. Two grids may
    // agree by chance, so the change before counts too, by as little as sixth order would leave of it.
    private double ErrorOf(Func<GridResult, double> quantity)
    {
        double last = Math.Abs(quantity(results[^1]) - quantity(results[^2]));
        double before = Math.Abs(quantity(results[^2]) - quantity(results[^3]));
        double toCome = last * Math.Max(1, 1.5 / (double.MaxNumber(before / last, 1.3) - 1));
        return Math.Max(toCome, before / Math.Pow(Growth, 3)) / Math.Abs(quantity(Last));
    }
}
