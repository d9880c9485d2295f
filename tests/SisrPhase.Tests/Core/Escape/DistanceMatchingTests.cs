using MathNet.Numerics;
using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class DistanceMatchingTests
{
    [Fact]
    public void Kramers_time_follows_from_the_potential()
    {
        const double y = -0.6;
        double well = Nullcline.X(Branch.Left, y);
        double top = Nullcline.Middle(y);
        double curvatures = (1 - (top * top)) * ((well * well) - 1);
        double barrier = Potential.U(top, y) - Potential.U(well, y);
        double expected = Math.Tau / Math.Sqrt(curvatures) * Math.Exp(2 * barrier / Neuron.Paper.Noise);
        Expect.Relative(expected, Kramers.Time(Neuron.Paper, Branch.Left, y), 1e-9);
    }

    [Fact]
    public void Distance_matching_gives_the_reference_values()
    {
        SlowCycle cycle = new DistanceMatching(Neuron.Paper).Cycle;
        Assert.Equal(-0.6102842, cycle.LeftJump, 1e-6);
        Assert.Equal(0.6360193, cycle.RightJump, 1e-6);
        Assert.Equal(2.4878688, cycle.Period, 1e-5);
        Assert.Equal(2.5255292, cycle.Frequency, 1e-5);
    }

    [Theory]
    [InlineData(0.9)]
    [InlineData(1)]
    [InlineData(1.1)]
    public void The_period_is_the_integral_A4_and_phase_inverts_state(double a)
    {
        SlowCycle cycle = new DistanceMatching(new Neuron(a, 1e-4, 0.02)).Cycle;
        double Pace(double y) => (1 / (Nullcline.X(Branch.Right, y) + a)) - (1 / (Nullcline.X(Branch.Left, y) + a));
        Assert.Equal(Integrate.GaussLegendre(Pace, cycle.LeftJump, cycle.RightJump, 128), cycle.Period, 1e-8);
        Assert.All([0.1, 3, 6.2], phase =>
            Assert.Equal(phase, cycle.Phase((Branch)Math.Sign(cycle.State(phase).X), cycle.State(phase).Y), 1e-8)
        );
        Assert.All([-5, -0.6666, 5], y =>
            Assert.True(double.IsFinite(cycle.Phase(Branch.Left, y) + cycle.Phase(Branch.Right, y)))
        );
    }
}
