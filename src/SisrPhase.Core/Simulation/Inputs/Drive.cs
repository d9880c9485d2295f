namespace SisrPhase.Simulation;

/// <summary>An input as one model feels it. It serves a forced ensemble, pairs and a network alike.</summary>
/// <remarks>
/// Once a tick, each oscillator sends a signal of any number of channels, made from the outputs of its ports. It then
/// receives the weighted sum of its neighbours' signals, and sets the inputs of its ports. Who its neighbours are, and
/// when they are heard, is not the drive's concern. A force has no channels.
/// </remarks>
internal abstract class Drive
{
    public virtual int Channels => 0;

    /// <summary>Writes the signals, with each oscillator's channels side by side.</summary>
    public virtual void Send(Slice senders, Span<float> signals) { }

    /// <summary>
    /// Sets the inputs for the tick whose middle is at this time, from Σ_j w_ij signal_j and Σ_j w_ij.
    /// </summary>
    public abstract void Receive(Slice receivers, double time, ReadOnlySpan<float> sums, ReadOnlySpan<float> weights);
}

/// <summary>Eq. (6): μ sin Ωt.</summary>
internal sealed class SineDrive(double mu, double frequency) : Drive
{
    public override void Receive(Slice receivers, double time, ReadOnlySpan<float> sums, ReadOnlySpan<float> weights) =>
        receivers.Inputs().Fill((float)(mu * Math.Sin(frequency * time)));
}
