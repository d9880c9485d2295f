using SisrPhase.Equations;
using SisrPhase.Experiments;
using static SisrPhase.Tests.Core.Cases;

namespace SisrPhase.Tests.Core;

public class CountingTests
{
    private const string Rotator = "wiener p\nth'=w-sin(th)+s*p\naux height=sin(th)\npar w=1.5, s=0.3\n@ total=500";

    // The periods are those of a tight solution by another program.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(3, 0.003, 8, 231.42875)]
    [InlineData(2.8, 0.006, 4, 132.2471)]
    public void A_burster_gives_its_spikes_and_its_period(double drive, double slow, int spikes, double period)
    {
        FreeRun run = Run(OdeSystem.Parse(HindmarshRose).With("drive", drive).With("slow", slow));
        Assert.Equal(("adaptive", 0), (run.Method, run.Warnings.Count));
        Assert.Equal(spikes, run.Bursts!.Spikes.Value);
        Near(period, run.Bursts.Period, 1e-6);
        Near(Math.Tau * spikes / period, run.Frequency, 1e-6);
        Assert.Equal(0, run.Diffusion!.Value.Value);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Bursts_are_found_under_noise_and_none_in_irregular_firing()
    {
        FreeRun run = Run(
            Settings(
                OdeSystem.Parse(HindmarshRose).With("drive", 2.8).With("slow", 0.006).WithNoise("x", 1e-4),
                paths: 64
            )
        );
        Near(4, run.Bursts!.Spikes, 0);
        Near(4 * 33.08, run.Bursts.Period, 0.001);
        Assert.Null(Run(Integrator("1+0.8*p")).Bursts);
    }

    // Dorodnitsyn's expansion.
    [Fact]
    public void A_stiff_cycle_has_its_period()
    {
        FreeRun run = Run("x'=y\ny'=1000*(1-x^2)*y-x\ninit x=2");
        double period =
            ((3 - (2 * Math.Log(2))) * 1000)
            + (3 * 2.33810741 / 10)
            - (2.0 / 3 * Math.Log(1000) / 1000)
            - (1.3232 / 1000);
        Near(Math.Tau / period, run.Frequency, 1e-6);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(0.2, 0.12452)]
    [InlineData(0, 0)]
    [InlineData(-0.2, -0.12452)]
    public void Turns_have_a_sign(double drift, double frequency) =>
        Near(
            frequency,
            Run(OdeSystem.Parse($"{Rotator}, fold=th, tor_per=6.283185307").With("w", drift).With("s", 1.4)).Frequency,
            0.001
        );

    // The rate is that of a fine simulation by another program, 4.82 ± 0.01. Counting both resets gives 6.0.
    [Fact]
    public void The_reset_of_a_floor_is_no_spike()
    {
        FreeRun run = Run("wiener p\nv'=1.2-v+0.5*p\nglobal 1 v-1 {v=0}\nglobal -1 v+0.2 {v=-0.1}\n@ total=200");
        Assert.Empty(run.Warnings);
        Near(4.82, run.Frequency, 0.004);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("v=v-1")]
    [InlineData("v=0")]
    public void A_perfect_integrator_has_its_rate_at_a_long_step(string reset)
    {
        OdeSystem system = OdeSystem.Parse($"wiener p\nv'=2+0.5*p\nglobal 1 v-1 {{{reset}}}\n@ total=200");
        Near(2 * Math.Tau, Run(Settings(system) with { Step = 0.04 }).Frequency, 0);
    }

    // The Brusselator just past its Hopf point, started far from its small cycle.
    [Fact]
    public void Levels_come_from_the_settled_motion()
    {
        FreeRun run = Run("u'=1-3.02*u+u*u*w\nw'=2.02*u-u*u*w\ninit u=1, w=1\n@ total=3000");
        Assert.Empty(run.Warnings);
        Near(Math.Tau / 6.29032, run.Frequency, 1e-6);
    }

    // Levels at half the radius miss some turns, which adds far more to D_e than the phase does. The exact one is
    // s²⟨1/r²⟩, within 10% of s².
    [Fact]
    public void Levels_move_inward_where_noise_shrinks_some_turns()
    {
        FreeRun run = Run(OdeSystem.Parse(Ring).With("g", 0.1).With("s", 0.06));
        Assert.Empty(run.Warnings);
        Near(2, run.Frequency, 0.001);
        Near(0.06 * 0.06, run.Diffusion, 0.1);
        Assert.InRange(run.Diffusion!.Value.StandardError!.Value, 0, 0.2 * 0.06 * 0.06);
    }

    [Fact]
    public void Rest_is_called_rest()
    {
        OdeSystem system = OdeSystem.Parse("v'=-(v+65)/8+w\nw'=-w\ninit v=-70, w=3\n@ total=20");
        FreeRun run = Run(system);
        Assert.Equal(
            ("at_rest", "The system comes to rest, at v = -65."),
            (run.Diagnostics.Single().Code, run.Diagnostics[0].Message)
        );
        Assert.Equal(0, run.Spikes);
        Assert.Null(Problem.Of(system).Levels);
    }

    // Without noise the rate is √(w² − 1), and weak noise adds 0.1%.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(0.3, 1.119)]
    [InlineData(0, 1.118034)]
    public void An_unwrapped_angle_is_named_and_an_aux_counts_its_turns(double noise, double frequency)
    {
        OdeSystem system = OdeSystem.Parse(Rotator).With("s", noise);
        Assert.Equal(["unwrapped_angle"], Run(system).Diagnostics.Codes());
        Near(frequency, Run(system.WithSpike("height")).Frequency, noise > 0 ? 0.001 : 1e-6);
    }

    [Fact]
    public void A_reset_that_holds_nothing_back_is_named() =>
        Assert.Contains(
            "reset_in_place",
            Run("wiener p\nv'=1.2-v+0.5*p\nglobal 1 v-1 {v=0}\nglobal -1 v+0.2 {v=-0.2}").Diagnostics.Codes()
        );

    [Fact]
    public void A_stimulus_that_ends_is_not_run_past()
    {
        FreeRun run = Run("v'=-v+2*heav(40-t)\nglobal 1 v-1 {v=0}\n@ total=40");
        Assert.Equal(40, run.Duration);
        Near(Math.Tau / Math.Log(2), run.Frequency, 1e-6);
    }
}
