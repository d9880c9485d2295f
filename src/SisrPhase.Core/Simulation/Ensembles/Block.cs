using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SisrPhase.Simulation;

/// <summary>Consecutive members of one ensemble.</summary>
internal sealed record Part(Ensemble Ensemble, int First, int Count);

/// <summary>Runs one population from start to end. Its lanes may come from several ensembles with one clock.</summary>
internal sealed class Block
{
    private const int TicksPerReport = 4096;

    private static readonly WorkerPool OwnThread = new(blocks: 1, threads: 1);

    private readonly Clock clock;
    private readonly Population population;
    private readonly SignalExchange? pairs;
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
        pairs = ExchangeOf(parts, oscillators);
        population = pairs?.Blocks[0] ?? oscillators[0].Dynamics.Create(oscillators, clock);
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
                if (done - reported >= stride || done >= clock.Steps)
                {
                    progress(done - reported);
                    reported = done;
                }
            }

            Sample(sample, stepsAgo: (int)(done - target));
        }

        return [.. shares.Select(share => share.Observer)];
    }

    private static SignalExchange? ExchangeOf(IReadOnlyList<Part> parts, Oscillator[] oscillators)
    {
        Ensemble first = parts[0].Ensemble;
        if (first.Coupling is null)
        {
            return null;
        }

        double[] mu = [.. parts.SelectMany(part => Enumerable.Repeat(part.Ensemble.Coupling!.Mu, part.Count))];
        ICoupledBlock block = ICoupledBlock.Of(oscillators, first.Clock);
        return new([block], Graph.Pairs(block.Population.Count), first.Coupling with { MuOfNodes = mu }, first.Clock);
    }

    // A sample does not cut the neuron's tick short, as that would change the rounding, and with it the results.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvancePast(long target, CancellationToken cancellation)
    {
        if (pairs is not null)
        {
            pairs.AdvanceTo(target, OwnThread, cancellation);
            done = pairs.StepsDone;
            RecordJumps();
            return;
        }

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
            RecordJumps();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetInputs(int steps)
    {
        population.Publish(steps);
        Tick tick = clock.Schedule.TickAfter(done, steps);
        foreach (Share share in shares)
        {
            share.Drive?.SetInputs(share.Slice, tick);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RecordJumps()
    {
        foreach (ref Jump jump in CollectionsMarshal.AsSpan(population.Jumps))
        {
            Share share = shareOfLane[jump.Lane];
            share.Observer.Record(jump with { Lane = jump.Lane - share.Slice.Offset });
        }

        population.Jumps.Clear();
    }

    private void Sample(long sample, int stepsAgo)
    {
        population.RequireSound();
        foreach (Share share in shares)
        {
            share.Observer.Sample(sample, share.Slice with { StepsAgo = stepsAgo });
        }
    }

    /// <summary>One part's lanes, and who watches and drives them.</summary>
    private sealed record Share(Slice Slice, Observer Observer, Drive? Drive);
}
