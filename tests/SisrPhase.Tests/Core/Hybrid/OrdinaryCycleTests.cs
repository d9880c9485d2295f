using SisrPhase.Equations;
using SisrPhase.Hybrid;

namespace SisrPhase.Tests.Core;

/// <summary>Cycles as published files have them. The periods are those of tight solutions by another program.</summary>
public class OrdinaryCycleTests
{
    private const string Channel = "v'=v-v^3/3-w+0.5-0.1*o\nw'=0.08*(v+0.7-0.8*w)\n";

    [Theory]
    [InlineData(
        "v'=(-10*(v+70)+20*exp((v+50)/2)-w+500)/200\nw'=(2*(v+70)-w)/30\nglobal 1 v {v=-58}\ninit v=-70",
        9.58524
    )]
    [InlineData("v'=v-v^3/3-w+0.5\nw'=0.08*(2*max(0,min(1,v+0.5))-0.3-0.8*w)", 63.1606)]
    [InlineData(Cases.HindmarshRose, 231.42875)]
    [InlineData("v'=1+100*heav(u-0.5)*heav(0.501-u)\nu'=1\nglobal 1 v-1 {v=0; u=0}", 0.9)]
    [InlineData("v'=1+exp(-1e6*(u-0.5)^2)*100/sqrt(pi)\nu'=1\nglobal 1 v-1 {v=0; u=0}", 0.9)]
    public void The_period_is_found(string text, double period) => Expect.Relative(period, Cycle(text).Period, 2e-6);

    [Fact]
    public void Units_do_not_matter()
    {
        HybridCycle usual = Cycle("x'=y\ny'=-x+y*(1-x^2)\ninit x=1");
        HybridCycle tiny = Cycle("x'=y\ny'=-x+y*(1-(x/1e-7)^2)\ninit x=1e-7");
        Expect.Relative(usual.Period, tiny.Period, 1e-8);
        Expect.Relative(usual.Sensitivity(2)[0], 1e-7 * tiny.Sensitivity(2)[0], 1e-5);
    }

    // Moving δ from c to o is what adding δ to o is, once c has been replaced by 1 − o.
    [Fact]
    public void With_a_conserved_sum_Z_lies_in_its_surface()
    {
        HybridCycle both = Cycle(Channel + "o'=exp(v)*c-o\nc'=o-exp(v)*c\nfrozen'=0\ninit c=1");
        HybridCycle reduced = Cycle(Channel + "o'=exp(v)*(1-o)-o");
        Expect.Relative(39.7608, both.Period, 2e-6);
        double[] z = both.Sensitivity(2);
        Expect.Relative(reduced.Sensitivity(2)[0], z[0], 1e-5);
        Expect.Relative(reduced.Sensitivity(2)[2], z[2] - z[3], 1e-5);
        Assert.Equal(0, z[2] + z[3], 1e-9);
    }

    // z takes 30,000 turns to go one e-fold towards 1.
    [Fact]
    [Trait("Category", "Slow")]
    public void A_slow_variable_is_extrapolated_to_its_limit()
    {
        HybridCycle cycle = Cycle("r2=x^2+y^2\nx'=x*(1-r2)-(1+z)*y\ny'=y*(1-r2)+(1+z)*x\nz'=(1-z)/1e5\ninit x=1");
        Expect.Relative(Math.PI, cycle.Period, 1e-3);
    }

    private static HybridCycle Cycle(string text) => Expect.Shared.TheoriesOf(OdeSystem.Parse(text)).Cycle.Value;
}
