using System.Numerics;
using System.Runtime.CompilerServices;
using SisrPhase.Phase;

namespace SisrPhase.Simulation;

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
/// The averaged coupling of many unlike nodes, μ Σ_j w_ij Γ_ij(θ_i − θ_j). As Γ_ij(φ) = Σ_n Z_in conj(Y_jn) e^(inφ) −
/// ⟨Z_i y_i⟩, a node needs only the sum of its neighbours' Y_jn e^(inθ_j), which are their signals.
/// </summary>
internal sealed class FourierDrive(float mu, FourierModes[] nodes) : Drive
{
    public override int Channels => 2 * FourierModes.Terms;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Send(Slice senders, Span<float> signals)
    {
        for (int lane = 0; lane < senders.Count; lane++)
        {
            Span<float> signal = signals.Slice(lane * Channels, Channels);
            Complex[] waveform = nodes[senders.First + lane].Waveform;
            Complex turn = Complex.FromPolarCoordinates(1, senders.Outputs()[lane]);
            Complex power = 1;
            for (int n = 0; n < waveform.Length; n++, power *= turn)
            {
                Complex term = waveform[n] * power;
                signal[2 * n] = (float)term.Real;
                signal[(2 * n) + 1] = (float)term.Imaginary;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Receive(Slice receivers, Tick tick, ReadOnlySpan<float> sums, ReadOnlySpan<float> weights)
    {
        for (int lane = 0; lane < receivers.Count; lane++)
        {
            ReadOnlySpan<float> sum = sums.Slice(lane * Channels, Channels);
            FourierModes node = nodes[receivers.First + lane];
            Complex turn = Complex.FromPolarCoordinates(1, receivers.Outputs()[lane]);
            Complex series = 0;
            for (int n = FourierModes.Terms - 1; n > 0; n--)
            {
                series = (series + (node.Sensitivity[n] * new Complex(sum[2 * n], -sum[(2 * n) + 1]))) * turn;
            }

            double ofNeighbours = (node.Sensitivity[0].Real * sum[0]) + (2 * series.Real);
            receivers.Inputs()[lane] = mu * (float)(ofNeighbours - (weights[lane] * node.SelfCoupling));
        }
    }
}
