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

    // Where the drift exceeds the noise by this factor, a Scharfetter–Gummel hop is just the upwind one.
    private const double UpwindLimit = 100;

    // Weights for the three cells on either side of a face. Value and Slope interpolate to the face, to sixth order
    // once they are differenced. Adding Upwind times the speed to Value gives the fifth-order upwind flux.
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

    /// <summary>
    /// The high-order operator: fifth order, or sixth where diffusion dominates and no upwinding is needed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Stencil Accurate(PlaneGrid grid)
    {
        bool hasCrossDiffusion = grid.Cells.Any(cell => cell.Cross != 0);
        var matrix = new Stencil(grid.X.Count, grid.Y.Count, Reach, hasDiagonals: hasCrossDiffusion);
        foreach (Face face in FacesOf(matrix))
        {
            (double drift, double noise) = face.Mean(grid);
            double damping = Math.Abs(drift) * drift * drift / ((drift * drift) + (noise * noise) + double.Epsilon);
            for (int k = 0; k < Value.Length; k++)
            {
                // Beyond a wall lies the mirror image of the density, with the drift reversed.
                (int Column, int Row) wanted = face.Cell(k + 1 - Reach);
                (int column, int row) = (grid.X.Mirrored(wanted.Column), grid.Y.Mirrored(wanted.Row));
                int heading = (column, row) == wanted ? 1 : -1;
                if (matrix.Holds(column, row))
                {
                    (double ownDrift, double ownNoise) = face.Along(grid[column, row]);
                    double flux = (Value[k] * heading * ownDrift) - (Slope[k] * ownNoise / 2) + (Upwind[k] * damping);
                    face.AddFlux(matrix, column, row, flux);
                }

                for (int up = -Reach; up <= Reach && face.IsAlongX && matrix.HasDiagonals; up++)
                {
                    if (matrix.Holds(column, row + up))
                    {
                        double crossFlux = -Value[k] * Central[up + Reach] * grid[column, row + up].Cross;
                        face.AddFlux(matrix, column, row + up, crossFlux);
                    }
                }
            }
        }

        return matrix;
    }

    /// <summary>
    /// The Scharfetter–Gummel operator, which keeps every mass positive but leaves out the covariance of the noises.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Stencil Monotone(PlaneGrid grid)
    {
        var matrix = new Stencil(grid.X.Count, grid.Y.Count, reach: 1, hasDiagonals: false);
        foreach (Face face in FacesOf(matrix))
        {
            (double mean, double noise) = face.Mean(grid);
            (int column, int row) = face.Cell(1);
            double noiseStep = face.Along(grid[column, row]).Noise - face.Along(grid[face.Column, face.Row]).Noise;
            double drift = mean - (noiseStep / 2);
            double Hop(double along) =>
                Math.Abs(along) < UpwindLimit * noise
                    ? noise / 2 * ScharfetterGummel.Rate(-2 * along / noise)
                    : Math.Max(along, 0);
            face.AddFlux(matrix, face.Column, face.Row, Hop(drift));
            face.AddFlux(matrix, column, row, -Hop(-drift));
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

    /// <summary>The face between a cell and the next one along an axis.</summary>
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

        /// <summary>Adds a flux through the face that is proportional to the mass in the given cell.</summary>
        public void AddFlux(Stencil matrix, int column, int row, double flux)
        {
            (int nextColumn, int nextRow) = Cell(1);
            matrix[Column, Row, column - Column, row - Row] -= flux;
            matrix[nextColumn, nextRow, column - nextColumn, row - nextRow] += flux;
        }
    }
}
