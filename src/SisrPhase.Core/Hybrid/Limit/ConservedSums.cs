using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;
using SisrPhase.Equations;

namespace SisrPhase.Hybrid;

using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

/// <summary>
/// The sums of variables that never change, as of a channel's states. A kick that changes one leads to another cycle,
/// so Z is taken within the surface on which they hold.
/// </summary>
internal sealed class ConservedSums
{
    // States are tried this share of their values away from the orbit, which may have symmetries that the equations
    // lack.
    private const double Scatter = 0.05;

    // A sum is conserved if its rate is below this share of its terms'.
    private const double Rounding = 1e-11;

    // Orthonormal.
    private readonly List<Vector> normals = [];

    /// <param name="system">Its equations.</param>
    /// <param name="states">States along its orbit.</param>
    /// <param name="jumps">What its resets add to the state.</param>
    /// <param name="sizes">Each variable's range.</param>
    public ConservedSums(OdeSystem system, IReadOnlyList<double[]> states, IEnumerable<double[]> jumps, double[] sizes)
    {
        int count = (2 * sizes.Length) + 8;
        var random = new Xoshiro256StarStar(seed: 1);
        double[] RatesNear(int sample) =>
            system.Drift([
                .. states[(int)((long)sample * states.Count / count)]
                    .Zip(sizes, (value, size) =>
                        value + (Scatter * (value == 0 ? size : value) * (random.NextDouble() - 0.5))
                    ),
            ]);

        double[][] changes =
        [
            .. Enumerable
                .Range(0, count)
                .Select(RatesNear)
                .Concat(jumps)
                .Where(row => row.All(double.IsFinite) && row.Any(value => value != 0)),
        ];
        if (changes.Length <= sizes.Length)
        {
            return;
        }

        Matrix<double> rows = Matrix<double>
            .Build.DenseOfRowArrays(changes.Select(row => row.Zip(sizes, (change, size) => change / size).ToArray()))
            .NormalizeRows(2);
        Vector scales = rows.ColumnNorms(2).Map(norm => norm > 0 ? 1 / norm : 1);
        var modes = (rows * Matrix<double>.Build.DiagonalOfDiagonalVector(scales)).Svd();
        foreach (int mode in Enumerable.Range(0, sizes.Length).Where(mode => modes.S[mode] < Rounding))
        {
            // What rounding leaves of the other variables would grow in their own units.
            Vector weights = modes.VT.Row(mode).Map(weight => Math.Abs(weight) < 1e-9 ? 0 : weight);
            normals.Add(
                Within(weights.PointwiseMultiply(scales).PointwiseDivide(Vector.Build.DenseOfArray(sizes))).Normalize(2)
            );
        }
    }

    /// <summary>The part of a sensitivity that lies within the surface.</summary>
    public Vector Within(Vector sensitivity) =>
        normals.Aggregate(sensitivity, (rest, normal) => rest - (normal * (normal * rest)));

    public double[] Within(double[] sensitivity) =>
        [.. normals.Count == 0 ? sensitivity : (IEnumerable<double>)Within(Vector.Build.DenseOfArray(sensitivity))];
}
