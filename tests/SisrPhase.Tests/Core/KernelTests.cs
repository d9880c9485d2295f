using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class KernelTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.1, 0)]
    [InlineData(0, 0.1)]
    public void The_kernel_follows_its_twin_through_a_jump(double force, double coupling)
    {
        var dynamics = new NeuronDynamics(Neuron.Paper, null);
        Oscillator[] members =
        [
            .. EulerTwin.Seeds(16).Select((seed, i) => new Oscillator(dynamics, seed, i % 2 == 0 ? 5.9 : 1)),
        ];
        var clock = new Clock(dynamics.PaceFor(1), 0.4, 1);
        var states = members
            .Select(member => dynamics.Frame.Start(member))
            .Select(start => (start.X, start.Y))
            .ToArray();
        double?[] jumps = new double?[members.Length];
        foreach ((int step, float[] normal) in EulerTwin.Deviates(EulerTwin.Seeds(16), (int)clock.Steps).Index())
        {
            var before = states;
            states =
            [
                .. before.Select(
                    (state, i) =>
                        EulerTwin.Step(
                            Neuron.Paper,
                            state,
                            1e-5,
                            normal[i],
                            (force * Math.Sin(2.5 * step * 1e-5)) + (coupling * (before[i ^ 1].Y - state.Y))
                        )
                ),
            ];
            jumps = [.. jumps.Select((y, i) => y ?? (before[i].X * states[i].X < 0 ? states[i].Y : null))];
        }

        // A path that lingers on the barrier magnifies rounding, so the typical path is held to the tight bound.
        var probe = new Probe();
        Expect.Shared.Run(
            new Ensemble(
                "",
                clock,
                16,
                i => members[i],
                (_, _) => probe,
                force > 0 ? Drive.Forcing(force, 2.5) : Drive.Pairs(coupling)
            )
        );
        Assert.InRange(
            Enumerable.Range(0, 8).Select(i => Math.Abs(probe.Y[2 * i] - states[2 * i].Y)).Median(),
            0,
            2e-5
        );
        Assert.InRange(
            Enumerable.Range(0, 8).Select(i => Math.Abs(probe.Y[(2 * i) + 1] - states[(2 * i) + 1].Y)).Median(),
            0,
            2e-6
        );
        Assert.Equal(8, probe.Jumps.Count);
        Assert.InRange(probe.Jumps.Select(jump => Math.Abs(jump.Y!.Value - jumps[jump.Lane]!.Value)).Median(), 0, 5e-5);
    }

    [Fact]
    public void With_additive_noise_the_kernel_s_strong_order_is_one()
    {
        const int finest = 8192;
        const double duration = 0.02;
        const double epsilon = 0.01;
        float[][] normals = [.. EulerTwin.Deviates(EulerTwin.Seeds(64), finest)];
        float[] Ends(int merged)
        {
            double step = duration * merged / finest;
            var kernel = new EulerKernel<NativeLanes>(new MergedDeviates(normals, merged), 64, step, epsilon);
            kernel.X.Span.Fill(-1.7f);
            kernel.Bias.Span.Fill(1.01f);
            kernel.Sigma.Span.Fill((float)Math.Sqrt(0.05 * step / epsilon));
            for (int done = 0; done < finest / merged; done += 32)
            {
                kernel.Advance(32);
            }

            return kernel.X.Span.ToArray();
        }

        float[] exact = Ends(1);
        int[] coarse = [32, 64, 128, 256];
        double[] errors =
        [
            .. coarse.Select(merged => Ends(merged).Zip(exact, (end, truth) => (double)(end - truth)).RootMeanSquare()),
        ];

        // Each error is a root mean square over 64 paths, so its logarithm scatters by 1/√128, and the slope by 0.057.
        Assert.Equal(1, Fit.Power([.. coarse.Select(merged => (double)merged)], errors).B, 4 * 0.057);
    }

    [Fact]
    public void The_variance_in_a_well_is_D_over_twice_the_curvature()
    {
        // At a = 1.8 the neuron rests at x = −1.8. Euler's step widens the variance by 1/(1 − hλ/2).
        const double curvature = (1.8 * 1.8) - 1;
        var kernel = new EulerKernel<NativeLanes>(new Noise<NativeLanes>(EulerTwin.Seeds(64)), 64, 1e-6, 1e-4);
        kernel.X.Span.Fill(-1.8f);
        kernel.Y.Span.Fill((float)Nullcline.F(-1.8));
        kernel.Bias.Span.Fill(1.8f);
        kernel.Sigma.Span.Fill(MathF.Sqrt(1e-3f * 0.01f));
        var x = new RunningStatistics();
        for (int tick = 0; tick < 2000; tick++)
        {
            kernel.Advance(256);
            x.PushRange(kernel.X.Span.ToArray().Select(value => (double)value));
        }

        Expect.Relative(
            1e-3 / (2 * curvature) / (1 - (0.01 * curvature / 2)),
            x.Variance,
            4 * Math.Sqrt(2.0 / x.Count)
        );
    }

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
        var clock = new Clock(dynamics.PaceFor(0), 3, 1);
        double[] Run(Population population)
        {
            population.Jumps.Capacity = 1000;
            long allocated = 0;
            for (long done = 0; done < clock.Steps; done += clock.Pace.Tick)
            {
                allocated = done < clock.Steps / 2 ? GC.GetAllocatedBytesForCurrentThread() : allocated;
                population.Publish(clock.Pace.Tick);
                population.Advance(done, clock.Pace.Tick);
            }

            long after = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(allocated, after);
            return [.. Enumerable.Range(0, members.Length).Select(lane => population.Phase(lane, stepsAgo: 0))];
        }

        Assert.Equal(Run(dynamics.Create<NativeLanes>(members, clock)), Run(dynamics.Create(members, clock)));
    }

    [Fact]
    public void Results_depend_neither_on_threads_nor_on_who_shares_a_block()
    {
        RunSettings Small(int i) =>
            new(new Neuron(1.01, 1e-3, 0.02 + (0.001 * i))) { Paths = i == 0 ? 200 : 5, Duration = 20 };
        var batch = new Batch(new Runner(3));
        Lazy<FreeRun>[] planned = [.. Enumerable.Range(0, 6).Select(i => batch.Free(Small(i)))];
        Estimate?[] together = [.. planned.Select(run => run.Value.Diffusion)];
        Assert.Equal(Enumerable.Range(0, 6).Select(i => new FreeRun(Small(i), new Runner(1)).Diffusion), together);
    }

    /// <summary>One Brownian path at a coarser step.</summary>
    private sealed class MergedDeviates(float[][] fine, int merged) : IDeviates
    {
        private int used;

        public void Fill(LaneRows target, int steps)
        {
            for (int step = 0; step < steps; step++, used += merged)
            {
                for (int lane = 0; lane < LaneRows.Width; lane++)
                {
                    target[step, lane] = fine[used..(used + merged)].Sum(row => row[lane]) / MathF.Sqrt(merged);
                }
            }
        }
    }

    private sealed class Probe : Observer
    {
        public List<Jump> Jumps { get; } = [];

        public double[] Y { get; private set; } = [];

        public override void Record(in Jump jump) => Jumps.Add(jump);

        public override void Sample(long index, Slice slice) =>
            Y = [.. Enumerable.Range(0, slice.Count).Select(lane => slice.State(lane)!.Value.Y)];

        public override void Fold() { }
    }
}
