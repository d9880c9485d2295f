using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace SisrPhase.FokkerPlanck;

/// <summary>An eigenvalue, its relative residual, and a function that gives its eigenfunction.</summary>
internal sealed record Mode(Complex Value, double Residual, Func<Complex[]> Function);

/// <summary>
/// Arnoldi's method for the inverse of a backward operator A, which captures A at low frequencies. The Krylov basis is
/// orthonormal under the stationary density. In it, A⁻¹ is a small Hessenberg matrix H.
/// </summary>
internal sealed class Arnoldi
{
    // A floor on the weights of the inner product, for cells with no density.
    private const double LeastWeight = 1e-14;

    // Hyman's recurrence is rescaled when an entry passes this size, so that it cannot overflow.
    private const double RescaleAbove = 1e50;

    private readonly Func<double[], double[]> inverse;
    private readonly double[] weights;
    private readonly List<double[]> basis = [];

    // The columns of H.
    private readonly List<double[]> columns = [];
    private readonly double firstNorm;

    public Arnoldi(Func<double[], double[]> inverse, double[] first, double[] masses)
    {
        this.inverse = inverse;
        weights = [.. masses.Select(mass => Math.Abs(mass) + LeastWeight)];
        firstNorm = Append(first);
    }

    public int Size => columns.Count;

    public void GrowTo(int size)
    {
        while (Size < size)
        {
            double[] next = inverse(basis[^1]);
            double[] column = new double[basis.Count + 1];

            // Two passes of Gram–Schmidt are enough to keep the basis orthogonal.
            for (int pass = 0; pass < 2; pass++)
            {
                double[] weighted = Weighted(next);
                foreach ((int index, double[] known) in basis.Index())
                {
                    double overlap = Dense.Dot(known, weighted);
                    column[index] += overlap;
                    Dense.Add(next, -overlap, known);
                }
            }

            column[^1] = Append(next);
            columns.Add(column);
        }
    }

    /// <summary>The estimates of A's eigenvalues that the space holds.</summary>
    public IEnumerable<Mode> Modes()
    {
        var modes = Matrix<Complex>.Build.Dense(Size, Size, Entry).Evd(Symmetricity.Asymmetric);
        for (int mode = 0; mode < Size; mode++)
        {
            var shares = modes.EigenVectors.Column(mode).Normalize(2);
            double residual = columns[^1][^1] * shares[Size - 1].Magnitude / modes.EigenValues[mode].Magnitude;
            yield return new Mode(1 / modes.EigenValues[mode], residual, () => Combine([.. shares]));
        }
    }

    /// <summary>ω → ⟨source, (iω − A)⁻¹ A first⟩, which is ⟨source, (iω H − 1)⁻¹ first⟩.</summary>
    public Func<double, Complex> Transfer(double[] source)
    {
        double[] overlaps = [.. basis.Take(Size).Select(function => firstNorm * Dense.Dot(function, source))];
        return frequency =>
            SolveShifted(new Complex(0, frequency), overlaps.Length)
                .Zip(overlaps, (share, overlap) => share * overlap)
                .Aggregate(Complex.Add);
    }

    private Complex Entry(int row, int column) => row < columns[column].Length ? columns[column][row] : 0;

    // (z H − 1)⁻¹ e₁ by Hyman's method: the rows below the first give all entries from the last, up to a factor.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex[] SolveShifted(Complex z, int size)
    {
        var x = new Complex[size];
        x[^1] = 1;
        for (int row = size - 1; ; row--)
        {
            Complex sum = 0;
            for (int column = row; column < size; column++)
            {
                sum += columns[column][row] * x[column];
            }

            Complex rest = (z * sum) - x[row];
            if (row == 0)
            {
                return [.. x.Select(entry => entry / rest)];
            }

            x[row - 1] = -rest / (z * columns[row - 1][row]);
            double growth = Math.Max(x[row - 1].Magnitude, 1);
            for (int column = row - 1; column < size && growth > RescaleAbove; column++)
            {
                x[column] /= growth;
            }
        }
    }

    private Complex[] Combine(Complex[] shares)
    {
        (double[] real, double[] imaginary) = (new double[weights.Length], new double[weights.Length]);
        foreach ((Complex share, double[] function) in shares.Zip(basis))
        {
            Dense.Add(real, share.Real, function);
            Dense.Add(imaginary, share.Imaginary, function);
        }

        return [.. real.Zip(imaginary, (re, im) => new Complex(re, im))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Weighted(double[] function)
    {
        double[] weighted = new double[function.Length];
        for (int i = 0; i < weighted.Length; i++)
        {
            weighted[i] = weights[i] * function[i];
        }

        return weighted;
    }

    // Adds the normalised function to the basis, and returns the norm that it had.
    private double Append(double[] function)
    {
        double norm = Math.Sqrt(Dense.Dot(function, Weighted(function)));
        basis.Add(new double[function.Length]);
        Dense.Add(basis[^1], 1 / norm, function);
        return norm;
    }
}
