using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;

namespace SisrPhase.Tests.Core;

/// <summary>A trace, the limit cycle and a free run of one noiseless system must all say the same of it.</summary>
public class OneAnswerTests
{
    private const string Twins = """
        x'=2-x+0.5*p-0.3*q; y'=2-y+0.5*p-0.3*q; p'=-0.1*p; q'=-0.1*q
        global 1 x-1 {x=0;p=p+0.1}; global 1 y-1 {y=0;q=q+0.1}; @ total=300
        """;

    private const string Burster = "x'=y-x^3+3*x^2-z+2.2; y'=1-5*x^2-y; z'=0.002*(4*(x+1.6)-z); init z=1.2";

    // x = cos θ + 0.9 cos 2θ has a high peak and a low one, which levels at 25% and 75% of its range would miss.
    private const string TwoHeights =
        "x'=50*(c+0.9*(c*c-s*s)-x); c'=c*(1-c*c-s*s)-s; s'=s*(1-c*c-s*s)+c; init c=1; @ total=100";

    public static TheoryData<string, double, int> Cycles =>
        new()
        {
            // The root of the closed form for a turn in which both cells fire.
            { Twins, 0.55041465, 1 },
            // Each reset lifts the other cell over its threshold, and then x starts from 0.2.
            {
                "x'=1.5-x; y'=1.4-y; init y=0.3; global 1 x-1 {x=0;y=y+0.2}; global 1 y-1 {y=0;x=x+0.2}",
                Math.Log(1.3 / 0.5),
                1
            },
            { "v'=1.5-v; global 1 v-1 {v=0}; global 0 v-1 {v=0}", Math.Log(3), 1 },
            { "v'=1+2*k; k'=0; global 1 v-1 {v=0;k=1-k}", 4.0 / 3, 2 },
            // It fires downward, and only every third reset jumps far.
            { "v'=-1; n'=0; global -1 v+1 {v=19*heav(n-1.5);n=(n+1)*heav(1.5-n)}", 22, 3 },
            { Burster + "; @ total=600", 259.07172, 6 },
            { TwoHeights, Math.Tau, 2 },
        };

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(Cycles))]
    public void All_give_the_period_and_the_spikes_in_it(string text, double period, int spikes)
    {
        Problem problem = Expect.Shared.Resolve(Problem.Of(Systems.Of(text)));
        Expect.Relative(period, problem.Portrait.Cycle.Value.Period, 1e-7);
        Expect.Relative(period, Trace(text).Period!.Value, 1e-6);
        Expect.Relative(period / spikes, problem.Survey.Rate.Period, 1e-6);
        Expect.Relative(Math.Tau * spikes / period, Cases.Run(Systems.Of(text)).Frequency!.Value.Value, 1e-5);
        Assert.Equal(spikes, problem.Survey.CycleSpikes.Value.Length);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_stiff_turn_may_hold_hundreds_of_spikes()
    {
        const string text =
            "x'=y-x^3+3*x^2-z+2.2; y'=g-y; g'=600*(1-5*x^2-g); z'=0.00003*(4*(x+1.6)-z); init x=-1.5,y=-10,z=2";
        Problem problem = Expect.Shared.Resolve(Problem.Of(Systems.Of(text)));
        Assert.Equal(9539.0711, problem.Portrait.Cycle.Value.Period, 1e-3);
        Assert.Equal(259, problem.Survey.CycleSpikes.Value.Length);
        Expect.Relative(9539.0711 / 259, problem.SpikingPeriod(), 1e-6);
    }

    // The drive is 1 until the first spike and 3 until the second, and θ = 0 ends the long interval.
    [Fact]
    public void The_spikes_of_a_turn_have_their_phases()
    {
        Problem toggle = Problem.Of(Systems.Of("v'=1+2*k; k'=0; global 1 v-1 {v=0;k=1-k}"));
        Assert.Equal([0.25, 1], toggle.Survey.CycleSpikes.Value.Select(spike => Math.Round(spike.Time / Math.Tau, 7)));
        Assert.Equal(toggle.Portrait.Cycle.Value.Frequency / 3, toggle.Portrait.Cycle.Value.Sensitivity(1)[0], 1e-7);
    }

    [Theory]
    [InlineData(Twins, "ambiguous_sensitivity")]
    [InlineData(
        "x'=1.5-x; y'=1.4-y; init y=0.2; global 1 x-1 {x=0;y=y+0.2}; global 1 y-1 {y=0;x=x+0.2}",
        "reset_order"
    )]
    [InlineData("v'=1.5-v; global 1 v-1 {v=0}; global 0 v-1 {v=0}", "")]
    public void Resets_at_one_moment_get_a_warning_if_their_order_matters(string text, string codes) =>
        Assert.Equal(codes, string.Join(' ', Expect.Shared.TheoriesOf(Systems.Of(text)).CycleDiagnostics.Codes()));

    [Fact]
    public void A_trace_that_ends_before_its_cycle_says_so_and_gives_the_cycle()
    {
        TraceRun early = Trace(Burster + "; @ total=600");
        Assert.Equal((Regime.Bursting, 6, true), (early.Regime, early.SpikesPerBurst, early.IsExtended));
        Assert.Equal(["transient"], early.Diagnostics.Codes());
        Assert.Empty(Trace(Burster + "; @ total=3000").Diagnostics);
    }

    // Upside down, each pause is one broad peak. It must not split the burst.
    [Fact]
    public void A_burster_may_be_upside_down()
    {
        TraceRun trace = Trace("x'=-(y+x^3+3*x^2-z+2.2); y'=1-5*x^2-y; z'=0.002*(4*(1.6-x)-z); init z=2; @ total=3000");
        Assert.Equal((6, 0), (trace.SpikesPerBurst, trace.Diagnostics.Count));
        Assert.Equal(259.0717, trace.Period!.Value, 1e-3);
    }

    // The floor is met many times in each trough.
    [Fact]
    public void A_floor_is_no_spike_in_a_trace_as_it_is_none_in_a_run()
    {
        const string text = "x'=c-x; c'=-s; s'=c; init c=1; global -1 x+0.5 {x=-0.49}; @ total=63";
        Assert.False(Problem.Of(Systems.Of(text)).Survey.Rule.IsReset);
        Assert.Equal((Regime.Periodic, 10), (Trace(text).Regime, Trace(text).Spikes.Count));
    }

    [Theory]
    [InlineData("x'=x*(1-x^2-y^2)-2*y; y'=y*(1-x^2-y^2)+2*x; init x=1; @ total=3.1416", Regime.Periodic)]
    [InlineData("x'=0.1*x; init x=1; @ total=130", Regime.Diverges)]
    [InlineData("x'=1e-9; init x=1", Regime.Unsettled)]
    [InlineData("x'=y; y'=-x-0.02*y; init x=1; @ total=100", Regime.Transient)]
    [InlineData("x'=-x/1000; init x=1", Regime.Rest)]
    public void A_short_trace_says_what_comes_later(string text, Regime regime) =>
        Assert.Equal(regime, Trace(text).Regime);

    // v peaks at 1.337481.
    [Theory]
    [InlineData(1.33747, 1)]
    [InlineData(1.33749, 0)]
    public void A_peak_that_grazes_its_threshold_fires(double threshold, int spikes)
    {
        OdeSystem system = Systems.Of("par th=1; v'=-v/10+i; i'=-i/2; init i=1; global 1 v-th {v=0}; @ total=50,dt=1");
        var trace = new TraceRun(new RunSettings(Problem.Of(system.With("th", threshold))), Expect.Shared);
        Assert.Equal((spikes, 0), (trace.Spikes.Count, trace.Diagnostics.Count));
    }

    [Fact]
    public void A_window_of_one_comparison_is_not_stepped_over()
    {
        TraceRun trace = Trace("x'=1e3*heav(0.0005-abs(u-0.5))*(1-u); u'=1-u; @ total=1000,dt=1e-4");
        Assert.Equal(1, trace.Points[^1].Values[0], 1e-4);
    }

    // The drive takes ten thousand turns to carry the focus through its Hopf bifurcation, and steps could be as long.
    [Fact]
    [Trait("Category", "Slow")]
    public void Long_implicit_steps_do_not_hold_a_path_on_an_unstable_state()
    {
        const string text = "g=-0.3+0.6*t/1e5-u^2-w^2; u=x-t/1e5; w=y-1; x'=g*u-w; y'=g*w+u; init y=1; @ total=1e5";
        Assert.Equal(1 + Math.Sqrt(0.3), Trace(text).Maxima[1], 0.01);
    }

    // x is clamped at 0 until t = 5, and then adds up cos t. The implicit method must notice that it has been let go.
    [Fact]
    public void A_stiffness_that_ends_holds_nothing_back()
    {
        TraceRun trace = Trace("y'=1e6*(1-y); x'=cos(t)-1e15*heav(5-t)*x; init x=1; @ total=10");
        Assert.Equal(Math.Sin(10) - Math.Sin(5), trace.Points[^1].Values[1], 1e-6);
    }

    // The spikes ride on a plateau, so no pair of levels in the whole range counts them.
    [Fact]
    public void Spikes_that_the_levels_miss_are_not_called_silence()
    {
        const string text = "x'=100*(heav(t-1)*heav(31-t)*(2+0.5*sin(3*t))-x); @ total=200";
        Assert.True(Trace(text).Spikes.Count > 10);
        var refusal = Assert.Throws<Model.NoAnswerException>(() => Problem.Of(Systems.Of(text)).SpikingPeriod());
        Assert.Contains("no clear spikes", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x'=0.5-heav(x-1); @ total=200", "at_rest")]
    [InlineData("x'=1", "no_spikes")]
    public void A_run_says_why_there_is_no_rhythm(string text, string code) =>
        Assert.Equal(code, Problem.Of(Systems.Of(text)).Survey.Stillness?.Code);

    [Fact]
    public void An_orbit_that_slides_on_along_a_switch_is_not_at_rest() =>
        Assert.Equal(
            AttractorKind.Stalled,
            Problem.Of(Systems.Of("x'=0.5-heav(x-y); y'=0.001; init y=1; @ total=2000")).Portrait.Attractor.Kind
        );

    [Fact]
    public void A_guess_at_millivolts_is_owned_up_to()
    {
        TraceRun guessed = Trace("y'=-(y+60)+20*sin(t); init y=-60; @ total=100");
        Assert.Equal((0, true), (guessed.Spikes.Count, guessed.TakesMillivolts));
        Assert.Equal(["subthreshold"], guessed.Diagnostics.Codes());
        Assert.Equal(16, Trace("y'=-(y+6)+2*sin(t); init y=-6; @ total=100").Spikes.Count);
    }

    // An angle that is never wrapped must come round too, before the orbit counts as closed.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("0.5", true)]
    [InlineData("0.618034", false)]
    public void A_clock_among_the_variables_is_part_of_the_cycle(string rate, bool isCycle)
    {
        Attractor attractor = Problem.Of(Systems.Of($"x'=-x+sin(a)+sin(b); a'=1; b'={rate}")).Portrait.Attractor;
        Assert.Equal(isCycle ? AttractorKind.Cycle : AttractorKind.Irregular, attractor.Kind);
        Assert.Equal(isCycle ? 2 * Math.Tau : 0, attractor.Cycle?.Period ?? 0, 1e-6);
    }

    private static TraceRun Trace(string text) => new(new RunSettings(Problem.Of(Systems.Of(text))), Expect.Shared);
}
