using MathNet.Numerics;
using MathNet.Numerics.Integration;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class OdeRunTests
{
    private const string Burster =
        "x'=y-x^3+3*x^2-z+2; y'=1-5*x^2-y; z'=0.002*(4*(x+1.6)-z); init x=-1.5,y=-10,z=2; @ dt=0.02,total=2000";

    // The references solve the Fokker–Planck equation. A default step may bias ω_e by 0.45%.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("fhn", 2.51611, 0.01046, false)]
    [InlineData("morris-lecar", 0.0023926, 4.45e-5, false)]
    [InlineData("morris-lecar", 0.0023926, 4.45e-5, true)]
    [InlineData("mckean", 2.195, 0.0565, false)]
    [InlineData("coherence", 1.654, 0.319, false)]
    [InlineData("hopf", 0.69937, 0.0982, false)]
    public void A_noisy_file_gives_its_exact_rhythm(string name, double frequency, double diffusion, bool isSingle)
    {
        FreeRun run = (Systems.Example(name) with { IsSinglePrecision = isSingle }).Run(paths: 128);
        Expect.Agrees(frequency, run.Frequency, 0.002 * frequency);
        Expect.Agrees(diffusion, run.Diffusion, 0.02 * diffusion);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void A_noisy_reset_fires_at_Siegert_s_rate()
    {
        static double Integrand(double u) => Math.Exp(u * u) * SpecialFunctions.Erfc(-u);
        double period =
            Math.Sqrt(Math.PI)
            * GaussLegendreRule.Integrate(Integrand, -0.9 / Math.Sqrt(0.1), 0.1 / Math.Sqrt(0.1), 64);
        Expect.Agrees(
            Math.Tau / period,
            Systems.Of(Systems.LeakyIntegrator).Run(paths: 1024).Frequency,
            0.0045 * Math.Tau / period
        );
    }

    [Fact]
    public void A_file_s_step_is_shortened_until_it_is_right_and_a_long_one_warns()
    {
        OdeSystem system = Systems.Of("x'=y; y'=-x+y*(1-x^2); init x=1; @ dt=0.2, total=100");
        double exact = Expect.Shared.TheoriesOf(system).Cycle.Value.Frequency;
        FreeRun run = system.Run(paths: 1);
        Expect.Relative(exact, run.Frequency!.Value.Value, 0.0045);
        Expect.Agrees(exact, run.Frequency);
        Assert.Empty(run.Warnings);
        Assert.Equal("step_bias", Assert.Single(system.Run(paths: 1, step: 0.05).Diagnostics).Code);
    }

    [Fact]
    public void Fluctuations_about_rest_are_not_passed_off_as_spikes()
    {
        FreeRun run = Systems.Of("wiener w; x'=-x+w; @ total=100").Run(paths: 8);
        Assert.Contains(run.Warnings, warning => warning.Contains("no clear spikes", StringComparison.Ordinal));
    }

    [Fact]
    public void A_resting_system_needs_its_levels_to_be_forced()
    {
        OdeSystem resting = Systems.Example("hodgkin-huxley").With("iapp", 0);
        ForcedRun Force(OdeSystem system) =>
            new(new RunSettings(system) { Paths = 1 }, mu: 5, frequency: 0.3, Expect.Shared);
        Assert.Contains(
            SettingNames.Levels,
            Assert.Throws<NoAnswerException>(() => Force(resting)).Message,
            StringComparison.Ordinal
        );
        Assert.True(Force(resting with { Threshold = 0, Rearm = -50 }).IsLocked);
    }

    [Fact]
    public void A_burster_counts_each_spike_and_has_no_phase_model()
    {
        OdeSystem system = Systems.Of(Burster);
        Expect.Relative(
            5 * Expect.Shared.TheoriesOf(system).Cycle.Value.Frequency,
            system.Run(paths: 1).Frequency!.Value.Value,
            0.0045
        );
        var reduced = new RunSettings(system) { Model = ModelKind.Phase };
        Assert.Contains(
            "5 spikes",
            Assert.Throws<NoAnswerException>(() => new FreeRun(reduced, Expect.Shared)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("hodgkin-huxley", "v", 0.01)]
    [InlineData("hodgkin-huxley", "n", 1e-4)]
    [InlineData("izhikevich", "u", 0.01)]
    public void Small_kicks_measure_the_adjoint_s_Z(string name, string input, double kick)
    {
        OdeSystem system = Systems.Example(name).WithInput(input);
        Theories theories = Expect.Shared.TheoriesOf(system);
        var response = new KickResponse(
            new RunSettings(system) { Paths = 2, Step = 1e-3 },
            [kick],
            phases: 12,
            Expect.Shared
        );
        double largest = response.Points.Max(point => Math.Abs(point.Sensitivity.Value));
        Assert.All(response.Points, point =>
            Assert.Equal(
                theories.Cycle.Value.Sensitivity(point.Phase)[theories.Input],
                point.Sensitivity.Value,
                0.02 * largest
            )
        );
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(ModelKind.Full)]
    [InlineData(ModelKind.Phase)]
    [InlineData(ModelKind.Averaged)]
    public void A_weak_force_locks_at_the_predicted_phase_and_only_within_the_predicted_range(ModelKind model)
    {
        var settings = new RunSettings(Systems.Example("izhikevich"))
        {
            Model = model,
            Paths = 1,
            Duration = 30_000,
        };
        Scales scales = Expect.Shared.ScalesOf(settings);
        double mu = scales.Force / 2;
        ForcingPrediction prediction = ForcingPrediction.AtDetuning(settings, mu, scales.Detuning / 2, Expect.Shared);
        ForcedRun locked = ForcedRun.Detuned(settings, mu, scales.Detuning / 2, Expect.Shared);
        Assert.Equal(prediction.StablePhase!.Value, locked.LockedPhase.Value, 0.03);
        Assert.Equal(0, prediction.Drift!.Value, 1e-12);

        ForcingPrediction outside = ForcingPrediction.AtDetuning(settings, mu, 3 * scales.Detuning, Expect.Shared);
        Expect.Relative(
            outside.Drift!.Value,
            ForcedRun.Detuned(settings, mu, 3 * scales.Detuning, Expect.Shared).Drift.Value,
            0.05
        );
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(ModelKind.Full)]
    [InlineData(ModelKind.Jump)]
    public void The_turned_neuron_locks_where_the_neuron_does(ModelKind model)
    {
        var neuron = new RunSettings(new Neuron(1.01, 1e-3, 0.02))
        {
            Model = model,
            Paths = 64,
            Duration = 150,
        };
        OdeSystem system = Systems.Of(Systems.TurnedNeuron).With("eps", 1e-3).With("noise", 0.02);
        var turned = new RunSettings(system)
        {
            Model = model,
            Paths = 64,
            Duration = 150 * 250,
            Step = model == ModelKind.Full ? 0.025 : null,
        };
        var first = new ForcedRun(neuron, mu: 0.1, frequency: 2.5, Expect.Shared);
        var second = new ForcedRun(turned, mu: -1e-4 / 250, frequency: 2.5 / 250, Expect.Shared);

        // Its θ begins on the neuron's right branch.
        double origin = Expect.Shared.TheoriesOf(neuron).Matching.Value.Cycle.JumpPhase;
        Estimate gap = first.LockedPhase.Minus(second.LockedPhase);
        Expect.Agrees(0, gap with { Value = Angle.Signed(gap.Value - origin) });
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(ModelKind.Full)]
    [InlineData(ModelKind.Averaged)]
    public void Uncoupled_nodes_keep_their_own_frequencies_and_coupled_ones_share_one(ModelKind model)
    {
        OdeSystem file = Systems.Example("hopf").With("noise", 0);
        OdeSystem[] nodes = [.. Enumerable.Range(0, 10).Select(node => file.With("b", -0.3 + (0.001 * node)))];
        var settings = new RunSettings(file) { Model = model, Duration = 3000 };
        NetworkRun free = NetworkRun.Of(settings, Graph.AllToAll(10), nodes, mu: 0, Expect.Shared);
        Assert.All(free.Frequencies.Index(), node => Expect.Relative(0.7 + (0.001 * node.Index), node.Item, 0.001));

        NetworkRun coupled = NetworkRun.Of(settings, Graph.AllToAll(10), nodes, mu: 0.05, Expect.Shared);
        Assert.InRange(coupled.OrderMean, 0.98, 1);
        Assert.InRange(coupled.FrequencyDeviation, 0, 1e-4);
    }
}
