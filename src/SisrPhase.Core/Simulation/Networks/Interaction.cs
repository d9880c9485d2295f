using System.Numerics;
using System.Runtime.CompilerServices;
using SisrPhase.Phase;

namespace SisrPhase.Simulation;

/// <summary>
/// A coupling that is linear in a signal of each node, so that a node needs only the weighted sum of the signals that
/// reach it.
/// </summary>
internal interface IInteraction
{
    /// <summary>The numbers in a signal.</summary>
    int Channels { get; }

    /// <summary>Writes a node's signal, from what its population shows.</summary>
    void Send(int node, float output, Span<float> signal);

    /// <summary>The input over μ, from Σ_j w_ij signal_j and Σ_j w_ij.</summary>
    float Receive(int node, float output, ReadOnlySpan<float> sum, float strength);
}

/// <summary>Eq. (8): Σ_j w_ij (y_j − y_i).</summary>
internal readonly struct Diffusive : IInteraction
{
    public int Channels => 1;

    public void Send(int node, float output, Span<float> signal) => signal[0] = output;

    public float Receive(int node, float output, ReadOnlySpan<float> sum, float strength) =>
        sum[0] - (strength * output);
}

/// <summary>What averaging keeps of a node: the first Fourier coefficients of Z_y and y, and ⟨Z_y y⟩.</summary>
internal sealed class FourierModes(PhaseProfile profile)
{
    /// <summary>Harmonics 0 to 15, whose real and imaginary parts fill two cache lines.</summary>
    public const int Terms = 16;

    public Complex[] Sensitivity { get; } = PhaseProfile.Spectrum(profile.Sensitivity, Terms - 1);

    public Complex[] Waveform { get; } = PhaseProfile.Spectrum(profile.Waveform, Terms - 1);

    public double SelfCoupling { get; } = profile.SelfCoupling;
}

/// <summary>
/// Σ_j w_ij Γ_ij(θ_i − θ_j), with Γ_ij(φ) = Σ_n Z_in conj(Y_jn) e^(inφ) − ⟨Z_i y_i⟩. The signal is Y_jn e^(inθ_j).
/// </summary>
internal readonly struct Averaged(FourierModes[] nodes) : IInteraction
{
    public int Channels => 2 * FourierModes.Terms;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Send(int node, float output, Span<float> signal)
    {
        Complex[] waveform = nodes[node].Waveform;
        Complex turn = Complex.FromPolarCoordinates(1, output);
        Complex power = 1;
        for (int n = 0; n < waveform.Length; n++, power *= turn)
        {
            Complex term = waveform[n] * power;
            signal[2 * n] = (float)term.Real;
            signal[(2 * n) + 1] = (float)term.Imaginary;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Receive(int node, float output, ReadOnlySpan<float> sum, float strength)
    {
        Complex[] sensitivity = nodes[node].Sensitivity;
        Complex turn = Complex.FromPolarCoordinates(1, output);
        Complex series = 0;
        for (int n = sensitivity.Length - 1; n > 0; n--)
        {
            series = (series + (sensitivity[n] * new Complex(sum[2 * n], -sum[(2 * n) + 1]))) * turn;
        }

        return (float)((sensitivity[0].Real * sum[0]) + (2 * series.Real) - (strength * nodes[node].SelfCoupling));
    }
}
