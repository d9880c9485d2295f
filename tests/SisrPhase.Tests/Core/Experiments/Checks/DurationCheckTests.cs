using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static SisrPhase.Tests.Core.Cases;

namespace SisrPhase.Tests.Core;

public class DurationCheckTests
{
    private static readonly OdeSystem SlowInput = Integrator("1+n", "n'=-n/20+0.05*sqrt(2/20)*p");
    private static readonly OdeSystem Recovering = Integrator("0.5+0.5*g+0.1*p", "g'=0.03*g*(1-g)\ninit g=0.1");

    [Fact]
    public void A_drive_that_all_paths_share_is_no_diffusion() =>
        IsRight(Run(Integrator("1+0.6*sin(1.4*t)+0.1*p")), Math.Tau, Math.Pow(0.1 * Math.Tau, 2));

    [Fact]
    [Trait("Category", "Slow")]
    public void A_slow_input_is_waited_for() =>
        IsRight(Run(SlowInput), Math.Tau, Math.Tau * Math.Tau * 2 * 0.05 * 0.05 * 20);

    [Fact]
    [Trait("Category", "Slow")]
    public void A_slow_recovery_is_waited_for() => IsRight(Run(Recovering), Math.Tau, Math.Pow(0.1 * Math.Tau, 2));

    // Within the first 50 periods the amplitude has hardly acted, and D_e seems to have a plateau at half its value.
    [Fact]
    [Trait("Category", "Slow")]
    public void A_slow_amplitude_is_found_in_the_states_at_the_spikes()
    {
        OdeSystem ring = OdeSystem.Parse(Ring).With("g", 0.004).With("twist", 0.004).With("s", 0.004);
        IsRight(Run(Settings(ring, paths: 128)), 2, 2 * 0.004 * 0.004);
    }

    [Fact]
    public void A_duration_that_is_given_and_too_short_is_kept_and_its_fault_is_named()
    {
        FreeRun Short(OdeSystem system) => Run(Settings(system) with { Duration = 60, MayExtend = false });

        Assert.Equal(60, Short(SlowInput).Duration);
        Assert.Equal(["long_memory"], Short(SlowInput).Diagnostics.Codes());
        Assert.Equal(["transient"], Short(Recovering).Diagnostics.Codes());
    }

    // The amplitude relaxes in 200 turns, and the frequency is 1 + r².
    [Fact]
    [Trait("Category", "Slow")]
    public void A_cycle_that_attracts_weakly_is_waited_for_and_has_no_diffusion()
    {
        OdeSystem cycle = OdeSystem.Parse(
            "r2=x^2+y^2\nx'=8e-4*x*(1-r2)-y*(1+r2)\ny'=8e-4*y*(1-r2)+x*(1+r2)\ninit x=0.9"
        );

        FreeRun unfinished = Run(Settings(cycle) with { Duration = 8000, MayExtend = false });
        FreeRun settled = Run(cycle);

        Assert.Equal(["transient"], unfinished.Diagnostics.Codes());
        Assert.Empty(settled.Warnings);
        Assert.Equal(0, settled.Diffusion!.Value.Value);
        Near(2, settled.Frequency, 1e-6);
    }

    // One path of 60 intervals shows no sign of its input's memory, and could not have shown one.
    [Fact]
    public void A_single_short_path_does_not_pass_for_lack_of_evidence()
    {
        RunSettings single = Settings(Integrator("1+n+0.1*q", "n'=-n/20+0.02*sqrt(2/20)*p"), paths: 1) with
        {
            Duration = 60,
            MayExtend = false,
        };

        Assert.All(Enumerable.Range(1, 8), seed => Assert.NotEmpty(Run(single with { Seed = (ulong)seed }).Warnings));
    }

    [Fact]
    public void A_single_long_path_shows_that_it_forgets()
    {
        FreeRun run = Run(Settings(Integrator("1+0.1*p"), paths: 1) with { Duration = 5000, MayExtend = false });

        IsRight(run, Math.Tau, Math.Pow(0.1 * Math.Tau, 2));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void An_extended_run_is_the_run_of_its_final_duration_and_recorders_see_only_that()
    {
        RunSettings settings = Settings(Recovering, paths: 70);
        (PathLog ofSpikes, PathLog ofStates) = (new(sampledPaths: 0, samples: 1), new(sampledPaths: 2, samples: 10));
        var grown = new FreeRun(settings, Expect.Shared, [ofSpikes]);
        var given = new FreeRun(
            settings with
            {
                Duration = grown.Duration,
                MayExtend = false,
            },
            Expect.Shared,
            [ofStates]
        );

        Assert.True(grown.Duration > settings.Duration);
        Assert.Equal((grown.Frequency, grown.Diffusion), (given.Frequency, given.Diffusion));
        Assert.Equal(grown.Spikes, ofSpikes.Spikes.Count);
        Assert.Equal(ofSpikes.Spikes, ofStates.Spikes);
    }

    // The standard deviation of n z-scores is 1 ± 1/√(2n).
    [Fact]
    [Trait("Category", "Slow")]
    public void With_a_slow_memory_the_scatter_over_seeds_matches_the_stated_errors()
    {
        const int seeds = 48;
        RunSettings settings = Settings(Integrator("1+n", "n'=-n/8+0.05*sqrt(2/8)*p"), paths: 64);
        FreeRun[] runs = [.. Enumerable.Range(1, seeds).Select(seed => Run(settings with { Seed = (ulong)seed }))];
        double Scatter(Func<FreeRun, Estimate?> found, double exact) =>
            runs.Select(run => (found(run)!.Value.Value - exact) / found(run)!.Value.StandardError!.Value)
                .RootMeanSquare();

        double reach = 4 / Math.Sqrt(2 * seeds);
        Assert.InRange(Scatter(run => run.Frequency, Math.Tau), 1 - reach, 1 + reach);
        Assert.InRange(Scatter(run => run.Diffusion, Math.Tau * Math.Tau * 2 * 0.05 * 0.05 * 8), 1 - reach, 1 + reach);
    }

    [Fact]
    public void A_locked_oscillator_gets_a_bound_on_its_diffusion()
    {
        FreeRun run = Run("wiener p\nth'=1+2*sin(t-th)+0.1*p\n@ fold=th, tor_per=6.283185307179586, total=300");
        Assert.Empty(run.Warnings);
        Near(1, run.Frequency, 1e-4);
        Near(0, run.Diffusion, 0);
        Assert.InRange(run.Diffusion!.Value.Value, 0, 1e-3 * 0.1 * 0.1);
    }

    // Adaptation leaves 1/(1 + bτ) of a kick, after many more periods than four.
    [Fact]
    public void A_kick_is_read_once_a_slow_variable_has_settled()
    {
        OdeSystem adapting = OdeSystem.Parse("v'=4-a\na'=-a/8\nglobal 1 v-1 {v=0; a=a+0.25}\n@ total=100");
        var response = new KickResponse(Settings(adapting) with { Paths = 2 }, [0.05], phases: 4, Expect.Shared);
        Assert.Empty(response.Warnings);
        Assert.All(response.Points, point => Near(Math.Tau / 3, point.Sensitivity, 0.005));
    }

    [Fact]
    public void A_network_whose_order_still_climbs_is_extended_or_warns()
    {
        RunSettings settings = Settings(OdeSystem.Parse(Ring).With("s", 0)) with { Duration = 200 };
        var spikes = new List<Spike>();
        NetworkRun Network(RunSettings own) =>
            new(
                own,
                Graph.AllToAll(12),
                [.. Enumerable.Repeat(own.Problem, 12)],
                new Coupling(0.01),
                Expect.Shared,
                spikes.Add
            );

        Assert.Contains("transient", Network(settings with { MayExtend = false }).Diagnostics.Codes());
        spikes.Clear();
        NetworkRun settled = Network(settings);
        Assert.Empty(settled.Warnings);
        Assert.InRange(settled.OrderMean, 0.995, 1 + 1e-12);
        Assert.Equal(settled.SpikeCounts.Sum(), spikes.Count);
    }

    // Given time, the first would synchronise. The others stay incoherent: one repels, and one forms two clusters.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("x: x_pre-x", 0.001, 1e-4, true)]
    [InlineData("x: x-x_pre", 0.2, 1e-4, false)]
    [InlineData("x: x*(y_pre^2-x_pre^2)", 0.4, 0, false)]
    public void A_network_with_a_flat_low_order_warns_only_if_it_has_not_left_its_start(
        string formula,
        double mu,
        double noise,
        bool warns
    )
    {
        Problem node = Problem.Of(Systems.Example("hopf").With("noise", noise));
        var run = new NetworkRun(
            new RunSettings(node)
            {
                Duration = 500,
                Step = 0.1,
                MayExtend = false,
            },
            Graph.AllToAll(400),
            [.. Enumerable.Repeat(node, 400)],
            new Coupling(mu) { Formulas = [formula] },
            Expect.Shared
        );
        Assert.InRange(run.OrderMean, 0, 0.2);
        Assert.Equal(warns, run.Diagnostics.Codes().Intersect(["transient", "short_run"]).Any());
    }

    private static void IsRight(FreeRun run, double frequency, double diffusion)
    {
        Assert.Empty(run.Warnings);
        Near(frequency, run.Frequency, 0.001);
        Near(diffusion, run.Diffusion, 0.02);

        // An error so large would let any value pass.
        Assert.InRange(run.Diffusion!.Value.StandardError!.Value, 0, 0.12 * diffusion);
    }
}
