using System.Runtime.CompilerServices;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Simulation;

/// <summary>
/// Eqs. (7) and (9): μ Γ(θ − ψ), where ψ is the phase Ωt of a force, or else that of a single partner.
/// </summary>
internal sealed class AveragedDrive(double mu, CouplingFunction gamma, double? forcingFrequency = null) : Drive
{
    // Linear interpolation between this many values of Γ is good to 1e-6.
    private const int Cells = 2048;

    private readonly double[] table =
    [
        .. Enumerable.Range(0, Cells + 1).Select(i => mu * gamma.At(Math.Tau * i / Cells)),
    ];

    public override int Channels => forcingFrequency is null ? 1 : 0;

    public override void Send(Slice senders, Span<float> signals) => senders.Outputs().CopyTo(signals);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Receive(Slice receivers, Tick tick, ReadOnlySpan<float> sums, ReadOnlySpan<float> weights)
    {
        ReadOnlySpan<float> phases = receivers.Outputs();
        Span<float> inputs = receivers.Inputs();
        for (int lane = 0; lane < phases.Length; lane++)
        {
            double other = forcingFrequency * tick.Middle ?? sums[lane];
            double position = (phases[lane] - other) * (Cells / Math.Tau);
            double floor = Math.Floor(position);
            long cell = (long)floor & (Cells - 1);
            inputs[lane] = (float)Interpolation.Lerp(table[cell], table[cell + 1], position - floor);
        }
    }
}
