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
        var solutions = new Trajectory[arcs.Length];
        Vector<double> field = Column(system.Field(arcs[0].Path.At(0)));
        Vector<double> z = field * (frequency / (field * field));
        for (int turn = 0; turn < MostTurns; turn++)
        {
            Vector<double> previous = z;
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

            z *= frequency / (z * field);
            if (Trajectory.Distance(z.ToArray(), previous.ToArray()) < Tolerance)
            {
                return new(solutions);
            }
        }

        return Answer<Trajectory[]>.None(
            $"The adjoint equation did not converge within {MostTurns} turns: the cycle is barely stable."
        );
    }

    // From just after the jump that ends an arc, back to the arc's start.
    private static Answer<Trajectory> BackThrough(HybridSystem system, Arc arc, Vector<double> afterJump)
    {
        Trajectory path = arc.Path;
        Matrix<double> Transposed(double timeLeft) =>
            Matrix<double>.Build.DenseOfArray(system.Jacobian(path.At(path.Duration - timeLeft))).Transpose();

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
