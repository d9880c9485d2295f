using System.Runtime.CompilerServices;
using SisrPhase.Escape;

namespace SisrPhase.FokkerPlanck;

/// <summary>
/// The Fokker–Planck operator ∂m/∂t = −∂(v m) + ½ ∂∂(β m) on the masses of a grid's cells. It is written as fluxes
/// between neighbours, so that it loses no mass. None passes the outer walls.
/// </summary>
internal static class Generators
{
    public const int Reach = 3;

    // Over the three cells on either side of a face. The first two give a value and a slope there, to sixth order once
    // they are differenced. The third, times the speed, turns the first into the upwind flux of fifth order.
    private static readonly double[] Value = [1 / 60.0, -8 / 60.0, 37 / 60.0, 37 / 60.0, -8 / 60.0, 1 / 60.0];
    private static readonly double[] Slope =
    [
        -2 / 180.0,
        25 / 180.0,
        -245 / 180.0,
        245 / 180.0,
        -25 / 180.0,
        2 / 180.0,
    ];
    private static readonly double[] Upwind = [1 / 60.0, -5 / 60.0, 10 / 60.0, -10 / 60.0, 5 / 60.0, -1 / 60.0];

    // The slope at a cell, from three cells below it to three above.
    private static readonly double[] Central = [-1 / 60.0, 9 / 60.0, -45 / 60.0, 0, 45 / 60.0, -9 / 60.0, 1 / 60.0];

    /// <summary>Of fifth order, and of sixth where diffusion needs no help from upwinding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Stencil Accurate(PlaneGrid grid)
    {
        var matrix = new Stencil(
            grid.X.Count,
            grid.Y.Count,
            Reach,
            hasDiagonals: grid.Cells.Any(cell => cell.Cross != 0)
        );
        foreach (Face face in FacesOf(matrix))
        {
            (double drift, double noise) = face.Mean(grid);
            double damping = Math.Abs(drift) * drift * drift / ((drift * drift) + (noise * noise) + double.Epsilon);
            for (int k = 0; k < Value.Length; k++)
            {
                (int column, int row) = face.Cell(k + 1 - Reach);
                if (matrix.Holds(column, row))
                {
                    (double ownDrift, double ownNoise) = face.Along(grid[column, row]);
                    face.Carry(
                        matrix,
                        column,
                        row,
                        (Value[k] * ownDrift) - (Slope[k] * ownNoise / 2) + (Upwind[k] * damping)
                    );
                }

                for (int up = -Reach; up <= Reach && face.IsAlongX && matrix.HasDiagonals; up++)
                {
                    if (matrix.Holds(column, row + up))
                    {
                        face.Carry(
                            matrix,
                            column,
                            row + up,
                            -Value[k] * Central[up + Reach] * grid[column, row + up].Cross
                        );
                    }
                }
            }
        }

        return matrix;
    }

    /// <summary>Scharfetter and Gummel's, which keeps every mass positive. It leaves out the covariance.</summary>
    /// <param name="grid">Where.</param>
    /// <param name="loss">The rate at which every cell also loses mass.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Stencil Monotone(PlaneGrid grid, double loss)
    {
        var matrix = new Stencil(grid.X.Count, grid.Y.Count, reach: 1, hasDiagonals: false);
        foreach (Face face in FacesOf(matrix))
        {
            (double mean, double noise) = face.Mean(grid);
            ((int, int) below, (int, int) above) = (face.Cell(0), face.Cell(1));
            double drift =
                mean
                - (
                    (
                        face.Along(grid[above.Item1, above.Item2]).Noise
                        - face.Along(grid[below.Item1, below.Item2]).Noise
                    ) / 2
                );
            double Hop(double along) =>
                Math.Abs(along) < 100 * noise
                    ? noise / 2 * ScharfetterGummel.Rate(-2 * along / noise)
                    : Math.Max(along, 0);
            face.Carry(matrix, below.Item1, below.Item2, Hop(drift));
            face.Carry(matrix, above.Item1, above.Item2, -Hop(-drift));
        }

        for (int cell = 0; cell < matrix.Count; cell++)
        {
            matrix[cell / matrix.Rows, cell % matrix.Rows, 0, 0] -= loss;
        }

        return matrix;
    }

    private static IEnumerable<Face> FacesOf(Stencil matrix)
    {
        for (int cell = 0; cell < matrix.Count; cell++)
        {
            (int column, int row) = Math.DivRem(cell, matrix.Rows);
            if (column + 1 < matrix.Columns)
            {
                yield return new Face(column, row, IsAlongX: true);
            }

            if (row + 1 < matrix.Rows)
            {
                yield return new Face(column, row, IsAlongX: false);
            }
        }
    }

    /// <summary>Between a cell and the next one along an axis.</summary>
    private readonly record struct Face(int Column, int Row, bool IsAlongX)
    {
        public (int Column, int Row) Cell(int steps) => IsAlongX ? (Column + steps, Row) : (Column, Row + steps);

        public (double Drift, double Noise) Along(in Coefficients cell) =>
            IsAlongX ? (cell.DriftX, cell.NoiseX) : (cell.DriftY, cell.NoiseY);

        public (double Drift, double Noise) Mean(PlaneGrid grid)
        {
            (int column, int row) = Cell(1);
            var (below, above) = (Along(grid[Column, Row]), Along(grid[column, row]));
            return ((below.Drift + above.Drift) / 2, (below.Noise + above.Noise) / 2);
        }

        /// <summary>Adds a flux through it, of so much for each unit of mass in one cell.</summary>
        public void Carry(Stencil matrix, int column, int row, double flux)
        {
            (int nextColumn, int nextRow) = Cell(1);
            matrix[Column, Row, column - Column, row - Row] -= flux;
            matrix[nextColumn, nextRow, column - nextColumn, row - nextRow] += flux;
        }
    }
}
