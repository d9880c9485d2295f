using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Equations;

namespace SisrPhase.Experiments.Surveying;

/// <summary>The fastest rate at which nearby states of a system part or meet: its Jacobian's spectral radius.</summary>
internal static class FastestRate
{
    // Each variable takes two evaluations of all the rates, so a large system is only sampled.
    private const int MostVariables = 32;

    // A variable is moved by this share of its size.
    private const double Nudge = 1e-7;

    // The norm of so high a power of the Jacobian shows its largest eigenvalue in any units.
    private const int Squarings = 10;

    /// <summary>The largest at any of the states, when only the given variables may move.</summary>
    public static double Among(OdeSystem system, IReadOnlyList<double[]> states, int[] variables)
    {
        int count = Math.Min(variables.Length, MostVariables);
        int[] moved = [.. Enumerable.Range(0, count).Select(i => variables[i * variables.Length / count])];
        double NudgeOf(int variable) =>
            Nudge * (states.Max(state => Math.Abs(state[variable])) is > 0 and var size ? size : 1);

        double[] nudges = [.. moved.Select(NudgeOf)];
        return count == 0
            ? 0
            : states
                .Select(state => Radius(Jacobian(system, state, moved, nudges)))
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Max();
    }

    // By differences. Of the two sides the gentler counts, since the other may straddle a switch.
    private static Matrix<double> Jacobian(OdeSystem system, double[] state, int[] moved, double[] nudges)
    {
        double[] here = system.Drift(state);
        double[] Column(int variable, double nudge)
        {
            double[] RatesAt(double shift)
            {
                double[] near = [.. state];
                near[variable] += shift;
                return system.Drift(near);
            }

            (double[] above, double[] below) = (RatesAt(nudge), RatesAt(-nudge));
            return
            [
                .. moved.Select(row =>
                    double.MinMagnitudeNumber(above[row] - here[row], here[row] - below[row]) / nudge
                ),
            ];
        }

        return Matrix<double>.Build.DenseOfColumnArrays(moved.Zip(nudges, Column));
    }

    // Gelfand's formula.
    private static double Radius(Matrix<double> power)
    {
        double logRadius = 0;
        for (int squaring = 0; squaring <= Squarings; squaring++)
        {
            double norm = power.L1Norm();
            if (norm == 0)
            {
                return 0;
            }

            logRadius += Math.ScaleB(Math.Log(norm), -squaring);
            power = (power / norm).Power(2);
        }

        return Math.Exp(logRadius);
    }
}
