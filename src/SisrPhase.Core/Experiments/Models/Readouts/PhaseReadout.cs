using System.Runtime.CompilerServices;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>Eq. (5) with any coupling: dθ/dt gains Z(θ_i) · G(X(θ_i), X(θ_j)), from tables over the cycle.</summary>
internal sealed class PhaseReadout(double[][] shown, double[][] gains, double[][] noiseGains) : Readout
{
    public override int CommonNoises => noiseGains.Length;

    /// <summary>Σ_k tables_k(θ) · values_k. The number of cells is a power of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Weighted(double[][] tables, double phase, ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int k = 0; k < tables.Length; k++)
        {
            sum += At(tables[k], phase) * values[k];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Show(double output, double time, Span<double> signals)
    {
        for (int signal = 0; signal < shown.Length; signal++)
        {
            signals[signal] = At(shown[signal], output);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Feel(double output, double time, ReadOnlySpan<double> sums, ReadOnlySpan<double> noises) =>
        Weighted(gains, output, sums) + Weighted(noiseGains, output, noises);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(double[] table, double phase) =>
        table[(int)Math.Floor(phase * (table.Length / Math.Tau)) & (table.Length - 1)];
}
