using MathNet.Numerics;
using SisrPhase.Escape;
using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class NeuronHybridTests
{
    [Fact]
    public void The_neuron_gives_the_reference_values()
    {
        HybridCycle cycle = Expect.Shared.TheoriesOf(Neuron.Paper).Cycle.Value;
        Assert.Equal(2.525704, cycle.Frequency, 1e-5);
        Assert.Equal(5.10908, cycle.JumpPhases[0], 2e-3);
        Expect.Relative(-2.578, cycle.SensitivityOn(0, 0)[1], 0.01);
        Expect.Relative(-11.538, cycle.SensitivityOn(0, 1)[1], 0.01);
        Expect.Relative(0.844, cycle.SensitivityOn(1, 0)[1], 0.01);
        Expect.Relative(1.158, cycle.SensitivityOn(1, 1)[1], 0.01);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-3)]
    public void The_neuron_tends_to_its_singular_limit(double epsilon)
    {
        HybridCycle cycle = NeuronHybrid.Solve(new DistanceMatching(new Neuron(1.01, epsilon, 0.02)));
        Assert.All([1, 3, 5.9], phase =>
        {
            // The corrections are of order ε/(x² − 1)².
            (double x, double[] z) = (cycle.State(phase)[0], cycle.Sensitivity(phase));
            Expect.Relative(cycle.Frequency / (x + 1.01), z[1], 10 * epsilon);
            Expect.Relative(epsilon * z[1] / ((x * x) - 1), z[0], 0.01);
        });
    }

    [Fact]
    public void A_noiseless_cycle_tends_to_its_singular_limit()
    {
        const double a = 0.9;
        const double epsilon = 1e-6;
        HybridCycle cycle = Expect.Shared.TheoriesOf(new Neuron(a, epsilon, 0)).Cycle.Value;
        double period = Integrate.GaussLegendre(x => ((x * x) - 1) * ((1 / (x - a)) + (1 / (x + a))), 1, 2, 64);

        // Each fold delays its jump by a few ε^(2/3).
        Assert.InRange(cycle.Period - period, 0, 20 * Math.Pow(epsilon, 2.0 / 3));
        Assert.All([1, 3, 5.9], phase =>
            Expect.Relative(cycle.Frequency / (cycle.State(phase)[0] + a), cycle.Sensitivity(phase)[1], 1e-3)
        );
    }
}
