using System.Numerics;
using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>
/// Carries signals along a graph. Blocks read this tick's while they write the next one's, so they may run in any
/// order.
/// </summary>
internal abstract class Exchange
{
    /// <summary>About how many nanoseconds one tick's exchange takes.</summary>
    public abstract long Cost { get; }

    /// <summary>Takes the output of a block for the next tick.</summary>
    public abstract void Send(int block, Population population);

    /// <summary>Makes what all blocks have sent current.</summary>
    public abstract void Turn();

    /// <summary>Sets the input of a block.</summary>
    public abstract void Receive(int block, Population population);
}

/// <summary>Every sum has a fixed order, so the result depends on neither threads nor vector width.</summary>
internal sealed class Exchange<T>(Graph graph, float mu, T interaction, double furthest) : Exchange
    where T : struct, IInteraction
{
    // All-to-all coupling needs only the sum of all signals, which is gathered by block.
    private readonly double[] blockSums = new double[((graph.Size / LaneRows.Width) + 1) * interaction.Channels];
    private readonly double[] total = new double[interaction.Channels];
    private float[] current = new float[graph.Size * interaction.Channels];
    private float[] next = new float[graph.Size * interaction.Channels];

    public override long Cost => (4L * current.Length) + ((long)graph.Links * (1 + (interaction.Channels / 8)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Send(int block, Population population)
    {
        if (mu < 0 || graph.HasNegativeWeight)
        {
            Repulsion.RequireBounded(population.Output.Span[..population.Count], furthest);
        }

        int channels = interaction.Channels;
        Span<double> sums = stackalloc double[channels];
        for (int lane = 0, node = block * LaneRows.Width; lane < population.Count; lane++, node++)
        {
            Span<float> signal = next.AsSpan(node * channels, channels);
            interaction.Send(node, population.Output[lane], signal);
            for (int k = 0; k < channels && graph.CommonWeight > 0; k++)
            {
                sums[k] += signal[k];
            }
        }

        sums.CopyTo(blockSums.AsSpan(block * channels));
    }

    public override void Turn()
    {
        (current, next) = (next, current);
        Array.Clear(total);
        for (int i = 0; i < blockSums.Length && graph.CommonWeight > 0; i++)
        {
            total[i % interaction.Channels] += blockSums[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Receive(int block, Population population)
    {
        Span<float> sum = stackalloc float[interaction.Channels];
        for (int lane = 0, node = block * LaneRows.Width; lane < population.Count; lane++, node++)
        {
            Gather(node, sum);
            population.Input[lane] = mu * interaction.Receive(node, population.Output[lane], sum, graph.Strength(node));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(int node, Span<float> sum)
    {
        int channels = interaction.Channels;
        float[] signals = current;
        if (graph.CommonWeight > 0)
        {
            for (int k = 0; k < channels; k++)
            {
                sum[k] = (float)(graph.CommonWeight * (total[k] - signals[(node * channels) + k]));
            }
        }
        else if (channels == 1)
        {
            float single = 0;
            foreach ((int source, float weight) in graph.Into(node))
            {
                single += weight * signals[source];
            }

            sum[0] = single;
        }
        else
        {
            for (int k = 0; k < channels; k += Vector<float>.Count)
            {
                Vector<float> several = Vector<float>.Zero;
                foreach ((int source, float weight) in graph.Into(node))
                {
                    several += weight * new Vector<float>(signals, (source * channels) + k);
                }

                several.CopyTo(sum[k..]);
            }
        }
    }
}
