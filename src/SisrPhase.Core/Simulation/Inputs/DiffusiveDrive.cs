using System.Numerics;
using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>Eq. (8): μ Σ_j w_ij (y_j − y_i).</summary>
/// <param name="mu">The strength.</param>
/// <param name="runaway">Watches y, if the coupling may repel.</param>
internal sealed class DiffusiveDrive(float mu, Runaway? runaway) : Drive
{
    public override int Channels => 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Send(Slice senders, Span<float> signals)
    {
        senders.Outputs().CopyTo(signals);

        for (int lane = 0; runaway is not null && lane < senders.Count; lane++)
        {
            runaway.Check(signals[lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Receive(Slice receivers, Tick tick, ReadOnlySpan<float> sums, ReadOnlySpan<float> weights)
    {
        ReadOnlySpan<float> own = receivers.Outputs();
        Span<float> inputs = receivers.Inputs();
        int lane = 0;
        for (; lane + Vector<float>.Count <= own.Length; lane += Vector<float>.Count)
        {
            Vector<float> weighted = Vector.Create(weights[lane..]) * Vector.Create(own[lane..]);
            (mu * (Vector.Create(sums[lane..]) - weighted)).CopyTo(inputs[lane..]);
        }

        for (; lane < own.Length; lane++)
        {
            inputs[lane] = mu * (sums[lane] - (weights[lane] * own[lane]));
        }
    }
}
