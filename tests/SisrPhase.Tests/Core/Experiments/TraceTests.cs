using SisrPhase.Equations;
using SisrPhase.Experiments;
using static SisrPhase.Tests.Core.Cases;

namespace SisrPhase.Tests.Core;

public class TraceTests
{
    private const string Excitable = "v'=v-v^3/3-w+drive\nw'=0.08*(v+0.7-0.8*w)\ninit v=-1.1994, w=-0.6243\n";

    [Theory]
    [InlineData("v'=-(v+65)/8+w\nw'=-w\ninit v=-70, w=9\n@ total=200", Regime.Rest, 0)]
    [InlineData("x'=-x+heav(t-2)*heav(6-t)", Regime.Rest, 0)]
    [InlineData(Excitable + "drive=heav(t-10)*heav(12-t)\n@ total=300", Regime.Transient, 1)]
    [InlineData("x'=y\ny'=-x\ninit y=1\n@ total=65", Regime.Periodic, 10)]
    [InlineData("v'=-(v+60)+2*sin(t)\ninit v=-60\n@ total=100", Regime.Periodic, 0)]
    [InlineData("v'=2-v\nglobal 1 v-1 {v=0}", Regime.Periodic, 28)]
    [InlineData("x'=x*x\ninit x=1", Regime.Diverges, 0)]
    [InlineData("x'=x\ninit x=1", Regime.Diverges, 0)]
    public void It_says_what_the_system_does(string text, Regime regime, int spikes)
    {
        TraceRun trace = Trace(text);
        Assert.Equal((regime, spikes), (trace.Regime, trace.Spikes.Count));
        Assert.Empty(trace.Diagnostics);
    }

    [Fact]
    public void A_burster_has_its_period_and_chaos_is_named()
    {
        TraceRun bursts = Trace(HindmarshRose);
        Assert.Equal((Regime.Bursting, 8), (bursts.Regime, bursts.SpikesPerBurst));
        Assert.Equal(231.42875, bursts.Period!.Value, 0.01);

        TraceRun chaos = Trace("z'=x*y-8*z/3\nx'=10*(y-x)\ny'=x*(28-z)-y\ninit x=1\n@ total=2000");
        Assert.Equal(Regime.Irregular, chaos.Regime);
    }

    [Fact]
    public void A_path_that_rounding_decides_gets_a_warning() =>
        Assert.Equal(
            ["sensitive"],
            Trace("x'=10*(y-x)\ny'=x*(28-z)-y\nz'=x*y-8*z/3\nq'=x\naux u=q\ninit x=1\n@ total=200", spike: "u")
                .Diagnostics.Codes()
        );

    // Each pulse has the area 1, and x adds them up.
    [Theory]
    [InlineData("1e6*heav(t-777)*heav(777+1e-6-t)", 1)]
    [InlineData("(1e4+0*x)*heav(1e-4-mod(t+37,100))", 10)]
    [InlineData("exp(-((t-500)/1e-3)^2)/(1e-3*sqrt(pi))", 1)]
    [InlineData("500*(tanh(1e5*(t-300))-tanh(1e5*(t-300.001)))", 1)]
    [InlineData("heav(sin(t)-0.999999)/(2*acos(0.999999))", 159)]
    [InlineData("1e3*heav(clock-5)*heav(5.001-clock)\nclock'=1\nglobal 1 clock-300 {clock=0}", 4)]
    [InlineData("1e3*heav(u-0.5)*heav(0.501-u)*(1-u)\nu'=1-u", 1)]
    public void No_pulse_is_stepped_over(string rate, double area) =>
        Assert.Equal(area, Trace($"x'={rate}\n@ total=1000, dt=1").Points[^1].Values[0], 1e-3 * area);

    [Fact]
    public void Time_runs_from_t0_and_an_aux_has_its_range()
    {
        TraceRun trace = Trace("x'=cos(t)\naux when=t\n@ t0=-3, total=10");
        Assert.Equal(["x", "when"], trace.Names);
        Assert.Equal((-3, 7), (trace.Points[0].Time, trace.Points[^1].Time));
        Assert.Equal((-3, 7), (trace.Minima[1], trace.Maxima[1]));
        Assert.Equal(1 + Math.Sin(3), trace.Maxima[0], 1e-4);
    }

    [Theory]
    [InlineData("n'=(1/(1+exp(-vm))-n)/5\nvm'=-vm-70*n\ninit vm=-65", "vm")]
    [InlineData("w'=0.08*(v+0.7-0.8*w)\nv'=v-v^3/3-w\nh'=-h", "v")]
    [InlineData("m'=u-m\nh'=-h\nu'=-u\ninit m=0.1, u=-70", "u")]
    [InlineData("u'=1-3*u+u*u*v\nv'=2*u-u*u*v", "u")]
    [InlineData("v'=-(v+60)+timer\ntimer'=v\nglobal 1 timer-9 {timer=0}\ninit v=-60", "v")]
    public void The_voltage_is_found(string text, string name) =>
        Assert.Equal(name, Problem.Of(OdeSystem.Parse(text)).SpikeName);

    [Fact]
    public void With_noise_it_is_one_path()
    {
        TraceRun trace = Trace("wiener p\nv'=1+0.05*p\nglobal 1 v-1 {v=0}\n@ total=100");
        Assert.Equal((Regime.Periodic, "rk4"), (trace.Regime, trace.Method));
        Assert.InRange(trace.Spikes.Count, 97, 102);
    }

    [Fact]
    public void A_path_that_slides_along_a_switch_takes_equal_steps_and_says_so()
    {
        TraceRun trace = Trace("x'=0.5-heav(x-1)\n@ total=2000, dt=0.01");
        Assert.Equal(["equal_steps"], trace.Diagnostics.Codes());
        Assert.Equal(1, trace.Points[^1].Values[0], 0.01);
    }

    private static TraceRun Trace(string text, string? spike = null)
    {
        OdeSystem system = OdeSystem.Parse(text);
        return new TraceRun(
            new RunSettings(Problem.Of(spike is null ? system : system.WithSpike(spike))),
            Expect.Shared
        );
    }
}
