using CsCheck;
using SisrPhase.Experiments;
using SisrPhase.Experiments.Runs;
using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class KickResponseTests
{
    [Fact]
    [Trait("Category", "Slow")]
    public void Kicks_give_the_sensitivity_and_the_diffusion()
    {
        var response = new KickResponse(Expect.Paper with { Paths = 128 }, [0.025, 0.05, 0.1], 16, Expect.Shared);
        Expect.Relative(0.228, response.Slope.Value, 0.1);

        // Away from the jumps, where a finite kick does not straddle a discontinuity.
        var smooth = response.Points.Where(point => point is { Kick: 0.05, Phase: > 0.5 and < 3 });
        HybridCycle cycle = Expect.Shared.TheoriesOf(Neuron.Paper).Cycle.Value;
        Assert.Equal(7, smooth.Count());
        Assert.All(smooth, point => Expect.Agrees(cycle.Sensitivity(point.Phase)[1], point.Sensitivity));
    }

    [Theory]
    [InlineData(0.9, 1e-4)]
    [InlineData(-0.5, 0.1)]
    public void Kicks_to_a_noiseless_cycle_give_its_adjoint(double a, double epsilon)
    {
        var settings = new RunSettings(new Neuron(a, epsilon, 0)) { Paths = 2 };
        var response = new KickResponse(settings, [0.002, -0.002], 16, Expect.Shared);
        HybridCycle cycle = Expect.Shared.TheoriesOf(settings.Neuron).Cycle.Value;

        // The mean of two opposite kicks is exact to second order. What is left is rounding and Euler's bias.
        // Just before the fold, Z changes within ε^(2/3) of y, which is as little as the kick.
        bool IsAtFold(KickPoint point) => cycle.JumpPhases[0] - point.Phase is > 0 and < 0.1;
        Assert.InRange(response.Points.Count(point => !IsAtFold(point)), 2 * 15, 2 * 16);
        Assert.All(response.Points.Where(point => !IsAtFold(point)).GroupBy(point => point.Phase), both =>
        {
            double adjoint = cycle.Sensitivity(both.Key)[1];
            Assert.Equal(adjoint, both.Average(point => point.Sensitivity.Value), 0.01 * (1 + Math.Abs(adjoint)));
        });
        Assert.Equal(0, response.Diffusion.Value);
        Assert.Empty(response.Warnings);
    }

    // The amplitude relaxes over eight periods. With no noise a wait of four shows that, and two noisy paths at
    // one phase cannot.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(0, 8, "transient")]
    [InlineData(1e-4, 1, "short_run")]
    public void A_wait_that_is_not_shown_to_be_long_enough_is_a_warning(double noise, int phases, string code)
    {
        Problem problem = Problem.Of(
            Systems.Of("q=0.01*(1-x^2-y^2); x'=q*x-(1-q)*y; y'=q*y+(1-q)*x; init x=1").WithNoise("x", noise)
        );
        var settings = new RunSettings(problem) { Paths = 2, WaitFactor = 0.1 };
        var trial = new KickTrial(settings, [0.01], phases, Expect.Shared);
        trial.Start()();
        Assert.Contains(new KickResponse(trial).Diagnostics, warning => warning.Code == code);
    }

    [Fact]
    public void Negative_kicks_give_the_same_sensitivity_and_diffusion()
    {
        var settings = Expect.Paper with { Model = ModelKind.Phase, Rhythm = new Rhythm(2.5, 0.01), Paths = 256 };
        var response = new KickResponse(settings, [-0.05, -0.1], 8, Expect.Shared);
        Expect.Agrees(0.01, response.Diffusion);
        Assert.Equal(2 * 8, response.Points.Count);
        Assert.All(response.Points, point =>
            Expect.Agrees(
                Expect.Shared.TheoriesOf(Neuron.Paper).Cycle.Value.Sensitivity(point.Phase)[1],
                point.Sensitivity
            )
        );
        Assert.All(response.Points, point => Assert.True(point.Deviation > 0));
    }
}
