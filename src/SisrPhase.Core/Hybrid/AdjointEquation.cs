using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>Eq. (B3), dZ/dt = −Jᵀ Z, with Z → Cᵀ Z backward through each jump, normalised by Eq. (B4).</summary>
internal static class AdjointEquation
{
    private const int MostTurns = 2000;
    private const double Tolerance = 1e-8;

    /// <summary>Z along each arc of a cycle, as a function of the time left until the arc's end.</summary>
    /// <remarks>Backward in time every mode but the periodic one decays, so repeated turns converge on Z.</remarks>
    public static Answer<Trajectory[]> Solve(HybridSystem system, Arc[] arcs)
    {
        double frequency = Math.Tau / arcs.Sum(arc => arc.Path.Duration);

        Vector<double> field = Column(system.Field(arcs[0].Path.At(0)));
        Vector<double> z = field * (frequency / (field * field));
        for (int turn = 0; turn < MostTurns; turn++)
        {
            Vector<double> previous = z;
            Answer<Trajectory[]> backward = Turn(system, arcs, z);
            if (backward.OrNull is not { } solutions)
            {
                return backward;
            }

            z = Column(solutions[0].Last);
            z *= frequency / (z * field);
            if (Trajectory.Distance(z.ToArray(), previous.ToArray()) < Tolerance)
            {
                return backward;
            }
        }

        return Answer<Trajectory[]>.None(
            $"The adjoint equation did not converge within {MostTurns} turns: the cycle is barely stable."
        );
    }

    private static Answer<Trajectory[]> Turn(HybridSystem system, Arc[] arcs, Vector<double> atEnd)
    {
        var solutions = new Trajectory[arcs.Length];
        Vector<double> z = atEnd;
        for (int i = arcs.Length - 1; i >= 0; i--)
        {
            Answer<Trajectory> backward = BackThrough(system, arcs[i], z);
            if (backward.OrNull is not { } solution)
            {
                return Answer<Trajectory[]>.None(backward.Reason!);
            }

            solutions[i] = solution;
            z = Column(solution.Last);
        }

        return new(solutions);
    }

    // From just after the jump that ends an arc, back to the arc's start.
    private static Answer<Trajectory> BackThrough(HybridSystem system, Arc arc, Vector<double> afterJump)
    {
        Trajectory path = arc.Path;

        // The Jacobian is cached, because a Radau step evaluates it at the same few times repeatedly.
        Dictionary<double, Matrix<double>> known = [];
        Matrix<double> Transposed(double timeLeft)
        {
            if (!known.TryGetValue(timeLeft, out Matrix<double>? matrix))
            {
                if (known.Count > 8)
                {
                    known.Clear();
                }

                double[,] jacobian = system.Jacobian(path.At(path.Duration - timeLeft));
                matrix = Matrix<double>.Build.DenseOfArray(jacobian).Transpose();
                known[timeLeft] = matrix;
            }

            return matrix;
        }

        var backward = new Ode(
            (timeLeft, z) => (Transposed(timeLeft) * Column(z)).ToArray(),
            (timeLeft, _) => Transposed(timeLeft).ToArray()
        );
        Matrix<double> saltation = system.Transitions[arc.Exit].Saltation(system.Field, path.Last);
        Vector<double> beforeJump = saltation.TransposeThisAndMultiply(afterJump);
        return Trajectory.Solve(backward, beforeJump.ToArray(), path.Duration);
    }

    private static Vector<double> Column(double[] values) => Vector<double>.Build.DenseOfArray(values);
}
