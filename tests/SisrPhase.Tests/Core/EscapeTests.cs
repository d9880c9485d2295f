using CsCheck;
using MathNet.Numerics;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class EscapeTests
{
    [Fact]
    public void Branches_are_the_roots_of_the_nullcline_and_Kramers_time_follows_from_the_potential()
    {
        (double well, double top) = (Nullcline.X(Branch.Left, -0.6), Nullcline.Middle(-0.6));
        Assert.All([well, top, Nullcline.X(Branch.Right, -0.6)], x => Assert.Equal(-0.6, Nullcline.F(x), 1e-12));
        double expected =
            Math.Tau
            / Math.Sqrt((1 - (top * top)) * ((well * well) - 1))
            * Math.Exp(2 * (Potential.U(top, -0.6) - Potential.U(well, -0.6)) / 0.01);
        Expect.Relative(expected, Kramers.Time(Neuron.Paper, Branch.Left, -0.6), 1e-9);
        Assert.Equal("eps", Assert.Throws<ParameterException>(() => new Neuron(1, double.NaN, 0.01)).ParamName);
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

    [Fact]
    public void First_passage_gives_the_reference_values()
    {
        var passage = new FirstPassage(Neuron.Paper);
        Assert.Equal(-0.610290, passage.LeftPeak, 1e-5);
        Assert.Equal(0.634914, passage.RightPeak, 1e-5);
        Assert.Equal(0.97511, passage.CapturedProbability, 1e-4);
        Assert.Equal(2.55297, passage.MeanFrequency, 1e-4);
        Assert.Equal(0.009470, passage.Diffusion, 2e-5);
        Assert.Equal(
            passage.CapturedProbability,
            Integrate.OnRectangle(passage.JointDensity, -0.66, -0.45, 0.45, Nullcline.Fold, 64),
            1e-3
        );

        // The left branch captures everything at its fixed point, and the right one's hazard scales as 1/ε.
        Assert.Equal(
            1 - Math.Pow(1 - 0.97511, 0.01),
            new FirstPassage(new Neuron(1.01, 1e-2, 0.01)).CapturedProbability,
            1e-4
        );
    }

    [Theory]
    [InlineData(1e-4, 0.01, 2.5187, 0.0107)]
    [InlineData(1e-4, 0.03, 2.9844, 0.0356)]
    [InlineData(1e-3, 0.02, 2.4817, 0.0373)]
    public void The_leading_order_is_the_prototype(double epsilon, double noise, double frequency, double diffusion)
    {
        // The prototype's absorber stands elsewhere, which changes the result at first order in ε.
        var theory = Expect.Shared.TheoriesOf(new Neuron(1.01, epsilon, noise)).KineticToLeadingOrder().Value;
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
        Expect.Relative(0.29, Expect.Shared.TheoriesOf(new Neuron(1.3, 1e-4, 0.01)).Kinetic.Value.Frequency, 0.05);
        Assert.Contains(
            "not well separated",
            Expect.Shared.TheoriesOf(new Neuron(1.01, 3e-3, 0.01)).Kinetic.Value.Warnings[0],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_tiny_rate_is_Kramers_and_the_sensitivity_is_the_slope_of_the_phase()
    {
        // Kramers' formula is off by a relative O(D), here at a rate near e^−60.
        Assert.Equal(
            1,
            QuasiStationaryState.Solve(new CubicWell(0.01), 0.3).Rate * Kramers.Time(Neuron.Paper, Branch.Right, 0.3),
            0.02
        );
        KineticTheory theory = Expect.Shared.TheoriesOf(Neuron.Paper).Kinetic.Value;
        Assert.All([0.3, -0.5, -0.6], y =>
            Expect.Relative(
                (theory.Phase(Branch.Left, y + 0.002) - theory.Phase(Branch.Left, y - 0.002)) / 0.004,
                theory.Sensitivity(Branch.Left, y),
                0.02
            )
        );
    }

    [Theory]
    [InlineData(1.01, 1e-4, 0.01)]
    [InlineData(1.3, 1e-4, 0.01)]
    [InlineData(1.6, 0.01, 0.1)]
    public void A_negative_a_is_the_mirror_image(double a, double epsilon, double noise)
    {
        (Neuron own, Neuron mirrored) = (new(a, epsilon, noise), new(-a, epsilon, noise));
        Runner runner = Expect.Shared;
        Assert.Equal(
            runner.TheoriesOf(own).Matching.Value.Cycle.LeftJump,
            -runner.TheoriesOf(mirrored).Matching.Value.Cycle.RightJump,
            1e-10
        );
        Expect.Relative(
            runner.TheoriesOf(own).Passage.Value.Diffusion,
            runner.TheoriesOf(mirrored).Passage.Value.Diffusion,
            1e-8
        );
        Expect.Relative(
            runner.TheoriesOf(own).Kinetic.Value.Diffusion,
            runner.TheoriesOf(mirrored).Kinetic.Value.Diffusion,
            1e-8
        );
        Assert.Equal(runner.TheoriesOf(own).Passage.Value.Warnings, runner.TheoriesOf(mirrored).Passage.Value.Warnings);
        Assert.Equal(runner.TheoriesOf(own).Kinetic.Value.Warnings, runner.TheoriesOf(mirrored).Kinetic.Value.Warnings);
        Expect.Relative(
            runner.TheoriesOf(own).Profile(Sensitivity.Kinetic).Value.Forcing().Maximum().Value,
            runner.TheoriesOf(mirrored).Profile(Sensitivity.Kinetic).Value.Forcing().Maximum().Value,
            1e-3
        );
    }

    [Fact]
    public void First_passage_warns_where_short_periods_swamp_its_moments() =>
        Assert.Contains(new FirstPassage(new Neuron(1.01, 1e-4, 0.15)).Warnings, warning =>
            warning.Contains("(A12) and (A13)", StringComparison.Ordinal)
        );

    [Theory]
    [InlineData(1.05, 0.01, 0.001, "may well fire")]
    [InlineData(0, 0.1, 0.001, "may well fire")]
    [InlineData(1.5, 1e-4, 0.01, "rests at its fixed point")]
    [InlineData(-1.5, 1e-4, 0.01, "rests at its fixed point")]
    public void Only_a_barrier_makes_the_kinetic_theory_call_a_neuron_silent(
        double a,
        double epsilon,
        double noise,
        string reason
    ) =>
        Assert.Contains(
            reason,
            Assert
                .Throws<NoAnswerException>(() => Expect.Shared.TheoriesOf(new Neuron(a, epsilon, noise)).Kinetic.Value)
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Every_theory_gives_finite_numbers_or_says_why_not()
    {
        // CsCheck's own seed fixes only a sample's first case, so all cases are drawn from one seeded stream.
        var random = new PCG(1, 1);
        for (int i = 0; i < 60; i++)
        {
            (double a, double logEpsilon, double logNoise) = Gen.Select(
                    Gen.Int[-220, 220],
                    Gen.Int[-80, 0],
                    Gen.Int[-35, 5]
                )
                .Generate(random, null, out _);
            var neuron = new Neuron(a / 100, Math.Pow(10, logEpsilon / 10), Math.Pow(10, logNoise / 10));
            FirstPassage? passage = Expect.Shared.TheoriesOf(neuron).Passage.OrNull;
            KineticTheory? theory = Expect.Shared.TheoriesOf(neuron).Kinetic.OrNull;
            Assert.True(
                passage is null
                    || double.IsFinite(
                        passage.MeanFrequency + passage.Diffusion + passage.LeftPeak + passage.RightPeak
                    ),
                $"{neuron}"
            );
            Assert.True(
                theory is null
                    || (theory.Frequency > 0 && double.IsFinite(theory.Diffusion + theory.Sensitivity(Branch.Left, 0))),
                $"{neuron}"
            );
            Assert.DoesNotContain(theory?.Warnings ?? [], warning => warning.Contains("NaN", StringComparison.Ordinal));
        }
    }
}
