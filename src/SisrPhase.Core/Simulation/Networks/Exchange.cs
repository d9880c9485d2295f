using System.Numerics;
using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>
/// Carries signals along a graph. Blocks read this tick's while they write the next one's, so they may run in any
/// order.
/// </summary>
/// <remarks>Every sum has a fixed order, so the result depends on neither threads nor vector width.</remarks>
internal sealed class Exchange(Graph graph, Drive drive)
{
    private readonly int channels = drive.Channels;
    private readonly float[] weights = [.. Enumerable.Range(0, graph.Size).Select(graph.Strength)];

    // All-to-all coupling needs only the sum of all signals, which is gathered by block.
    private readonly double[] blockSums = new double[((graph.Size / LaneRows.Width) + 1) * drive.Channels];
    private readonly double[] total = new double[drive.Channels];
    private float[] current = new float[graph.Size * drive.Channels];
    private float[] next = new float[graph.Size * drive.Channels];

    /// <summary>About how many nanoseconds one tick's exchange takes.</summary>
    public long Cost =>
        (4L * current.Length) + ((graph.CommonWeight > 0 ? 0L : graph.Links.Count) * (1 + (channels / 8)));

    /// <summary>Takes the signals of a block for the next tick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Send(Slice block)
    {
        Span<float> signals = next.AsSpan(block.First * channels, block.Count * channels);
        drive.Send(block, signals);
        for (int k = 0; k < channels && graph.CommonWeight > 0; k++)
        {
            double sum = 0;
            for (int at = k; at < signals.Length; at += channels)
            {
                sum += signals[at];
            }

            blockSums[(block.First / LaneRows.Width * channels) + k] = sum;
        }
    }

    /// <summary>Makes what all blocks have sent current.</summary>
    public void Turn()
    {
        (current, next) = (next, current);
        Array.Clear(total);
        for (int i = 0; i < blockSums.Length && graph.CommonWeight > 0; i++)
        {
            total[i % channels] += blockSums[i];
        }
    }

    /// <summary>Sets the inputs of a block for a tick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Receive(Slice block, Tick tick)
    {
        Span<float> sums = stackalloc float[block.Count * channels];
        for (int lane = 0; lane < block.Count; lane++)
        {
            Gather(block.First + lane, sums.Slice(lane * channels, channels));
        }

        drive.Receive(block, tick, sums, weights.AsSpan(block.First, block.Count));
    }

    // Several channels must fill whole vectors.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(int node, Span<float> sum)
    {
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
            foreach ((int source, float weight) in graph.Links.Into(node))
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
                foreach ((int source, float weight) in graph.Links.Into(node))
                {
                    several += weight * new Vector<float>(signals, (source * channels) + k);
                }

                several.CopyTo(sum[k..]);
            }
        }
    }
}
