using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class NeuronKernelTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.1, 0)]
    [InlineData(0, 0.1)]
    public void The_kernel_follows_its_twin_through_a_jump(double force, double coupling)
    {
        const int paths = 16;
        const double step = 1e-5;
        var dynamics = Systems.Tuned(Neuron.Paper);
        var clock = new Clock(dynamics.ScheduleFor(1), 0.4, 1);

        // The even paths start just before a jump.
        double StartOf(int path) => int.IsEvenInteger(path) ? 5.9 : 1;
        Oscillator[] members =
        [
            .. EulerTwin.Seeds(paths).Select((seed, i) => new Oscillator(dynamics, seed, StartOf(i))),
        ];
        (double X, double Y)[] states = [.. members.Select(dynamics.Reader.Start).Select(start => (start.X, start.Y))];
        double?[] jumps = new double?[paths];
        foreach ((int count, float[] normal) in EulerTwin.Deviates(EulerTwin.Seeds(paths), (int)clock.Steps).Index())
        {
            (double X, double Y)[] before = [.. states];
            for (int i = 0; i < paths; i++)
            {
                double input = (force * Math.Sin(2.5 * count * step)) + (coupling * (before[i ^ 1].Y - before[i].Y));
                states[i] = EulerTwin.Step(Neuron.Paper, before[i], step, normal[i], input);
                if (before[i].X * states[i].X < 0)
                {
                    jumps[i] ??= states[i].Y;
                }
            }
        }

        var probe = new Probe();
        var difference = new SlowVariableCoupling(CouplingTerms.Diffusive(1), Parameters: [], NoiseAmplitudes: []);
        var ensemble = new Ensemble("", clock, paths, i => members[i] with { Coupling = difference }, (_, _) => probe);
        Expect.Shared.Run(
            force > 0
                ? ensemble with
                {
                    Drive = new PeriodicForce(force, 2.5).Drive(),
                }
                : ensemble with
                {
                    Coupling = new EdgeCoupling(difference.Plan, Parameters: [], coupling, Delay: 0),
                }
        );

        // A path that lingers on the barrier magnifies rounding, so the typical path is held to the tight bound.
        double Miss(int path) => Math.Abs(probe.Y[path] - states[path].Y);
        IEnumerable<int> all = Enumerable.Range(0, paths);
        Assert.InRange(all.Where(int.IsEvenInteger).Select(Miss).Median(), 0, 2e-5);
        Assert.InRange(all.Where(int.IsOddInteger).Select(Miss).Median(), 0, 2e-6);
        Assert.Equal(paths / 2, probe.Jumps.Count);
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
            var kernel = new NeuronKernel<NativeLanes>(new MergedDeviates(normals, merged), 64, step, epsilon);
            kernel.X.Span.Fill(-1.7f);
            kernel.Bias.Span.Fill(1.01f);
            kernel.Sigma.Span.Fill((float)Math.Sqrt(0.05 * step / epsilon));
            for (int done = 0; done < finest / merged; done += 32)
            {
                ClassicalStepper.EulerMaruyama.TickOf(kernel)(32);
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
        var kernel = new NeuronKernel<NativeLanes>(new Noise<NativeLanes>(EulerTwin.Seeds(64)), 64, 1e-6, 1e-4);
        kernel.X.Span.Fill(-1.8f);
        kernel.Y.Span.Fill((float)Nullcline.F(-1.8));
        kernel.Bias.Span.Fill(1.8f);
        kernel.Sigma.Span.Fill(MathF.Sqrt(1e-3f * 0.01f));
        var x = new RunningStatistics();
        for (int tick = 0; tick < 2000; tick++)
        {
            ClassicalStepper.EulerMaruyama.TickOf(kernel)(256);
            x.PushRange(kernel.X.Span.ToArray().Select(value => (double)value));
        }

        Expect.Relative(
            1e-3 / (2 * curvature) / (1 - (0.01 * curvature / 2)),
            x.Variance,
            4 * Math.Sqrt(2.0 / x.Count)
        );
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
            Y = [.. Enumerable.Range(0, slice.Count).Select(lane => slice.State(lane)![1])];

        public override void Fold() { }
    }
}
