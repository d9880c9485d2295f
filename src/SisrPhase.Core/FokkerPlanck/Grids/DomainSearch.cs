using SisrPhase.Model;

namespace SisrPhase.FokkerPlanck;

/// <summary>The stretching of both axes, and a point of high density.</summary>
internal sealed record GridPlan(AxisMap X, AxisMap Y, (double X, double Y) Peak)
{
    /// <summary>A grid of about so many cells, shared between the axes as they need them.</summary>
    /// <param name="diffusion">What it is for.</param>
    /// <param name="cells">Its size.</param>
    /// <param name="lean">Multiplies the ratio of its columns to its rows.</param>
    public PlaneGrid Grid(PlanarDiffusion diffusion, double cells, double lean = 1)
    {
        double aspect = lean * Math.Clamp(X.Length / Y.Length, 0.25, 4);
        var x = new GridAxis(X, (int)Math.Sqrt(cells * aspect), diffusion.Walls.X, diffusion.Levels);
        return new PlaneGrid(diffusion, x, new GridAxis(Y, (int)Math.Sqrt(cells / aspect), diffusion.Walls.Y));
    }
}

/// <summary>
/// Finds the box and the stretching. It uses a scheme of low order, whose density is positive on any grid, and solves
/// again until the box holds the density and the grid has followed it.
/// </summary>
internal static class DomainSearch
{
    private const int Columns = 140;
    private const int Rows = 100;
    private const int MostRounds = 16;

    // The search ends after so many rounds in which neither side of the box grew by more than this factor.
    private const int FittingRounds = 3;
    private const double Growth = 1.1;

    // Below this share of the time beyond the threshold, a rate is lost in rounding.
    private const double LeastActivity = 1e-8;

    public static Answer<GridPlan> Plan(PlanarDiffusion diffusion, ParallelOptions parallel)
    {
        (AxisMap x, AxisMap y) = (AxisMap.Even(diffusion.Guess.X), AxisMap.Even(diffusion.Guess.Y));
        int fitted = 0;
        for (int round = 0; round < MostRounds; round++)
        {
            var grid = new PlaneGrid(
                diffusion,
                new GridAxis(x, Columns, diffusion.Walls.X),
                new GridAxis(y, Rows, diffusion.Walls.Y)
            );
            if (Density(grid, diffusion.Time, parallel) is not { } masses)
            {
                break;
            }

            double activity = masses.Where((_, cell) => grid.X.Centres[cell / Rows] > diffusion.Levels.To).Sum();
            double least = Math.Max(activity, LeastActivity);
            var alongX = new Marginal(grid.X, grid.Y.Count, (i, j) => masses[(i * Rows) + j], least);
            var alongY = new Marginal(grid.Y, grid.X.Count, (j, i) => masses[(i * Rows) + j], least);
            x = alongX.Next(
                at => diffusion.Walls.X.Holds(at) && grid.Y.Centres.All(other => diffusion.At(at, other).IsFinite),
                Around(diffusion.Levels)
            );
            y = alongY.Next(
                at => diffusion.Walls.Y.Holds(at) && grid.X.Centres.All(other => diffusion.At(other, at).IsFinite),
                kept: null
            );

            bool hasGrown = x.Range.Width > Growth * grid.X.Range.Width || y.Range.Width > Growth * grid.Y.Range.Width;
            fitted = hasGrown ? 0 : fitted + 1;
            if (fitted >= FittingRounds)
            {
                int peak = masses.Index().MaxBy(cell => cell.Item / grid.AreaOf(cell.Index)).Index;
                return activity > LeastActivity
                    ? new(new GridPlan(x, y, (grid.X.Centres[peak / Rows], grid.Y.Centres[peak % Rows])))
                    : Answer<GridPlan>.None(
                        "There is no oscillation: the system spends less than 1e-8 of its time beyond the threshold."
                    );
            }
        }

        return new(
            diffusion.WhyUnbounded
                ?? Warning.Refusal(
                    "The Fokker–Planck solver found no box that holds the "
                        + "density. A variable may wander without bound, "
                        + "or a formula may have no value there.",
                    $"Give {SettingNames.Walls}, or use {SettingNames.Simulation}."
                )
        );
    }

    private static Interval Around(Interval levels) =>
        new(levels.From - (0.1 * levels.Width), levels.To + (0.1 * levels.Width));

    // Inverse iteration, just beside the eigenvalue 0. Null if the formulas fail.
    private static double[]? Density(PlaneGrid grid, double time, ParallelOptions parallel)
    {
        var factors = new SparseLU(Generators.Monotone(grid, loss: 1e-7 / time), parallel);
        double[] masses = [.. grid.Cells.Select(_ => 1.0)];
        for (int iteration = 0; iteration < 4; iteration++)
        {
            double[] next = factors.Solve(masses);
            double total = next.Sum();
            masses = [.. next.Select(mass => Math.Abs(mass / total))];
        }

        return masses.All(double.IsFinite) ? masses : null;
    }
}
