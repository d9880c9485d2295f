using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

/// <summary>Spikes are counted as the driven system fires.</summary>
[Trait("Category", "Slow")]
public class LevelCheckTests
{
    // z' = (1 + iw − |z|²) z. Its free levels are ±0.5.
    private const string Circle =
        "par w=2,s=0; wiener m,n; g=1-x^2-y^2; x'=g*x-w*y+s*m; y'=g*y+w*x+s*n; init x=1; @ total=260";

    private static readonly OdeSystem Quiet = Systems.Of(Circle);
    private static readonly string[] Diffusive = ["x: x_pre-x", "y: y_pre-y"];

    // In phase, Ω = 2 − sin Ωτ and r² = cos Ωτ. So Ω = 1.0275, and r = 0.48.
    private static readonly Coupling Delayed = new(1) { Formulas = Diffusive, Delay = 1.3 };

    [Fact]
    public void A_cycle_that_shrinks_below_its_levels_is_counted_at_new_ones()
    {
        NetworkRun run = Network([.. Enumerable.Repeat(Quiet.With("s", 0.02), 20)], Delayed);
        Expect.Relative(1.0275, run.FrequencyMean, 0.003);
        Assert.Equal(0.999, run.OrderMean, 0.002);
        Assert.InRange(run.MovedLevels!.Value.Threshold, 0.15, 0.25);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void Levels_that_were_given_are_kept_and_checked()
    {
        OdeSystem given = Quiet.With("s", 0.02) with { Threshold = 0.5, Rearm = -0.5 };
        NetworkRun run = Network([.. Enumerable.Repeat(given, 20)], Delayed);
        Assert.Null(run.MovedLevels);
        Assert.Contains("unclear_spikes", run.Diagnostics.Codes());
    }

    // They beat at √(Δw² − 4μ²), about their mean frequency.
    [Fact]
    public void Levels_that_only_some_turns_miss_are_moved()
    {
        NetworkRun run = Network([Quiet.With("w", 4), Quiet.With("w", 7)], new(0.75) { Formulas = Diffusive });
        Assert.Equal([4.20096, 6.79904], run.Frequencies, (exact, found) => Math.Abs(found - exact) < 0.001);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void Beats_that_pass_through_zero_have_no_levels()
    {
        NetworkRun run = Network([Quiet.With("w", 4), Quiet.With("w", 5.6)], new(0.75) { Formulas = Diffusive });
        Assert.Contains("unclear_spikes", run.Diagnostics.Codes());
    }

    // The one edge damps its target to r = √0.1, and leaves the frequency alone.
    [Fact]
    public void One_node_of_many_gets_its_own_levels()
    {
        Problem node = Problem.Of(Quiet);
        var run = new NetworkRun(
            new(node),
            new Graph(300, [new(0, 7)], directed: true),
            [.. Enumerable.Repeat(node, 300)],
            new Coupling(0.9) { Formulas = ["x: 0*x_pre-x", "y: -y"] },
            Expect.Shared
        );
        Assert.All(run.Frequencies, frequency => Expect.Relative(2, frequency, 0.002));
    }

    // The coupling turns the equations into those of the same circle about (5, 0).
    [Fact]
    public void A_cycle_that_shifts_is_followed()
    {
        string[] shifting = ["x: 0*x_pre+(1-(x-5)^2-y^2)*(x-5)-g*x", "y: (1-(x-5)^2-y^2)*y-g*y-5*w"];
        NetworkRun run = Network([Quiet, Quiet], new(1) { Formulas = shifting });
        Expect.Relative(2, run.FrequencyMean, 0.002);
        Assert.Equal(5.5, run.MovedLevels!.Value.Threshold, 0.1);
    }

    // The coupling widens the circle to r = 6. The ripple of v then crosses the free levels several times in a turn.
    [Fact]
    public void A_cycle_that_grows_is_not_counted_twice()
    {
        OdeSystem rippled = Systems.Of($"{Circle}; aux v=x+(x^2+y^2)*cos(60*atan2(y,x))/40").WithSpike("v");
        NetworkRun run = Network([rippled, rippled], new(35) { Formulas = ["x: 0*x_pre+x", "y: y"] });
        Expect.Relative(2, run.FrequencyMean, 0.002);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void What_is_left_after_amplitude_death_is_not_counted(double noise)
    {
        OdeSystem node = Quiet.With("s", noise);
        NetworkRun run = Network([node.With("w", 4), node.With("w", 9)], new(1.5) { Formulas = Diffusive });
        Assert.Null(run.MovedLevels);
        Assert.Equal(["silent_nodes"], run.Diagnostics.Codes());
    }

    // The amplitude decays at a rate of 0.002, and still makes clear turns at the end.
    [Fact]
    public void An_oscillation_that_dies_slowly_is_a_transient()
    {
        NetworkRun run = Network([Quiet, Quiet], new(1.002) { Formulas = ["x: 0*x_pre-x", "y: -y"] });
        Assert.Contains("transient", run.Diagnostics.Codes());
    }

    // Random phases cancel, so the nodes first come to rest. Their motion in phase then grows at a rate of 0.01.
    [Fact]
    public void An_oscillation_that_grows_back_slowly_is_awaited()
    {
        Problem node = Problem.Of(Quiet);
        var run = new NetworkRun(
            new(node) { Duration = 120, MayExtend = true },
            Graph.AllToAll(100),
            [.. Enumerable.Repeat(node, 100)],
            new Coupling(1) { Formulas = ["x: 1.01*x_pre-2*x", "y: 1.01*y_pre-2*y"] },
            Expect.Shared
        );
        Expect.Relative(2, run.FrequencyMean, 0.002);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void Pairs_that_shrink_are_counted_and_pairs_that_die_say_so()
    {
        var settings = new RunSettings(Problem.Of(Quiet)) { Paths = 16 };
        CoupledRun Damped(double damping) =>
            new(
                settings,
                new Coupling(1) { Formulas = [$"x: 0.1*(x_pre-x)-{damping}*x", $"y: 0.1*(y_pre-y)-{damping}*y"] },
                Expect.Shared
            );

        Assert.Equal(0, Damped(0.875).AntiphaseShare.Value, 0.01);
        Assert.Contains("silent_nodes", Damped(2).Diagnostics.Codes());
    }

    // The force silences the oscillation, and what is left follows it at an amplitude below the levels.
    [Fact]
    public void A_forced_cycle_is_counted_at_its_driven_size()
    {
        OdeSystem damped = Systems.Of(
            "g=0.2*(1-x^2-y^2)-8*u^2; x'=g*x-2*y; y'=g*y+2*x+u; u'=-4*u; init x=1; @ total=300"
        );
        var settings = new RunSettings(Problem.Of(damped.WithInput("u"))) { Paths = 2 };
        var run = new ForcedRun(settings, new PeriodicForce(3, 2), Expect.Shared);
        Assert.Equal(1, run.RotationNumber.Value, 0.002);
    }

    // Near the centre, the path makes several small turns before it reaches the levels again.
    [Theory]
    [InlineData(0.05, false)]
    [InlineData(0.7, true)]
    public void A_kick_that_makes_a_turn_miss_the_levels_warns(double kick, bool warns)
    {
        OdeSystem slow = Systems.Of("g=0.1*(1-x^2-y^2); x'=g*x-2*y; y'=g*y+2*x; init x=1");
        var response = new KickResponse(new(Problem.Of(slow)) { Paths = 2 }, [kick], phases: 16, Expect.Shared);
        Assert.Equal(warns, response.Diagnostics.Codes().Contains("unclear_spikes"));
    }

    // v has two peaks in a turn, and the levels are meant to count only the higher.
    [Fact]
    public void Given_levels_may_skip_the_peaks_that_they_skip_in_the_free_system()
    {
        OdeSystem twoPeaks = Systems.Of($"{Circle}; aux v=x^2-y^2+0.4*x").WithSpike("v") with
        {
            Threshold = 1,
            Rearm = -0.5,
        };
        NetworkRun run = Network([twoPeaks, twoPeaks], new(0.1) { Formulas = Diffusive });
        Expect.Relative(2, run.FrequencyMean, 0.002);
        Assert.DoesNotContain("unclear_spikes", run.Diagnostics.Codes());
    }

    private static NetworkRun Network(OdeSystem[] systems, Coupling coupling)
    {
        Problem[] nodes = [.. systems.Select(system => Problem.Of(system))];
        return new(new RunSettings(nodes[0]), Graph.AllToAll(nodes.Length), nodes, coupling, Expect.Shared);
    }
}
