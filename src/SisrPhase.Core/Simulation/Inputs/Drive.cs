using SisrPhase.Phase;

namespace SisrPhase.Simulation;

/// <summary>The stretch of time for which an input is held.</summary>
internal readonly record struct Tick(double Middle, double Length);

/// <summary>A force or the paper's coupling, as a model feels it that holds its input for a tick.</summary>
/// <remarks>
/// Once a tick, each oscillator sends a signal of any number of channels, made from its output. It then
/// receives the weighted sum of its neighbours' signals, and sets its input. Who its neighbours are, and
/// when they are heard, is not the drive's concern. A force has no channels.
/// </remarks>
internal abstract class Drive
{
    public virtual int Channels => 0;

    /// <summary>Writes the signals, with each oscillator's channels side by side.</summary>
    public virtual void Send(Slice senders, Span<float> signals) { }

    /// <summary>
    /// Sets the inputs for a tick, from Σ_j w_ij signal_j and Σ_j w_ij.
    /// </summary>
    public abstract void Receive(Slice receivers, Tick tick, ReadOnlySpan<float> sums, ReadOnlySpan<float> weights);
}

/// <summary>Eq. (6): μ sin Ωt.</summary>
internal sealed class SineDrive(double mu, double frequency) : Drive
{
    public override void Receive(Slice receivers, Tick tick, ReadOnlySpan<float> sums, ReadOnlySpan<float> weights) =>
        receivers.Inputs().Fill((float)(mu * Math.Sin(frequency * tick.Middle)));
}

/// <summary>μ W(Ωt), as its mean over each tick. So a pulse or an edge has its true area, wherever it falls.</summary>
internal sealed class WaveformDrive(double mu, double frequency, Waveform waveform) : Drive
{
    public override void Receive(Slice receivers, Tick tick, ReadOnlySpan<float> sums, ReadOnlySpan<float> weights)
    {
        double start = frequency * (tick.Middle - (tick.Length / 2));
        receivers.Inputs().Fill((float)(mu * waveform.Mean(start, start + (frequency * tick.Length))));
    }
}
