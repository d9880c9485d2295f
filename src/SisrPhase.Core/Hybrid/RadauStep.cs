using MathNet.Numerics.LinearAlgebra;

namespace SisrPhase.Hybrid;

/// <summary>A differential equation u′ = Field(t, u), with its Jacobian.</summary>
internal sealed record Ode(Func<double, double[], double[]> Field, Func<double, double[], double[,]> Jacobian);

/// <summary>
/// One step of the three-stage Radau IIA method: order 5 and L-stable. MathNet has only explicit methods,
/// which would need a million steps a cycle at ε = 1e-6.
/// </summary>
internal sealed class RadauStep : IDenseStep
{
    private const int Stages = 3;

    // The stage equations count as solved once an iteration changes the stages by less than these relative amounts.
    private const double NewtonTolerance = 1e-12;
    private const double SubstitutionTolerance = 1e-13;
    private const int MostNewtonIterations = 12;

    private static readonly double Root = Math.Sqrt(6);
    private static readonly double[] Nodes = [(4 - Root) / 10, (4 + Root) / 10, 1];
    private static readonly double[,] Weights =
    {
        { (88 - (7 * Root)) / 360, (296 - (169 * Root)) / 1800, (-2 + (3 * Root)) / 225 },
        { (296 + (169 * Root)) / 1800, (88 + (7 * Root)) / 360, (-2 - (3 * Root)) / 225 },
        { (16 - Root) / 36, (16 + Root) / 36, 1.0 / 9 },
    };

    private readonly double[][] stages;

    private RadauStep(double start, double length, double[] first)
    {
        Start = start;
        Length = length;
        First = first;
        stages = Array.ConvertAll(Nodes, _ => first.ToArray());
    }

    public double Start { get; }

    public double Length { get; }

    public double End => Start + Length;

    public double[] First { get; }

    public double[] Last => stages[^1];

    /// <summary>Solves the stage equations by Newton's method. Null means that the step was too long.</summary>
    public static RadauStep? Take(Ode ode, double start, double length, double[] state)
    {
        if (state.Length > 2 && BySubstitution(ode, start, length, state) is { } easy)
        {
            return easy;
        }

        var step = new RadauStep(start, length, state);
        for (int iteration = 0; iteration < MostNewtonIterations; iteration++)
        {
            if (step.NewtonIteration(ode) < NewtonTolerance)
            {
                return step;
            }
        }

        return null;
    }

    /// <summary>The collocation polynomial, in Lagrange's form.</summary>
    public double[] At(double time)
    {
        double s = Length > 0 ? (time - Start) / Length : 0;
        double[] value = [.. First];
        for (int i = 0; i < Stages; i++)
        {
            double basis = s / Nodes[i];
            for (int j = 0; j < Stages; j++)
            {
                if (j != i)
                {
                    basis *= (s - Nodes[j]) / (Nodes[i] - Nodes[j]);
                }
            }

            for (int k = 0; k < value.Length; k++)
            {
                value[k] += basis * (stages[i][k] - First[k]);
            }
        }

        return value;
    }

    // Where a step is not stiff, fixed-point iteration of the stage equations converges too, and needs no matrix.
    private static RadauStep? BySubstitution(Ode ode, double start, double length, double[] state)
    {
        var step = new RadauStep(start, length, state);
        double before = double.MaxValue;
        for (double change = step.Substitute(ode); change < before / 2; change = step.Substitute(ode))
        {
            if (change < SubstitutionTolerance)
            {
                return step;
            }

            before = change;
        }

        return null;
    }

    // One fixed-point iteration. Returns the relative size of the change.
    private double Substitute(Ode ode)
    {
        double[][] fields = [.. stages.Select((stage, j) => ode.Field(Start + (Nodes[j] * Length), stage))];
        double size = 0;
        for (int i = 0; i < Stages; i++)
        {
            for (int k = 0; k < First.Length; k++)
            {
                double rate =
                    (Weights[i, 0] * fields[0][k]) + (Weights[i, 1] * fields[1][k]) + (Weights[i, 2] * fields[2][k]);
                double value = First[k] + (Length * rate);
                size = Math.Max(size, Math.Abs(value - stages[i][k]) / (1 + Math.Abs(value)));
                stages[i][k] = value;
            }
        }

        return size;
    }

    // One Newton iteration on U_i = u + h Σ_j a_ij F(U_j). Returns the relative size of the correction.
    private double NewtonIteration(Ode ode)
    {
        int n = First.Length;
        Matrix<double> system = Matrix<double>.Build.DenseIdentity(Stages * n);
        Vector<double> residual = Vector<double>.Build.Dense(Stages * n, row =>
            First[row % n] - stages[row / n][row % n]
        );
        for (int j = 0; j < Stages; j++)
        {
            double time = Start + (Nodes[j] * Length);
            double[] field = ode.Field(time, stages[j]);
            double[,] jacobian = ode.Jacobian(time, stages[j]);
            for (int row = 0; row < Stages * n; row++)
            {
                double weight = Length * Weights[row / n, j];
                residual[row] += weight * field[row % n];
                for (int k = 0; k < n; k++)
                {
                    system[row, (j * n) + k] -= weight * jacobian[row % n, k];
                }
            }
        }

        Vector<double> correction = system.LU().Solve(residual);
        double size = 0;
        for (int row = 0; row < Stages * n; row++)
        {
            stages[row / n][row % n] += correction[row];
            size = Math.Max(size, Math.Abs(correction[row]) / (1 + Math.Abs(stages[row / n][row % n])));
        }

        return size;
    }
}
