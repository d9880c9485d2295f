using SisrPhase.Model;

namespace SisrPhase.FokkerPlanck;

/// <summary>The stretching of both axes, and a point of high density.</summary>
internal sealed record GridPlan(AxisMap X, AxisMap Y, (double X, double Y) Peak)
{
    /// <summary>The size of the coarsest grid.</summary>
    public const double FirstCells = 2700;

    /// <summary>The range of x that holds the middle half of the density.</summary>
    public Interval Bulk { get; init; }

    /// <summary>Whether x passes both levels often enough to count its spikes.</summary>
    public bool HasSpikes { get; init; }

    /// <summary>A grid of about so many cells, shared between the axes as they need them.</summary>
    /// <param name="diffusion">What it is for.</param>
    /// <param name="cells">Its size.</param>
    /// <param name="lean">Multiplies the ratio of its columns to its rows.</param>
    public PlaneGrid Grid(PlanarDiffusion diffusion, double cells, double lean = 1)
    {
        // Even the first grid has room for the levels, or the next one would be no finer in x.
        double betweenLevels = (X.Inverse(diffusion.Levels.To) - X.Inverse(diffusion.Levels.From)) / X.Length;
        double leastAspect = Math.Pow(GridAxis.LeastBetweenLevels / betweenLevels, 2) / FirstCells;
        double aspect = lean * Math.Clamp(Math.Max(X.Length / Y.Length, leastAspect), 0.25, 4);
        var x = new GridAxis(X, (int)Math.Sqrt(cells * aspect), diffusion.Walls.X, diffusion.Levels);
        return new PlaneGrid(diffusion, x, new GridAxis(Y, (int)Math.Sqrt(cells / aspect), diffusion.Walls.Y));
    }
}

/// <summary>
/// Finds the box and the stretching. It solves again until the box holds the density and the grid has followed it.
/// </summary>
/// <remarks>
/// It starts with a scheme of low order, whose density is positive on any grid. That scheme adds a diffusion of its
/// own, which swamps the true one where paths turn much faster than they relax. Then the accurate scheme takes over.
/// </remarks>
internal static class DomainSearch
{
    private const int Columns = 140;
    private const int Rows = 100;
    private const int MostRounds = 16;

    // The search ends after so many rounds in which neither side of the box grew by more than this factor.
    private const int FittingRounds = 3;
    private const double Growth = 1.1;

    // The low-order scheme is given up if it puts so many times the accurate one's mass at the box's ends.
    private const double MostSmearing = 10;

    public static Answer<GridPlan> Plan(PlanarDiffusion diffusion, ParallelOptions parallel)
    {
        (AxisMap x, AxisMap y) = (AxisMap.Even(diffusion.Guess.X), AxisMap.Even(diffusion.Guess.Y));
        int fitted = 0;
        bool isSmeared = false;
        for (int round = 0; round < MostRounds; round++)
        {
            var grid = new PlaneGrid(
                diffusion,
                new GridAxis(x, Columns, diffusion.Walls.X),
                new GridAxis(y, Rows, diffusion.Walls.Y)
            );
            RoughDensity? By(Func<PlaneGrid, Stencil> scheme) => RoughDensity.Of(diffusion, grid, scheme, parallel);

            RoughDensity? density = By(isSmeared ? Generators.Accurate : Generators.Monotone);
            if (!isSmeared && density is { IsCrowded: true } && By(Generators.Accurate) is { } accurate)
            {
                isSmeared = density.MassAtEnds > MostSmearing * accurate.MassAtEnds;
                density = isSmeared ? accurate : density;
            }

            if (density is null)
            {
                break;
            }

            (x, y) = density.Next();
            bool hasGrown = x.Range.Width > Growth * grid.X.Range.Width || y.Range.Width > Growth * grid.Y.Range.Width;
            fitted = hasGrown ? 0 : fitted + 1;
            if (fitted >= FittingRounds)
            {
                return new(new GridPlan(x, y, density.Peak) { Bulk = density.Bulk, HasSpikes = density.HasSpikes });
            }
        }

        return new(
            diffusion.WhyUnbounded
                ?? Warning.Refusal(
                    "The Fokker–Planck solver found no box that holds the density. "
                        + "A variable may wander without bound, or a formula may have no value there.",
                    $"Give {SettingNames.Walls}, or use {SettingNames.Simulation}."
                )
        );
    }
}
