using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class LimitCycleTests
{
    // The references are from finite kicks at 48 phases.
    [Theory]
    [InlineData("hodgkin-huxley", 14.638325, -0.107, 0.217, 0.03965)]
    [InlineData("izhikevich", 44.812414, -0.0064, 0.0813, 0.0157)]
    public void A_noiseless_neuron_gives_its_period_and_sensitivity(
        string name,
        double period,
        double least,
        double greatest,
        double critical
    )
    {
        Theories theories = Expect.Shared.TheoriesOf(Systems.Example(name));
        Assert.Equal(period, theories.Cycle.Value.Period, 1e-5);
        Expect.Relative(least, theories.Cycle.Value.SensitivityRange(0).Least, 0.01);
        Expect.Relative(greatest, theories.Cycle.Value.SensitivityRange(0).Greatest, 0.01);
        Expect.Relative(critical, theories.Profile(Sensitivity.Hybrid).Value.Forcing().Maximum().Value, 0.01);
    }

    [Fact]
    public void Two_globals_with_one_condition_give_the_closed_form_with_adaptation()
    {
        HybridCycle cycle = CycleOf("v'=2-v-w; w'=-w/2; global 1 v-1 {v=0}; global 1 v - 1 {w=w+1}").Value;
        double scale = cycle.Frequency / (3 + Math.Sqrt(3));
        Assert.Equal(2 * Math.Log(1 + Math.Sqrt(3)), cycle.Period, 1e-8);
        Assert.Equal(scale, cycle.Sensitivity(0)[0], 1e-6);
        Assert.Equal(-2 * scale * (1 + Math.Sqrt(3)), cycle.Sensitivity(0)[1], 1e-6);
    }

    [Fact]
    public void A_reset_that_sets_off_another_takes_it_along_as_a_simulation_does()
    {
        const string text = "x'=1+y; y'=2-y; global 1 x-1 {x=0;y=y+5}; global 1 y-3 {y=0}";
        HybridCycle cycle = CycleOf(text).Value;
        Assert.Equal([0, 0], cycle.State(0));
        Expect.Agrees(cycle.Frequency, Systems.Of(text).Run(paths: 1).Frequency);
    }

    // With one variable, Z = ω/F on either side of the switch.
    [Fact]
    public void Z_jumps_where_a_rate_does()
    {
        HybridCycle cycle = CycleOf("v'=1+3*heav(v-0.5); global 1 v-1 {v=0}").Value;
        Assert.Equal(0.625, cycle.Period, 1e-8);
        Expect.Relative(cycle.Frequency, cycle.Sensitivity(1)[0], 1e-6);
        Expect.Relative(cycle.Frequency / 4, cycle.Sensitivity(6)[0], 1e-6);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("x'=y; y'=-x-0.1*y; init x=1", "comes to rest")]
    [InlineData("x'=y; y'=-x; init x=1", "does not attract")]
    [InlineData("x'=y; y'=-x+sin(t)", "depends on t")]
    [InlineData("x'=10*(y-x); y'=28*x-y-x*z; z'=x*y-8*z/3; init x=1", "chaotic")]
    public void An_orbit_that_is_no_stable_cycle_has_no_Z(string text, string reason) =>
        Assert.Contains(reason, CycleOf(text).Reason, StringComparison.Ordinal);

    private static Answer<HybridCycle> CycleOf(string text) => Expect.Shared.TheoriesOf(Systems.Of(text)).Cycle;
}
