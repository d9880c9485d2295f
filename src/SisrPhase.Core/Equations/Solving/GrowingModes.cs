using MathNet.Numerics.LinearAlgebra;

namespace SisrPhase.Equations;

/// <summary>
/// Keeps an implicit method from stepping over a mode that should grow. It damps every mode that its step does not
/// resolve, and so would hold a path on an unstable state, as after a slow passage through a Hopf bifurcation.
/// </summary>
/// <param name="size">How many variables there are.</param>
internal sealed class GrowingModes(int size)
{
    // An eigenvalue below this share of the fastest rate is the error of a Jacobian from differences.
    private const double LeastRate = 1e-6;

    // The eigenvalues take about 10 n³ operations, and are found again once the steps have taken three times that.
    private readonly double workBetweenLooks = (30.0 * size * size * size) + 3e4;
    private double nextLook = 30.0 * size * size * size;

    /// <summary>1/|λ| for the fastest mode that grew at the last look. It is infinite if none did.</summary>
    public double LongestStep { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether it is time to look, after so many operations in all.</summary>
    public bool IsDue(double work) => work >= nextLook;

    /// <param name="jacobian">The Jacobian.</param>
    /// <param name="sizes">Each variable's size.</param>
    /// <param name="fastestRate">A bound on its eigenvalues.</param>
    /// <param name="work">The operations so far.</param>
    public void Look(double[,] jacobian, double[] sizes, double fastestRate, double work)
    {
        (nextLook, LongestStep) = (work + workBetweenLooks, double.PositiveInfinity);
        if (!double.IsNormal(fastestRate))
        {
            return;
        }

        Matrix<double> scaled = Matrix<double>.Build.Dense(size, size, (row, column) =>
            jacobian[row, column] * sizes[column] / sizes[row] / fastestRate
        );
        try
        {
            foreach (System.Numerics.Complex rate in scaled.Evd(Symmetricity.Asymmetric).EigenValues)
            {
                bool grows = rate.Real > LeastRate * LeastRate && rate.Magnitude > LeastRate;
                LongestStep = grows ? Math.Min(LongestStep, 1 / (rate.Magnitude * fastestRate)) : LongestStep;
            }
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            // The next look has another matrix.
        }
    }
}
