using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SisrPhase.Simulation;

/// <summary>Consecutive members of one ensemble.</summary>
internal sealed record Part(Ensemble Ensemble, int First, int Count);

/// <summary>Runs one population from start to end. Its lanes may come from several ensembles that share a clock.</summary>
internal sealed class Block
{
    private const int TicksPerReport = 4096;

    private readonly Clock clock;
    private readonly Population population;
    private readonly (Slice Slice, Observer Observer, Drive? Drive)[] parts;
    private readonly int[] owners;
    private readonly bool driven;

    public Block(IReadOnlyList<Part> members)
    {
        clock = members[0].Ensemble.Clock;
        Oscillator[] oscillators = [.. members.SelectMany(part => Enumerable.Range(part.First, part.Count).Select(part.Ensemble.Member))];
        population = oscillators[0].Dynamics.Create(oscillators, clock);
        owners = [.. members.SelectMany((part, index) => Enumerable.Repeat(index, part.Count))];
        parts = [.. members.Select((part, index) =>
            (new Slice(population, Array.IndexOf(owners, index), part.Count), part.Ensemble.Observe(part.First, part.Count), part.Ensemble.Drive))];
        driven = parts.Any(part => part.Drive is not null);
    }

    /// <summary>Returns each part's observer. Progress is told the steps taken since it was last told.</summary>
    public Observer[] Run(Action<long> progress, CancellationToken cancellation)
    {
        long done = 0;
        long reported = 0;
        long stride = (long)TicksPerReport * clock.Pace.Tick;
        for (long sample = 0; sample <= clock.Samples; sample++)
        {
            for (long target = clock.StepOf(sample); done < target;)
            {
                done = Advance(done, Math.Min(target, done + stride), cancellation);
                if (done - reported >= stride || done == clock.Steps)
                {
                    progress(done - reported);
                    reported = done;
                }
            }

            // A sample never cuts a tick short, as that would change the rounding, and with it the results.
            int stepsAgo = (int)(done - clock.StepOf(sample));
            population.RequireSound();
            foreach ((Slice slice, Observer observer, _) in parts)
            {
                observer.Sample(sample, slice with { StepsAgo = stepsAgo });
            }
        }

        return [.. parts.Select(part => part.Observer)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Advance(long done, long target, CancellationToken cancellation)
    {
        while (done < target)
        {
            cancellation.ThrowIfCancellationRequested();
            int steps = (int)Math.Min(clock.Pace.Tick, clock.Steps - done);
            if (driven)
            {
                population.Publish(steps);
                double middle = (done + (steps / 2.0)) * clock.Pace.Step;
                foreach ((Slice slice, _, Drive? drive) in parts)
                {
                    drive?.Apply(middle, population.Output.Span.Slice(slice.Offset, slice.Count), population.Input.Span.Slice(slice.Offset, slice.Count));
                }
            }

            population.Advance(done, steps);
            done += steps;
            foreach (ref Jump jump in CollectionsMarshal.AsSpan(population.Jumps))
            {
                (Slice slice, Observer observer, _) = parts[owners[jump.Lane]];
                observer.Record(jump with { Lane = jump.Lane - slice.Offset });
            }

            population.Jumps.Clear();
        }

        return done;
    }
}
