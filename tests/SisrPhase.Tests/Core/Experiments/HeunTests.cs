using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class HeunTests
{
    private static FreeRun Run(RunSettings settings) => new(settings with { Method = StepMethod.Heun }, Expect.Shared);

    private static double Exact(Neuron neuron) => Expect.Shared.TheoriesOf(neuron).FokkerPlanck.Value.Frequency;

    [Fact]
    [Trait("Category", "Slow")]
    public void At_the_paper_s_parameters_it_is_within_a_quarter_of_a_thousandth()
    {
        FreeRun run = Run(Expect.Paper with { Paths = 1024, Duration = 800 });
        Expect.Agrees(Exact(Neuron.Paper), run.Frequency, 2.5e-4 * Exact(Neuron.Paper));
        Assert.Equal(4e-5, run.Step!.Value, 1e-18);
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(1.05, 0.01, 0.02)]
    [InlineData(1.05, 0.01, 1)]
    [InlineData(1.6, 0.03, 0.3)]
    public void Its_default_step_keeps_the_rule_far_from_the_paper(double a, double eps, double noise)
    {
        var neuron = new Neuron(a, eps, noise);
        Expect.Agrees(Exact(neuron), Run(new RunSettings(neuron)).Frequency, 0.006 * Exact(neuron));
    }

    [Fact]
    public void Without_noise_the_neuron_s_kernel_is_of_second_order()
    {
        static double End(int steps)
        {
            var kernel = new NeuronKernel<NativeLanes>(
                new Noise<NativeLanes>(EulerTwin.Seeds(1)),
                1,
                0.8 / steps,
                epsilon: 0.5
            );
            (kernel.X[0], kernel.Bias[0]) = (0.5f, 1.01f);
            ClassicalStepper.Trapezoidal.TickOf(kernel)(steps);
            return kernel.X[0];
        }

        Assert.Equal(2, Math.Log2((End(16) - End(32)) / (End(32) - End(64))), 0.15);
    }

    // The stationary variance of x' = −x + w is 1/2. Heun's step narrows it by h²/(4 − 2h + h²), and Euler's widens it
    // by h/(2 − h).
    [Theory]
    [InlineData(0.8)]
    [InlineData(0.4)]
    public void With_noise_a_user_s_system_has_a_bias_of_second_order(double step)
    {
        OdeSystem system = Systems.Of("wiener w; x'=-x+w") with { Method = StepMethod.Heun };
        OdePopulation paths = system.Block(step, lanes: 64);
        var x = new MathNet.Numerics.Statistics.RunningStatistics();
        for (int look = 0; look < 20_000; look++)
        {
            paths.TakeSteps(16);
            x.PushRange(Enumerable.Range(0, 64).Select(lane => paths[0, lane]));
        }

        double narrowing = step * step / (4 - (2 * step) + (step * step));
        Expect.Relative(0.5 * (1 - narrowing), x.Variance, 4 * Math.Sqrt(2.0 / x.Count));
    }

    [Fact]
    public void A_user_s_nonlinear_system_with_t_is_of_second_order()
    {
        OdeSystem system = Systems.Of("x'=y*cos(t); y'=-sin(x); init x=1, y=0.5") with { Method = StepMethod.Heun };
        double End(int steps) => system.Path(2.0 / steps, steps)[^1][0];
        Assert.Equal(2, Math.Log2((End(100) - End(200)) / (End(200) - End(400))), 0.05);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_user_s_system_gets_a_longer_step_and_its_exact_rate()
    {
        OdeSystem system = Systems.Example("morris-lecar") with { Method = StepMethod.Heun };
        FreeRun run = system.Run(paths: 256);
        Assert.True(run.Step > system.Step);
        Expect.Agrees(0.0023926, run.Frequency, 0.0045 * 0.0023926);
    }

    [Fact]
    public void Noise_that_depends_on_the_state_is_refused()
    {
        OdeSystem system = Systems.Of("wiener w; x'=y; y'=-x+x*w; init x=1");
        Assert.Contains("additive", Assert.Throws<ParameterException>(() => Run(new RunSettings(system))).Message);
    }
}
