using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Simulation;
using static SisrPhase.Tests.Expect;

namespace SisrPhase.Tests.Core;

/// <summary>Cycles that an error of the usual size would hide or move.</summary>
public class HardCycleTests
{
    // Rosenzweig and MacArthur's predator and prey, and May and Leonard's three species with a small inflow. The
    // periods are from SciPy's DOP853, in the logarithms of the variables.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("x'=x*(1-x/10)-x*y/(1+x); y'=x*y/(1+x)-0.1*y; init x=1,y=1; @ total=2000", 157.4015)]
    [InlineData(
        "x'=x*(1-x-0.5*y-2*z)+1e-20; y'=y*(1-y-0.5*z-2*x)+1e-20; z'=z*(1-z-0.5*x-2*y)+1e-20; "
            + "init x=0.5,y=0.1,z=0.2",
        269.22488
    )]
    public void A_population_returns_from_a_deep_trough_on_time(string text, double period) =>
        AssertAllFind(period, text, 1e-5);

    [Theory]
    [InlineData("v'=1000002-v; init v=1000000; global 1 v-1000001 {v=1000000}")]
    [InlineData("v'=2-v; init v=-1e7; global 1 v-1 {v=0}")]
    public void A_cell_that_fires_far_from_0_or_from_its_start_does_not_rest(string text) =>
        AssertAllFind(Math.Log(2), text, 1e-4);

    // With the frequency 1 + r² and the attraction 2g, Δ_c is √(1 + 1/g²)/2.
    [Fact]
    [Trait("Category", "Slow")]
    public void A_weakly_attracting_cycle_has_its_exact_sensitivity()
    {
        Problem problem = Problem.Of(
            Systems.Of("x'=1e-4*x*(1-x^2-y^2)-y*(1+x^2+y^2); y'=1e-4*y*(1-x^2-y^2)+x*(1+x^2+y^2); init x=0.5")
        );
        Theories theories = Shared.TheoriesOf(problem);
        Relative(Math.PI, theories.Cycle.Value.Period, 1e-7);
        Relative(5000, theories.Profile(Sensitivity.Hybrid).Value.Forcing().Maximum().Value, 1e-3);
    }

    [Fact]
    public void A_fixed_quantity_keeps_its_value_within_a_reset()
    {
        Problem problem = Problem.Of(
            Systems.Of("v'=1; n'=0; m'=0; q=v; global 1 v-1 {v=0.5;n=n+q;m=m+v}; @ total=1.2")
        );
        IReadOnlyList<double> end = new TraceRun(new RunSettings(problem), Shared).Points[^1].Values;
        Assert.Equal(1, end[1], 1e-6);
        Assert.Equal(0.5, end[2], 1e-6);
    }

    [Fact]
    public void Equal_steps_do_not_call_a_steady_rise_rest()
    {
        var settings = new RunSettings(Problem.Of(Systems.Of("v'=1"))) { Step = 0.01 };
        Assert.Equal(Regime.Unsettled, new TraceRun(settings, Shared).Regime);
    }

    // The window of width 0.01 takes 0.01/0.05 to cross.
    [Fact]
    [Trait("Category", "Slow")]
    public void A_node_s_step_resolves_a_narrow_window_or_warns()
    {
        Problem problem = Problem.Of(Systems.Of("v'=if(abs(v-0.41)<0.005)then(0.05)else(1); global 1 v-1 {v=0}"));
        NetworkRun Run(double? step) =>
            new(
                new RunSettings(problem) { Duration = 200, Step = step },
                Graph.AllToAll(1),
                [problem],
                new Coupling(0),
                Shared
            );
        Relative(Math.Tau / 1.19, Run(step: null).FrequencyMean, 3e-3);
        Assert.Contains(Run(step: 0.1).Diagnostics, warning =>
            warning.Message.Contains("misses the period of 1.19", StringComparison.Ordinal)
        );
    }

    // The ticks of a run cut some steps very short, and far from 0 their slopes are lost in rounding.
    [Fact]
    public void No_turn_of_a_long_run_steps_over_a_narrow_window()
    {
        var system = Systems.Of(
            "v'=8518248*if(abs((v+1770000)/11670-0.5488)<0.004972)then(0.02924)else(1); init v=-1770000; "
                + "global 1 v+1758330 {v=-1770000}; @ dt=3.4e-6,total=1.6"
        );
        var run = new FreeRun(new RunSettings(Problem.Of(system)) { Paths = 1 }, Shared);
        Assert.InRange(run.PeriodVariation!.Value.Value, 0, 1e-4);
    }

    private static void AssertAllFind(double period, string text, double tolerance)
    {
        var settings = new RunSettings(Problem.Of(Systems.Of(text)));
        HybridCycle cycle = Shared.TheoriesOf(settings.Problem).Cycle.Value;
        Relative(period, cycle.Period, tolerance);
        Relative(period, new TraceRun(settings, Shared).Period!.Value, tolerance);
        var free = new FreeRun(settings with { Paths = 1, Duration = 200 * period }, Shared);
        Relative(Math.Tau / period, free.Frequency!.Value.Value, tolerance);
        Assert.Empty(free.Diagnostics);
    }
}
