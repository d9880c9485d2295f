using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SisrPhase.Simulation;

/// <summary>Consecutive members of one ensemble.</summary>
internal sealed record Part(Ensemble Ensemble, int First, int Count);

/// <summary>Runs one population from start to end. Its lanes may come from several ensembles with one clock.</summary>
internal sealed class Block
{
    private const int TicksPerReport = 4096;

    // In a pair, the one edge into each oscillator has the weight 1.
    private static readonly float[] UnitWeights = [.. Enumerable.Repeat(1f, LaneRows.Width)];

    private readonly Clock clock;
    private readonly Population population;
    private readonly Share[] shares;
    private readonly Share[] shareOfLane;
    private readonly bool isDriven;
    private long done;

    public Block(IReadOnlyList<Part> parts)
    {
        clock = parts[0].Ensemble.Clock;
        Oscillator[] oscillators =
        [
            .. parts.SelectMany(part => Enumerable.Range(part.First, part.Count).Select(part.Ensemble.Member)),
        ];
        population = parts[0].Ensemble.Synapses is { } synapses
            ? new PairPopulation(oscillators, synapses, clock)
            : oscillators[0].Dynamics.Create(oscillators, clock);
        shares = new Share[parts.Count];
        int offset = 0;
        foreach ((int index, Part part) in parts.Index())
        {
            var slice = new Slice(population, offset, part.Count, part.First);
            shares[index] = new Share(slice, part.Ensemble.Observe(part.First, part.Count), part.Ensemble.Drive);
            offset += part.Count;
        }

        shareOfLane = [.. shares.SelectMany(share => Enumerable.Repeat(share, share.Slice.Count))];
        isDriven = shares.Any(share => share.Drive is not null);
    }

    /// <summary>Returns each part's observer. Progress is told the steps taken since it was last told.</summary>
    public Observer[] Run(Action<long> progress, CancellationToken cancellation)
    {
        long reported = 0;
        long stride = (long)TicksPerReport * clock.Schedule.Tick;
        for (long sample = 0; sample <= clock.Samples; sample++)
        {
            long target = clock.StepOf(sample);
            while (done < target)
            {
                AdvancePast(Math.Min(target, done + stride), cancellation);
                if (done - reported >= stride || done == clock.Steps)
                {
                    progress(done - reported);
                    reported = done;
                }
            }

            Show(sample, stepsAgo: (int)(done - target));
        }

        return [.. shares.Select(share => share.Observer)];
    }

    // A sample does not cut the neuron's tick short, as that would change the rounding, and with it the results.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvancePast(long target, CancellationToken cancellation)
    {
        long end = clock.Schedule.MayCutTick ? target : clock.Steps;
        while (done < target)
        {
            cancellation.ThrowIfCancellationRequested();
            int steps = (int)Math.Min(clock.Schedule.Tick, end - done);
            if (isDriven)
            {
                SetInputs(steps);
            }

            population.Advance(done, steps);
            done += steps;
            foreach (ref Jump jump in CollectionsMarshal.AsSpan(population.Jumps))
            {
                Share share = shareOfLane[jump.Lane];
                share.Observer.Record(jump with { Lane = jump.Lane - share.Slice.Offset });
            }

            population.Jumps.Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetInputs(int steps)
    {
        population.Publish(steps);
        Tick tick = clock.Schedule.TickAfter(done, steps);
        foreach (Share share in shares)
        {
            if (share.Drive is { Channels: > 0 } coupling)
            {
                coupling.Send(share.Slice, share.Signals);
                SwapPartners(share.Signals, coupling.Channels);
            }

            share.Drive?.Receive(share.Slice, tick, share.Signals, UnitWeights);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SwapPartners(Span<float> signals, int channels)
    {
        for (int channel = 0; channel < channels; channel++)
        {
            for (int at = channel; at < signals.Length; at += 2 * channels)
            {
                (signals[at], signals[at + channels]) = (signals[at + channels], signals[at]);
            }
        }
    }

    private void Show(long sample, int stepsAgo)
    {
        population.RequireSound();
        foreach (Share share in shares)
        {
            share.Observer.Sample(sample, share.Slice with { StepsAgo = stepsAgo });
        }
    }

    /// <summary>One part's lanes, and who watches and drives them.</summary>
    private sealed record Share(Slice Slice, Observer Observer, Drive? Drive)
    {
        public float[] Signals { get; } = new float[Slice.Count * (Drive?.Channels ?? 0)];
    }
}
