using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Equations;
using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class HybridCycleTests
{
    private static readonly double[] Phases = [0.01, 1, 3, 6.2];

    [Fact]
    public void Leaky_integrate_and_fire()
    {
        const double current = 1.5;
        var reset = new Transition(v => v[0] - 1, _ => [1], _ => [0], Constant([0.0]));
        var system = new HybridSystem(v => [current - v[0]], Constant([-1.0]), [reset]);
        var cycle = new HybridCycle(system, [0.3]);
        Assert.Equal(Math.Log(current / (current - 1)), cycle.Period, 1e-8);
        AssertSensitivity(system, cycle, phase => [cycle.Frequency * Math.Exp(phase / cycle.Frequency) / current]);
    }

    [Fact]
    public void Integrate_and_fire_with_adaptation()
    {
        var reset = new Transition(s => s[0] - 1, _ => [1, 0], s => [0, s[1] + 1], Constant([0, 0], [0, 1]));
        var system = new HybridSystem(s => [2 - s[0] - s[1], -s[1] / 2], Constant([-1, -1], [0, -0.5]), [reset]);
        var cycle = new HybridCycle(system, [0, 0]);
        double root = Math.Sqrt(3);
        Assert.Equal(2 * Math.Log(1 + root), cycle.Period, 1e-7);
        Assert.Equal(1 + (1 / root), cycle.State(0)[1], 1e-7);
        double[] Z(double t) => [Math.Exp(t), 2 * (Math.Exp(t) - ((2 + root) * Math.Exp(t / 2)))];
        AssertSensitivity(system, cycle, phase =>
            [.. Z(phase / cycle.Frequency).Select(z => cycle.Frequency * z / (3 + root))]
        );
    }

    [Fact]
    public void Stuart_Landau()
    {
        const double alpha = 3;
        const double beta = 1;
        static double R(double[] w) => (w[0] * w[0]) + (w[1] * w[1]);
        static double P(double[] w) => w[0] - (beta * w[1]);
        static double Q(double[] w) => w[1] + (beta * w[0]);
        var system = new HybridSystem(
            w => [w[0] - (alpha * w[1]) - (R(w) * P(w)), w[1] + (alpha * w[0]) - (R(w) * Q(w))],
            w =>
                new[,]
                {
                    { 1 - R(w) - (2 * w[0] * P(w)), -alpha + (beta * R(w)) - (2 * w[1] * P(w)) },
                    { alpha - (beta * R(w)) - (2 * w[0] * Q(w)), 1 - R(w) - (2 * w[1] * Q(w)) },
                },
            [Transition.Section(w => w[1], _ => [0, 1])]
        );
        var cycle = new HybridCycle(system, [0.5, 0.1]);
        Assert.Equal(alpha - beta, cycle.Frequency, 1e-7);
        AssertSensitivity(system, cycle, phase =>
            [-Math.Sin(phase) - (beta * Math.Cos(phase)), Math.Cos(phase) - (beta * Math.Sin(phase))]
        );
    }

    [Fact]
    public void A_system_that_comes_to_rest_has_no_cycle()
    {
        Transition threshold = Transition.Section(v => v[0] - 1, _ => [1]);
        var system = new HybridSystem(v => [0.5 - v[0]], Constant([-1.0]), [threshold]);
        Assert.Throws<NoAnswerException>(() => new HybridCycle(system, [0]));
    }

    // A Jacobian that is the same everywhere, by its rows.
    private static Func<double[], double[,]> Constant(params double[][] rows) =>
        _ => Matrix<double>.Build.DenseOfRowArrays(rows).ToArray();

    // Z must match its closed form, and the shift in the time of a much later jump after a small kick.
    private static void AssertSensitivity(HybridSystem system, HybridCycle cycle, Func<double, double[]> exact)
    {
        double TimeOfTwentiethJump(double[] state)
        {
            EventSolver solver = new DelegateFlow(system, state).Solver(tolerance: 1e-11, state);
            while (solver.Resets.Taken < 20)
            {
                Assert.True(solver.Step(until: 1e9));
            }

            return solver.Time;
        }

        Assert.All(Phases, phase =>
            Assert.All(exact(phase).Zip(cycle.Sensitivity(phase)), pair => Assert.Equal(pair.First, pair.Second, 1e-5))
        );
        foreach ((int component, double z) in cycle.Sensitivity(1).Index())
        {
            double[] Kicked(double by) => [.. cycle.State(1).Select((value, i) => i == component ? value + by : value)];
            Assert.Equal(
                cycle.Frequency * (TimeOfTwentiethJump(Kicked(-1e-3)) - TimeOfTwentiethJump(Kicked(1e-3))) / 2e-3,
                z,
                1e-3
            );
        }
    }
}
