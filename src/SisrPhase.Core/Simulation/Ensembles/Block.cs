using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SisrPhase.Simulation;

/// <summary>Consecutive members of one ensemble.</summary>
internal sealed record Part(Ensemble Ensemble, int First, int Count);

/// <summary>Runs one population from start to end. Its lanes may come from several ensembles with one clock.</summary>
internal sealed class Block
{
    private const int TicksPerReport = 4096;

    private readonly Clock clock;
    private readonly Population population;
    private readonly Tenant[] tenants;
    private readonly Tenant[] tenantOfLane;
    private readonly bool isDriven;
    private long done;

    public Block(IReadOnlyList<Part> parts)
    {
        clock = parts[0].Ensemble.Clock;
        Oscillator[] oscillators =
        [
            .. parts.SelectMany(part => Enumerable.Range(part.First, part.Count).Select(part.Ensemble.Member)),
        ];
        population = oscillators[0].Dynamics.Create(oscillators, clock);
        tenants = new Tenant[parts.Count];
        int offset = 0;
        foreach ((int index, Part part) in parts.Index())
        {
            var slice = new Slice(population, offset, part.Count);
            tenants[index] = new Tenant(slice, part.Ensemble.Observe(part.First, part.Count), part.Ensemble.Drive);
            offset += part.Count;
        }

        tenantOfLane = [.. tenants.SelectMany(tenant => Enumerable.Repeat(tenant, tenant.Slice.Count))];
        isDriven = tenants.Any(tenant => tenant.Drive is not null);
    }

    /// <summary>Returns each part's observer. Progress is told the steps taken since it was last told.</summary>
    public Observer[] Run(Action<long> progress, CancellationToken cancellation)
    {
        long reported = 0;
        long stride = (long)TicksPerReport * clock.Pace.Tick;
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

        return [.. tenants.Select(tenant => tenant.Observer)];
    }

    // A sample does not cut the neuron's tick short, as that would change the rounding, and with it the results.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvancePast(long target, CancellationToken cancellation)
    {
        long end = clock.Pace.MayCutTick ? target : clock.Steps;
        while (done < target)
        {
            cancellation.ThrowIfCancellationRequested();
            int steps = (int)Math.Min(clock.Pace.Tick, end - done);
            if (isDriven)
            {
                SetInputs(steps);
            }

            population.Advance(done, steps);
            done += steps;
            foreach (ref Jump jump in CollectionsMarshal.AsSpan(population.Jumps))
            {
                Tenant tenant = tenantOfLane[jump.Lane];
                tenant.Observer.Record(jump with { Lane = jump.Lane - tenant.Slice.Offset });
            }

            population.Jumps.Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetInputs(int steps)
    {
        population.Publish(steps);
        double middle = (done + (steps / 2.0)) * clock.Pace.Step;
        foreach (Tenant tenant in tenants)
        {
            Span<float> output = population.Output.Span.Slice(tenant.Slice.Offset, tenant.Slice.Count);
            Span<float> input = population.Input.Span.Slice(tenant.Slice.Offset, tenant.Slice.Count);
            tenant.Drive?.Apply(middle, output, input);
        }
    }

    private void Show(long sample, int stepsAgo)
    {
        population.RequireSound();
        foreach (Tenant tenant in tenants)
        {
            tenant.Observer.Sample(sample, tenant.Slice with { StepsAgo = stepsAgo });
        }
    }

    /// <summary>One part's lanes, and who watches and drives them.</summary>
    private sealed record Tenant(Slice Slice, Observer Observer, Drive? Drive);
}
