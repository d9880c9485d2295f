using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;
using SisrPhase.Tests.Draws;
using static SisrPhase.Tests.Core.Cases;

namespace SisrPhase.Tests.Core;

public class StepCheckOfSystemTests
{
    private static readonly OdeSystem Quiet = OdeSystem.Parse(Ring).With("s", 0.002);

    // Euler's step turns a ring of frequency 2 by asin(2h), as the pull to the ring takes up the rest. It also
    // widens the ring by 2h, which lowers D_e by twice that.
    [Theory]
    [InlineData(0.008, false)]
    [InlineData(0.05, true)]
    [InlineData(0.12, true)]
    public void A_given_step_is_kept_and_its_bias_is_measured(double step, bool warns)
    {
        FreeRun run = Run(Settings(Quiet) with { Stepper = Stepper.Euler, Step = step });
        double bias = (Math.Asin(2 * step) / step) - 2;
        Assert.Equal(step, run.Step);
        Assert.InRange(run.StepError!.Value.Value, bias, 5 * bias);
        Assert.Equal(warns, run.Diagnostics.Codes().Contains("step_bias"));
    }

    [Fact]
    public void A_step_that_is_left_to_the_run_is_shortened_until_its_bias_is_small()
    {
        OdeSystem sheared = Quiet.With("twist", 1);
        FreeRun run = Run(Settings(sheared, paths: 64) with { Stepper = Stepper.Euler });
        Assert.Empty(run.Warnings);
        Assert.True(run.Step < Expect.Shared.SurveyOf(sheared).Step / 10);
        Near(2, run.Frequency, 0.001);
    }

    // v' = v + v ξ/2 from 1 to 3: the noise is three times as strong at the threshold as at the landing.
    [Theory]
    [InlineData("auto")]
    [InlineData("euler")]
    public void A_reset_is_as_accurate_where_the_noise_depends_on_the_state(string method)
    {
        OdeSystem growing = OdeSystem.Parse("wiener w\nv'=v+0.5*v*w\nglobal 1 v-3 {v=1}\ninit v=1\n@ total=100");

        FreeRun run = Run(
            Settings(growing) with
            {
                Stepper = Stepper.All.Single(one => one.Name == method),
                Step = 0.005,
            }
        );

        IsRight(run, StateNoise.OfGrowth(1, 0.5, 3));
    }

    [Fact]
    public void A_pause_that_is_kept_by_the_time_of_the_last_spike_is_no_transient()
    {
        const string cell = "wiener w\nv'=heav(t-tl-0.5)*(1.2-v+0.3*w)\ntl'=0\nglobal 1 v-1 {v=0;tl=t}\ninit tl=-10";

        FreeRun run = Run(cell + "\n@ dt=0.01, total=200");

        IsRight(run, StateNoise.WithPause(FirstPassage.Renewal(v => 1.2 - v, 0.3, 0, 1), 0.5));
    }

    // Sampling leaves ω_e an error of 2%, behind which independent runs at other steps would see no bias.
    [Fact]
    public void Shared_noise_shows_a_bias_that_is_smaller_than_the_sampling_error()
    {
        OdeSystem leaky = OdeSystem.Parse("wiener w\nv'=0.9-v+0.3*w\nglobal 1 v-1 {v=0}\n@ total=100");
        RunSettings settings = Settings(leaky, paths: 64) with { Stepper = Stepper.Euler, Step = 0.001 };

        FreeRun run = Run(settings);

        Assert.Empty(run.Warnings);
        Assert.InRange(
            run.StepError!.Value.StandardError!.Value,
            1e-9,
            0.5 * run.Frequency!.Value.StandardError!.Value
        );
        Assert.True(run.StepError.Value.Value > 2 * run.StepError.Value.StandardError);
    }

    // Noise that is only held as a force would leave this rate 5% low. The exact one is Stratonovich's integral.
    [Fact]
    [Trait("Category", "Slow")]
    public void Additive_noise_is_taken_to_second_order()
    {
        OdeSystem rotator = OdeSystem.Parse(
            "wiener p\nth'=0.2-sin(th)+1.4*p\n@ fold=th, tor_per=6.283185307, total=2000"
        );
        Near(0.12452, Run(Settings(rotator, paths: 4096) with { Step = 0.25 }).Frequency, 0.005);
    }

    // The whole shift of a diffusing path would make this 0.6% too fast. Siegert's integral gives the rate.
    [Fact]
    public void A_reset_that_the_drift_reaches_is_hardly_met_early()
    {
        FreeRun run = Run("wiener p\nv'=1.5-v+0.05*p\nglobal 1 v-1 {v=0}\n@ total=200");
        double interval = Math.Log(3) - (0.05 * 0.05 / 4 * ((1 / 0.25) - (1 / 2.25)));
        Near(Math.Tau / interval, run.Frequency, 0.001);
    }

    // Itô's noise s·r in each direction gives the angle a variance of s² t, and no drift.
    [Fact]
    public void Noise_that_depends_on_the_state_keeps_the_high_order_stepper()
    {
        FreeRun run = Run(OdeSystem.Parse(Ring.Replace("+s*", "+s*r*", StringComparison.Ordinal)).With("s", 0.2));
        Assert.Empty(run.Warnings);
        Assert.Equal("rk4", run.Method);
        Near(2, run.Frequency, 0.001);
        Near(0.04, run.Diffusion, 0.02);
    }

    [Fact]
    public void A_fast_gate_is_taken_implicitly()
    {
        FreeRun run = Run(Integrator("1+m+0.1*p", "m'=1e5*(0.5*sin(2*pi*u)^2-m)\nu'=0.37"));
        Assert.Equal(("imex", 0), (run.Method, run.Warnings.Count));
        Assert.True(run.Step > 1e-3);
        Near(1.25 * Math.Tau, run.Frequency, 0.001);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_tongue_that_is_narrower_than_the_usual_bias_is_resolved()
    {
        RunSettings settings = Settings(Quiet.With("twist", 2).With("s", 0)) with { Duration = 4e5 / 4 };
        var run = new ForcedRun(settings, new PeriodicForce(mu: 2e-4, frequency: 2), Expect.Shared);
        var prediction = ForcingPrediction.Of(settings, new PeriodicForce(mu: 2e-4, frequency: 2), Expect.Shared);
        Assert.Empty(run.Warnings);
        Assert.Equal(prediction.StablePhase!.Value, run.LockedPhase.Value, 0.03);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0)]
    public void The_step_check_takes_a_system_without_jump_positions(double noise)
    {
        var check = new StepCheck(Settings(Quiet.With("s", noise)), Expect.Shared);
        Near(2, check.Frequency, 1e-8);
        Assert.Null(check.ExtrapolateOrNull(run => run.Left.Mean));
    }

    [Fact]
    public void The_step_check_warns_where_its_runs_are_off_a_line()
    {
        var check = new StepCheck(Settings(Quiet) with { Stepper = Stepper.Euler, Step = 0.15 }, Expect.Shared);
        Assert.Contains("step_not_converging", check.Diagnostics.Codes());
    }

    [Fact]
    public void A_target_error_is_reached_and_its_cost_is_shown()
    {
        var labels = new System.Collections.Concurrent.ConcurrentBag<string>();
        var run = new FreeRun(
            Settings(Quiet.With("s", 0.1), paths: 64) with
            {
                TargetError = 3e-4,
            },
            new Runner(progress: (label, _) => labels.Add(label))
        );
        Assert.Empty(run.Warnings);
        Assert.InRange(
            double.Hypot(run.Frequency!.Value.StandardError!.Value, run.StepError!.Value.Value),
            0.6e-4 * 2,
            3e-4 * 2
        );
        Near(2, run.Frequency, 1e-4);
        Assert.Contains(labels, label =>
            label.Contains($"{run.Paths} paths", StringComparison.Ordinal) && run.Paths > 64
        );
    }

    [Fact]
    public void A_target_that_a_given_step_or_the_budget_rules_out_is_a_warning()
    {
        RunSettings coarse = Settings(Quiet) with { Stepper = Stepper.Euler, Step = 0.05, TargetError = 1e-4 };
        Assert.Contains("target_missed", Run(coarse).Diagnostics.Codes());
        Assert.Contains(
            "target_missed",
            Run(Settings(Quiet.With("s", 0.2)) with { TargetError = 1e-7 }).Diagnostics.Codes()
        );
    }

    [Fact]
    public void A_missed_target_blames_no_step_that_is_sound()
    {
        Model.Warning missed = Assert.Single(
            Run(Settings(Quiet.With("s", 0.2)) with { TargetError = 1e-7 }).Diagnostics
        );

        Assert.EndsWith("steps. Ask for a larger error.", missed.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_neuron_reaches_a_target_by_its_own_bound()
    {
        var settings = new RunSettings(new Neuron(0.9, 0.01, 0.03)) { Paths = 64, Duration = 50 };
        FreeRun run = Run(settings with { TargetError = 5e-4 });
        Assert.Empty(run.Warnings);
        Assert.True(run.Step < Run(settings).Step);
        Assert.InRange(
            double.Hypot(run.Frequency!.Value.StandardError!.Value, run.StepError!.Value.Value)
                / run.Frequency.Value.Value,
            1e-4,
            5e-4
        );
    }

    private static void IsRight(FreeRun run, Answer exact)
    {
        Assert.Empty(run.Warnings);
        Near(exact.Omega, run.Frequency, 0.002);
        Near(exact.Diffusion, run.Diffusion, 0.02);
    }
}
