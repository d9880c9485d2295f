using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class KineticTheoryTests
{
    [Theory]
    [InlineData(1e-4, 0.01, 2.5187, 0.0107)]
    [InlineData(1e-4, 0.03, 2.9844, 0.0356)]
    [InlineData(1e-3, 0.02, 2.4817, 0.0373)]
    public void The_leading_order_is_the_prototype(double epsilon, double noise, double frequency, double diffusion)
    {
        // The prototype's absorber stands elsewhere, which changes the result at first order in ε.
        KineticTheory theory = TheoriesAt(1.01, epsilon, noise).KineticToLeadingOrder().Value;
        Expect.Relative(frequency, theory.Frequency, 1e-3);
        Expect.Relative(diffusion, theory.Diffusion, 0.03);
    }

    [Fact]
    public void The_kinetic_theory_meets_the_simulated_references()
    {
        KineticTheory theory = Expect.Shared.TheoriesOf(Neuron.Paper).Kinetic.Value;
        Assert.Equal(1, theory.CapturedProbability, 1e-6);
        Expect.Relative(2.5160, theory.Frequency, 5e-4);
        Expect.Relative(0.0105, theory.Diffusion, 0.05);
        Assert.Equal(-0.6053, theory.JumpPosition(Branch.Left).Mean, 1e-3);
        Assert.Equal(0.6338, theory.JumpPosition(Branch.Right).Mean, 1e-3);
        Assert.Empty(theory.Warnings);
        Expect.Relative(0.3025, TheoriesAt(1.3, 1e-4, 0.01).Kinetic.Value.Frequency, 0.01);

        KineticTheory slower = TheoriesAt(1.01, 3e-3, 0.01).Kinetic.Value;
        Assert.Contains("not well separated", slower.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_tiny_rate_is_Kramers()
    {
        // Kramers' formula is off by a relative O(D), here at a rate near e^−60.
        double rate = QuasiStationaryState.Solve(new CubicWell(0.01), 0.3).Rate;
        Assert.Equal(1, rate * Kramers.Time(Neuron.Paper, Branch.Right, 0.3), 0.02);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(-0.5)]
    [InlineData(-0.6)]
    public void The_sensitivity_is_the_slope_of_the_phase(double y)
    {
        KineticTheory theory = Expect.Shared.TheoriesOf(Neuron.Paper).Kinetic.Value;
        double rise = theory.Phase(Branch.Left, y + 0.002) - theory.Phase(Branch.Left, y - 0.002);
        Expect.Relative(rise / 0.004, theory.Sensitivity(Branch.Left, y), 0.02);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(1.05, 0.01, 0.001, "may well fire")]
    [InlineData(0, 0.1, 0.001, "may well fire")]
    [InlineData(1.5, 1e-4, 0.01, "rests at its fixed point")]
    [InlineData(-1.5, 1e-4, 0.01, "rests at its fixed point")]
    public void Only_a_barrier_makes_the_kinetic_theory_call_a_neuron_silent(
        double a,
        double epsilon,
        double noise,
        string reason
    )
    {
        var refusal = Assert.Throws<NoAnswerException>(() => TheoriesAt(a, epsilon, noise).Kinetic.Value);
        Assert.Contains(reason, refusal.Message, StringComparison.Ordinal);
    }

    private static Theories TheoriesAt(double a, double epsilon, double noise) =>
        Expect.Shared.TheoriesOf(new Neuron(a, epsilon, noise));
}
