using CsCheck;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class DynamicsTests
{
    [Theory]
    [InlineData(ModelKind.Full)]
    [InlineData(ModelKind.Jump)]
    [InlineData(ModelKind.Phase)]
    public void Every_width_gives_the_same_bits_and_allocates_nothing(ModelKind model)
    {
        Dynamics dynamics = model.Model().Build(Expect.Paper with { Rhythm = new Rhythm(2.5, 0.01) }, Expect.Shared);
        Oscillator[] members =
        [
            .. EulerTwin.Seeds(37).Select((seed, i) => new Oscillator(dynamics, seed, Trials.SpreadPhase(i))),
        ];
        var clock = new Clock(dynamics.ScheduleFor(0), 3, 1);
        double[] Run(Population population)
        {
            population.Jumps.Capacity = 1000;
            long allocated = 0;
            for (long done = 0; done < clock.Steps; done += clock.Schedule.Tick)
            {
                if (done < clock.Steps / 2)
                {
                    allocated = GC.GetAllocatedBytesForCurrentThread();
                }

                population.Publish(clock.Schedule.Tick);
                population.Advance(done, clock.Schedule.Tick);
            }

            long after = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(allocated, after);
            return [.. Enumerable.Range(0, members.Length).Select(lane => population.Phase(lane, stepsAgo: 0))];
        }

        Assert.Equal(Run(dynamics.Create<NativeLanes>(members, clock)), Run(dynamics.Create(members, clock)));
    }

    [Fact]
    public void The_length_of_a_tick_hides_no_jump()
    {
        var dynamics = new NeuronDynamics(new Neuron(1.05, 0.01, 1), step: 1e-3);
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

        // The noise is the same, so only rounding differs. Missed pairs of jumps would take away a quarter.
        Assert.Equal(Jumps(4), Jumps(NeuronDynamics.LongestTick), 4 * Math.Sqrt(Jumps(4)));
    }

    [Fact]
    public void The_paper_s_parameters_keep_a_tenth_of_epsilon() =>
        Assert.Equal(1e-5, new NeuronDynamics(Neuron.Paper, null).ScheduleFor(0).Step, 1e-18);
}
