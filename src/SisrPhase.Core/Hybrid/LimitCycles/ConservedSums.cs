using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;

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

    /// <param name="flow">The system.</param>
    /// <param name="arcs">Its cycle.</param>
    /// <param name="sizes">Each variable's range.</param>
    public ConservedSums(HybridFlow flow, Arc[] arcs, double[] sizes)
    {
        foreach (int mode in NeutralModes(flow, arcs))
        {
            normals.Add(Vector.Build.Dense(sizes.Length, variable => variable == mode ? 1 : 0));
        }

        List<double[]> states = [.. arcs.SelectMany(arc => arc.Path.Steps).Select(step => step.First)];
        IEnumerable<double[]> jumps = arcs.Select(arc => arc.Event.Change);
        int count = (2 * sizes.Length) + 8;
        var random = new Xoshiro256StarStar(seed: 1);
        double[] RatesNear(int sample) =>
            flow.Field([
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
            Vector sum = weights.PointwiseMultiply(scales).PointwiseDivide(Vector.Build.DenseOfArray(sizes));
            if (Within(sum) is var normal && normal.L2Norm() > Rounding * sum.L2Norm())
            {
                normals.Add(normal.Normalize(2));
            }
        }
    }

    /// <summary>The part of a sensitivity that lies within the surface.</summary>
    public Vector Within(Vector sensitivity) =>
        normals.Aggregate(sensitivity, (rest, normal) => rest - (normal * (normal * rest)));

    public double[] Within(double[] sensitivity) =>
        [.. normals.Count == 0 ? sensitivity : (IEnumerable<double>)Within(Vector.Build.DenseOfArray(sensitivity))];

    // A mode that a turn does not set afresh, such as k → 1 − k, would keep any change for ever, as a parameter does.
    private static IEnumerable<int> NeutralModes(HybridFlow flow, Arc[] arcs)
    {
        double KeptShare(int mode)
        {
            Vector change = Vector.Build.Dense(flow.Size, variable => variable == mode ? 1 : 0);
            return Enumerable.Reverse(arcs).Aggregate(change, (later, arc) => later * arc.Saltation).L1Norm();
        }

        return flow.Modes.Where(mode => KeptShare(mode) > 1 - Rounding);
    }
}
