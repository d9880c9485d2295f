using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;
using SisrPhase.Simulation;
using SisrPhase.Tests.Draws;
using Problem = SisrPhase.Experiments.Problem;

namespace SisrPhase.Tests.Core;

/// <summary>The order parameter's phase, and whether a run has outlasted its changes.</summary>
public class NetworkOrderTests
{
    private static readonly OdeSystem Rotor = Systems.Of("par w=1,a=0,s=0.1; wiener n; x'=w-a*sin(x)+s*n; @ fold=x");

    [Fact]
    public void A_phase_grows_evenly_between_spikes_and_a_silent_node_has_none()
    {
        var order = new SpikeOrder([-1, -3, -1], spacing: 1, readings: 3);
        Array.ForEach([new Spike(1, 1), new Spike(0, 3), new Spike(1, 3)], order.Add);
        Assert.True(order.IsWaiting);
        Array.ForEach([new Spike(1, 4), new Spike(0, 9)], order.Add);
        Assert.False(order.IsWaiting);

        // The phases differ by 1/2, 1/2, 1/4 and 0 of a turn.
        Assert.Equal([0, 0, Math.Sqrt(0.5), 1], order.Order(), (one, other) => Math.Abs(one - other) < 1e-12);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("wiener n; v'=1+0.45*n; global 1 v-1 {v=0}")]
    [InlineData("wiener n; x'=1-1.1*sin(x)+0.4*n; @ fold=x")]
    [InlineData("wiener n; x'=1+0.8*(1+0.9*cos(x))*n; @ fold=x")]
    [InlineData("x'=y-x^3+3*x^2-z+2.2; y'=1-5*x^2-y; z'=0.006*(4*(x+1.6)-z); init z=2")]
    public void Independent_nodes_have_no_order(string equations)
    {
        NetworkRun run = Run(Systems.Of(equations), size: 1000, new Coupling(0));
        Assert.InRange(run.OrderMean, 0, 2.5 * NetworkProblem.Chance(1000));
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void Nor_have_the_paper_s_neurons_under_strong_noise()
    {
        var neuron = new Neuron(1.5, 1e-4, 0.3);
        var settings = new RunSettings(neuron) { Model = ModelKind.Jump, Duration = 40 };
        var run = new NetworkRun(
            settings,
            Graph.AllToAll(4000),
            [.. Enumerable.Repeat(neuron, 4000)],
            0,
            Expect.Shared
        );
        Assert.InRange(run.OrderMean, 0, 2.5 * NetworkProblem.Chance(4000));
    }

    // The onset is at μ = s². R grows at (μ − s²)/2, and the first run lasts a quarter of that time.
    [Fact]
    [Trait("Category", "Slow")]
    public void Just_above_onset_a_flat_order_is_undecided_and_the_run_goes_on()
    {
        OdeSystem rotor = Rotor.With("s", 0.3);
        NetworkRun cut = Run(rotor, size: 200, Sine(0.108), own => own with { Duration = 30, MayExtend = false });
        Assert.Contains("short_run", cut.Diagnostics.Codes());
        Assert.Null(cut.OrderError);

        NetworkRun run = Run(rotor, size: 200, Sine(0.108), own => own with { Duration = 30 });
        Assert.Empty(run.Warnings);
        Expect.Agrees(Kuramoto.OrderInEquilibrium(200, 1.2), new Estimate(run.OrderMean, run.OrderError));
        Assert.InRange(run.OrderError!.Value, 0, 0.03);
    }

    // With many rotors, R solves R = I₁(2κR)/I₀(2κR).
    [Fact]
    public void The_reference_has_the_limits_of_chance_and_of_the_mean_field()
    {
        Assert.Equal(NetworkProblem.Chance(100), Kuramoto.OrderInEquilibrium(100, 0), 2e-4);
        Assert.Equal(0.83146, Kuramoto.OrderInEquilibrium(10_000, 2), 2e-4);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(0.5)]
    [InlineData(2)]
    public void The_errors_cover_the_scatter_over_seeds(double overOnset)
    {
        NetworkRun Seeded(int seed) =>
            Run(Rotor.With("s", 0.5), size: 16, Sine(0.25 * overOnset), own =>
                own with
                {
                    Seed = (ulong)seed,
                    Duration = 2000,
                    MayExtend = false,
                    Model = ModelKind.Averaged,
                    CalibrationSeed = 1,
                }
            );

        NetworkRun[] runs = [.. Enumerable.Range(1, 40).Select(Seeded)];
        void Covers(Func<NetworkRun, double> value, Func<NetworkRun, double?> error) =>
            Assert.InRange(runs.Select(value).StandardDeviation() / runs.Select(error).RootMeanSquare(), 0.6, 1.35);

        Assert.InRange(runs.Count(run => run.Warnings.Count > 0 && run.OrderError is null), 0, 2);
        Covers(run => run.OrderMean, run => run.OrderError);
        Covers(run => run.FrequencyMean, run => run.FrequencyError);
    }

    [Fact]
    public void A_pair_that_has_hardly_moved_has_not_settled()
    {
        NetworkRun run = Run(Rotor.With("s", 0), size: 2, Sine(1e-6), own => own with { MayExtend = false });
        Assert.Contains("short_run", run.Diagnostics.Codes());
    }

    // x − q turns evenly, so the spikes jitter and the phases do not diffuse. In the end, the coupling wins.
    [Fact]
    public void Jitter_about_an_unstable_incoherence_is_no_sign_of_a_lasting_state()
    {
        OdeSystem jittering = Systems.Of("wiener n; x'=1-q+0.1*n; q'=-q+0.1*n; @ fold=x").WithSpike("x");
        NetworkRun run = Run(jittering, size: 100, Sine(1e-6), own => own with { MayExtend = false });
        Assert.Contains("short_run", run.Diagnostics.Codes());
    }

    // The coupling raises the frequency from 1 to 2, in a time as long as the run.
    [Fact]
    public void A_frequency_that_still_rises_is_a_transient()
    {
        OdeSystem warming = Systems.Of("x'=1+u; u'=-u/300; @ fold=x, total=200");
        Problem node = Problem.Of(warming);
        var run = new NetworkRun(
            new(node) { Duration = 300 },
            new Graph(1, [new(0, 0)], directed: true),
            [node],
            new Coupling(1) { Formulas = ["u: 0*u_pre+1/300"] },
            Expect.Shared
        );
        Assert.Contains(run.Diagnostics, one => one.Code == "transient" && one.Message.Contains("mean frequency"));
    }

    // In phase, Ω = 1 − μ sin Ωτ.
    [Fact]
    public void A_run_outlasts_its_delay_or_warns()
    {
        OdeSystem rotor = Rotor.With("s", 0);
        Coupling Delayed(double delay) => new(0.001) { Formulas = ["x: sin(x_pre-x)"], Delay = delay };
        NetworkRun Alone(double delay, bool mayExtend) =>
            new(
                new(Problem.Of(rotor)) { Duration = 200, MayExtend = mayExtend },
                new Graph(1, [new(0, 0)], directed: true),
                [Problem.Of(rotor)],
                Delayed(delay),
                Expect.Shared
            );

        Assert.Contains("short_run", Alone(300, mayExtend: false).Diagnostics.Codes());
        NetworkRun longer = Alone(300, mayExtend: true);
        Assert.Empty(longer.Warnings);
        Assert.Equal(1 - (0.001 * Math.Sin(300 * longer.FrequencyMean)), longer.FrequencyMean, 2e-5);

        NetworkRun hopeless = Alone(1e12, mayExtend: true);
        Assert.Equal(200, hopeless.Duration);
        Assert.Contains("short_run", hopeless.Diagnostics.Codes());
    }

    // After a pause of 0.5, v reaches 1 in ln 6.
    [Fact]
    public void A_node_that_keeps_the_time_of_its_last_spike_fires_from_the_start()
    {
        OdeSystem cell = Systems.Of(
            "v'=heav(t-tl-0.5)*(1.2-v); tl'=0; global 1 v-1 {v=0;tl=t}; init tl=-10; @ total=200"
        );
        NetworkRun run = Run(cell, size: 1, new Coupling(0));
        Expect.Relative(Math.Tau / (0.5 + Math.Log(6)), run.FrequencyMean, 0.005);
        Assert.InRange(run.SpikeCounts[0], 86, 88);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void An_angle_in_large_units_that_starts_at_zero_turns_with_its_sign()
    {
        OdeSystem angle = Systems.Of("x'=-1e7; global 1 x-1e7 {x=x-2e7}; global -1 x+1e7 {x=x+2e7}");
        Expect.Relative(-Math.PI, Run(angle, size: 2, new Coupling(0)).FrequencyMean, 1e-6);
    }

    [Fact]
    public void A_network_that_has_died_does_not_run_on()
    {
        OdeSystem circle = Systems.Of("g=1-x^2-y^2; x'=g*x-2*y; y'=g*y+2*x; init x=1; @ total=200");
        NetworkRun run = Run(circle, size: 5, new Coupling(1.2) { Formulas = ["x: 0*x_pre-x", "y: -y"] });
        Assert.Equal(["silent_nodes"], run.Diagnostics.Codes());
        Assert.Equal(200, run.Duration);
    }

    private static Coupling Sine(double mu) => new(mu) { Formulas = ["x: sin(x_pre-x)"] };

    private static NetworkRun Run(
        OdeSystem system,
        int size,
        Coupling coupling,
        Func<RunSettings, RunSettings>? change = null
    )
    {
        Problem node = Problem.Of(system);
        var settings = new RunSettings(node) { Duration = node.Duration!.Value, MayExtend = true };
        return new(
            change?.Invoke(settings) ?? settings,
            Graph.AllToAll(size),
            [.. Enumerable.Repeat(node, size)],
            coupling,
            Expect.Shared
        );
    }
}
