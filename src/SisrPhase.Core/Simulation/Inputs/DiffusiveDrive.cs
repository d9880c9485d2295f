using System.Numerics;
using System.Runtime.CompilerServices;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Eq. (8): μ Σ_j w_ij (y_j − y_i).</summary>
/// <param name="mu">The strength.</param>
/// <param name="variable">What the system calls y.</param>
/// <param name="furthest">The |y| at which it has run away, if the coupling may repel.</param>
internal sealed class DiffusiveDrive(float mu, string variable, double? furthest) : Drive
{
    public override int Channels => 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Send(Slice senders, Span<float> signals)
    {
        senders.Outputs().CopyTo(signals);

        // Repulsion pushes two y apart in proportion to their distance, and x pulls back only as its cube root.
        for (int lane = 0; furthest is not null && lane < senders.Count; lane++)
        {
            if (Math.Abs(signals[lane]) > furthest)
            {
                throw new NoAnswerException(
                    $"Negative coupling drove {variable} beyond ±{furthest:G3}, from where it grows without bound.",
                    $"Bring mu, or the negative weights, nearer to 0."
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Receive(Slice receivers, double time, ReadOnlySpan<float> sums, ReadOnlySpan<float> weights)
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
