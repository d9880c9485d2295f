using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class EventSolverTests
{
    private const string Ball = "x'=v; v'=-2; init x=1; global -1 x ";

    // The ball first lands at t = 1, and rests at (1 + e)/(1 − e). The two tanks together lose 0.2 a unit of time.
    [Theory]
    [InlineData(Ball + "{v=-0.5*v}", 3)]
    [InlineData(Ball + "{v=-0.01*v}", 1.01 / 0.99)]
    [InlineData("x'=v; v'=-2; init x=1001; global -1 x-1000 {v=-0.8*v}", 9)]
    [InlineData("v'=1; h'=0; init h=1; global 1 v-h {v=0;h=h/2}", 2)]
    [InlineData("a'=q-0.6; b'=0.4-q; q'=0; init a=1,b=1; global -1 a {q=1}; global -1 b {q=0}", 10)]
    public void A_path_ends_where_its_resets_pile_up(string text, double end)
    {
        TraceRun trace = Trace(text, duration: 20);
        Assert.Equal(["resets_pile_up"], trace.Diagnostics.Codes());
        Expect.Relative(end, trace.Points[^1].Time, 1e-3);
        Assert.Equal(
            WarningCode.ResetsPileUp,
            Assert.Throws<NoAnswerException>(() => Cases.Run(Systems.Of(text))).Refusal.Kind
        );
    }

    [Fact]
    public void Equal_steps_warn_of_resets_that_pile_up() =>
        Assert.Contains(
            "resets_pile_up",
            Cases.Run(Settings(Ball + "{v=-0.5*v}") with { Step = 0.01, Duration = 20, Paths = 1 }).Diagnostics.Codes()
        );

    // The second ball's speed tends to 2, as the first one's stays. The third passes its level, and only counts that.
    [Theory]
    [InlineData(Ball + "{v=-v}")]
    [InlineData(Ball + "{v=1-0.5*v}")]
    [InlineData("x'=v; v'=-x*pi^2; n'=0; init x=1; global -1 x {n=1-n}")]
    public void Resets_that_keep_apart_go_on(string text) =>
        Assert.DoesNotContain("resets_pile_up", Trace(text, duration: 50).Diagnostics.Codes());

    [Theory]
    [InlineData("v'=1-v; global 1 v-1 {v=0}", 1e3)]
    [InlineData("v'=1-v; global 1 v-1 {v=0}", 1e5)]
    [InlineData("v'=(-55-v)/20-w; w'=-w/50; init v=-65,w=0.1; global 1 v+55 {v=-65}", 1e5)]
    public void A_level_that_is_only_approached_is_never_reached(string text, double duration)
    {
        TraceRun trace = Trace(text, duration);
        Assert.Equal((Regime.Rest, 0, 0), (trace.Regime, trace.Spikes.Count, trace.Diagnostics.Count));
        Assert.Equal(["at_rest"], Cases.Run(Systems.Of(text)).Diagnostics.Codes());
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("v'=1.000001-v; global 1 v-1 {v=0}", 13.81551)]
    [InlineData("v'=1; f'=cos(3e3*t); global 1 flr(1e5*v)-1e5 {v=0}", 1)]
    public void A_level_that_is_crept_across_is_reached(string text, double period) =>
        Expect.Relative(period, Trace(text, duration: 1.5 * period).Spikes[0], 1e-3);

    private static TraceRun Trace(string text, double duration) =>
        new(Settings(text) with { Duration = duration }, Expect.Shared);

    private static RunSettings Settings(string text) => new(Problem.Of(Systems.Of(text)));
}
