using System.Runtime.Intrinsics.X86;
using CsCheck;
using SisrPhase.Experiments;
using SisrPhase.Experiments.Models;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

/// <summary>A theory that compares two vector widths, and so is skipped on a processor that has only one.</summary>
public sealed class TwoWidthsTheoryAttribute : TheoryAttribute
{
    public TwoWidthsTheoryAttribute() =>
        Skip = Avx512F.IsSupported ? null : "It needs AVX-512. .ci/run compares the other widths, each in a process.";
}

public class DynamicsTests
{
    [Theory]
    [InlineData(ModelKind.Full)]
    [InlineData(ModelKind.Jump)]
    [InlineData(ModelKind.Phase)]
    public void A_running_population_allocates_nothing(ModelKind model) =>
        Assert.Equal(0, Run(model, (dynamics, members, clock) => dynamics.Create(members, clock)).Allocated);

    [TwoWidthsTheory]
    [InlineData(ModelKind.Full)]
    [InlineData(ModelKind.Jump)]
    [InlineData(ModelKind.Phase)]
    public void Every_width_gives_the_same_bits(ModelKind model)
    {
        var narrow = Run(model, (dynamics, members, clock) => dynamics.Create<NativeLanes>(members, clock));
        var wide = Run(model, (dynamics, members, clock) => dynamics.Create<Lanes512>(members, clock));
        Assert.Equal(narrow.Phases, wide.Phases);
        Assert.Equal(0, narrow.Allocated);
    }

    [Fact]
    public void The_length_of_a_tick_hides_no_jump()
    {
        var dynamics = Systems.Tuned(new Neuron(1.05, 0.01, 1), step: 1e-3);
        Oscillator[] members = [.. EulerTwin.Seeds(64).Select(seed => new Oscillator(dynamics, seed, 0))];
        double Jumps(int tick)
        {
            var clock = new Clock(dynamics.ScheduleFor(0) with { Tick = tick }, 25.6, 1);
            Population population = dynamics.Create(members, clock);
            for (long done = 0; done < clock.Steps; done += tick)
            {
                population.Advance(done, tick);
            }

            return population.Jumps.Count;
        }

        // The 64 paths jump twice a period, at ω_e = 13.67. The step's bias is a few percent at most.
        double often = Jumps(4);
        Expect.Relative(64 * 25.6 * 13.67 / Math.PI, often, 0.1);

        // The noise is the same, so only rounding differs. Missed pairs of jumps would take away a quarter.
        Assert.Equal(often, Jumps(NeuronDynamics.LongestTick), 4 * Math.Sqrt(often));
    }

    [Fact]
    public void The_paper_s_parameters_keep_a_tenth_of_epsilon() =>
        Assert.Equal(1e-5, Systems.Tuned(Neuron.Paper).ScheduleFor(0).Step, 1e-18);

    // The phases at the end, and the bytes allocated in the second half of the run.
    private static (double[] Phases, long Allocated) Run(
        ModelKind model,
        Func<Dynamics, Oscillator[], Clock, Population> create
    )
    {
        Dynamics dynamics = model.Model().Build(Expect.Paper with { Rhythm = new Rhythm(2.5, 0.01) }, Expect.Shared);
        Oscillator[] members =
        [
            .. EulerTwin.Seeds(37).Select((seed, i) => new Oscillator(dynamics, seed, Trial.SpreadPhase(i))),
        ];
        var clock = new Clock(dynamics.ScheduleFor(0), 3, 1);
        Population population = create(dynamics, members, clock);
        population.Jumps.Capacity = 1000;
        long before = 0;
        for (long done = 0; done < clock.Steps; done += clock.Schedule.Tick)
        {
            if (done < clock.Steps / 2)
            {
                before = GC.GetAllocatedBytesForCurrentThread();
            }

            population.Publish(clock.Schedule.Tick);
            population.Advance(done, clock.Schedule.Tick);
        }

        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        return ([.. Enumerable.Range(0, members.Length).Select(lane => population.Phase(lane, 0))], allocated);
    }
}
