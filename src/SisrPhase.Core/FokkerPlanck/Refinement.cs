using System.Numerics;
using System.Runtime.CompilerServices;
using SisrPhase.Model;

namespace SisrPhase.FokkerPlanck;

/// <summary>Solves on finer and finer grids, until its results converge.</summary>
internal sealed class Refinement
{
    /// <summary>
    /// The ratio of cell counts of successive grids. Cells shrink by 1.5, and an error of fifth order by 7.6.
    /// </summary>
    public const double Growth = 2.25;

    // Grids are cheap, so refinement goes on until the errors are these shares of what their checks allow: 0.01% of
    // ω_e and 0.4% of D_e. The last grid takes gigabytes, and is solved only where a check does not hold.
    private const double FrequencyGoal = 0.02;
    private const double DiffusionGoal = 0.08;

    /// <summary>An error takes three grids.</summary>
    public const int FewestGrids = 3;
    public const int MostGrids = 6;

    // A coarser grid will do for a picture if it is within these relative errors of the finest.
    private const double PictureFrequencyError = 1e-3;
    private const double PictureDiffusionError = 0.01;

    // A grid with more cells is followed by a collection, or hundreds of megabytes would stay beside the next one.
    private const int LargeGrid = 20_000;

    private readonly List<GridResult> results = [];

    /// <summary>The number of cells that a grid aims at. The first is grid 0.</summary>
    public static double CellsOf(int grid) => GridPlan.FirstCells * Math.Pow(Growth, grid);

    /// <summary>Solves on at most so many grids.</summary>
    public void Run(PlanarDiffusion diffusion, GridPlan plan, int grids, ParallelOptions parallel)
    {
        do
        {
            results.Add(SolveNext(diffusion, plan, parallel));
            if (Last.Cells > LargeGrid)
            {
                GC.Collect();
            }
        } while (results.Count < grids && !HasConverged);
    }

    /// <summary>The grids that were solved.</summary>
    public int Count => results.Count;

    public GridResult Last => results[^1];

    /// <summary>The size of the first grid, from the third on, that is as good as the last for a picture.</summary>
    public double EnoughCells => CellsOf(results.FindIndex(FewestGrids - 1, IsGoodForPicture));

    /// <summary>Of ω_e. No finer grid brings back the paths that the box cuts off.</summary>
    public Convergence Frequency => Of(result => result.Frequency, Tolerance.Frequency, share: Last.EdgeMass);

    public Convergence Diffusion => Of(result => result.Diffusion, Tolerance.Diffusion);

    public Convergence CriticalDetuning => Of(result => result.CriticalDetuning, Tolerance.Response);

    /// <summary>Null unless the grids show that both its parts are within their tolerances.</summary>
    public Complex? Eigenvalue => PartsOfEigenvalue.All(part => part.Check.Holds) ? Last.Eigenvalue : null;

    /// <summary>Whether ω_e and D_e are worth giving, if only with a warning.</summary>
    public bool HasRhythm =>
        new[] { Frequency, Diffusion }.All(result => result.Value > result.Error && !result.Check.Fails);

    // A weakly damped mode decays at D_e/2.
    private Convergence[] PartsOfEigenvalue =>
        [
            Of(result => result.Eigenvalue.Real, Tolerance.Diffusion),
            Of(result => result.Eigenvalue.Imaginary, Tolerance.Frequency),
        ];

    // A grid has false eigenvalues of its own, which the next one does not repeat. They are not worth a finer one.
    private bool AwaitsEigenvalue => Eigenvalue is null && Spectra.AreAlike(Last.Eigenvalue, results[^2].Eigenvalue);

    // Δ_c is worth a fourth grid, which shows its order, but no more: a focus winds its isochrons too tightly.
    private bool HasConverged =>
        results.Count switch
        {
            < FewestGrids => false,
            _ when AwaitsEigenvalue => false,
            FewestGrids when !CriticalDetuning.Check.Holds => false,
            MostGrids - 1 => Frequency.Check.Holds && Diffusion.Check.Holds,
            _ => Frequency.Meets(FrequencyGoal) && Diffusion.Meets(DiffusionGoal),
        };

    public override string ToString() => $"omega_e may be off by {Frequency}, and D_e by {Diffusion}";

    // Not inlined, so that the grid's factors are garbage once it returns.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private GridResult SolveNext(PlanarDiffusion diffusion, GridPlan plan, ParallelOptions parallel)
    {
        // The first grid may be too coarse to show the slowest mode, so the second one searches anew.
        var chain = new SpikingChain(plan.Grid(diffusion, CellsOf(Count)), plan.Peak, parallel);
        return new GridResult(diffusion, chain, expectedEigenvalue: Count > 1 ? Last.Eigenvalue : Complex.NaN);
    }

    private bool IsGoodForPicture(GridResult result) =>
        Math.Abs((result.Frequency / Last.Frequency) - 1) < PictureFrequencyError
        && Math.Abs((result.Diffusion / Last.Diffusion) - 1) < PictureDiffusionError;

    private Convergence Of(Func<GridResult, double> quantity, Tolerance tolerance, double share = 0) =>
        new([.. results.Select(quantity)], tolerance, share * Math.Abs(quantity(Last)));
}
