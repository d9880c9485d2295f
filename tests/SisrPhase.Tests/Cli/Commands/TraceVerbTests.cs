namespace SisrPhase.Tests.Cli;

public sealed class TraceVerbTests : IDisposable
{
    // It fires every 36.518 while the current is on.
    private const string Protocol = """
        w'=0.08*(v+0.7-0.8*w)
        v'=v-v^3/3-w+0.95*heav(t-100)*heav(900-t)
        aux I"app=heav(t-100)
        init v=-1.2, w=-0.62
        @ total=1200
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Its_advice_leads_to_the_phase_response()
    {
        string file = scratch.Write("cell.ode", Protocol);
        Tool trace = Tool.Type("trace --json --system", file);
        Assert.Equal(
            ("transient", "v"),
            (trace.Json.GetProperty("regime").GetString(), trace.Json.GetProperty("spike_variable").GetString())
        );
        Assert.Equal(1, trace["max_i\"app"]);

        string advice = System
            .Text.RegularExpressions.Regex.Match(
                trace.Json.GetProperty("remark").GetString()!,
                "adjoint --at-time [0-9.]+"
            )
            .Value;
        Assert.Equal(36.518, Tool.Type($"{advice} --json --system", file)["period"], 1e-3);
        Assert.Contains("--at-time", Tool.Type("adjoint --system", file).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("simulate")]
    [InlineData("coupled --pairs 2 --mu 0.01")]
    [InlineData("forced --frequency 0.17 --mu 0.01")]
    [InlineData("network --topology all-to-all --size 2 --mu 0.01")]
    public void No_verb_runs_an_experiment_past_its_total(string command) =>
        Assert.Equal(1200, Tool.Type($"{command} --json --system", scratch.Write("cell.ode", Protocol))["duration"]);

    [Theory]
    [InlineData("global 1 x-1 {x=0; out_put=1}", "ode_output", 2)]
    [InlineData("global 1 t {x=5}", "ode_global_at_start", 0)]
    public void A_global_that_does_less_than_it_says_is_run_with_a_warning(string line, string code, int spikes)
    {
        Tool trace = Tool.Type("trace --json --system", scratch.Write("ramp.ode", $"x'=1\n{line}\n@ total=2.5"));
        Assert.Equal(code, trace.Json.GetProperty("warning_codes").GetString());
        Assert.Equal(spikes, trace["spike_count"]);
        Assert.Equal(2.5 - spikes, trace["final_x"], 1e-6);
    }

    // The receptor is stiff, and its rate has no value if rounding takes the drug below 0.
    [Theory]
    [InlineData(66, 1.5, 100)]
    [InlineData(10, 1.5, 100)]
    [InlineData(66, 0.5, 77)]
    public void A_dose_may_lift_a_concentration_from_zero_under_a_fractional_power(double on, double hill, double total)
    {
        string file = scratch.Write(
            "dose.ode",
            $"""
            drug'=(5*heav(t-{on})*heav({on}+1-t)-drug)/10
            receptor'=1000*(drug^{hill}+cos(t/10)-receptor)
            @ total={total}
            """
        );
        Tool trace = Tool.Type("trace --json --system", file);
        Assert.Equal("adaptive", trace.Json.GetProperty("method").GetString());
        double peak = 5 * (1 - Math.Exp(-0.1));
        Expect.Relative(peak * Math.Exp(-(total - on - 1) / 10), trace["final_drug"], 1e-5);
    }

    [Fact]
    public void The_ripples_of_a_noisy_cell_at_rest_are_no_spikes()
    {
        string file = scratch.Write("quiet.ode", "wiener w\nv'=-(v+70)/5+w\ninit v=-70\n@ total=2000");
        Tool trace = Tool.Type("trace --json --system", file);
        Assert.Equal(("rest", 0.0), (trace.Json.GetProperty("regime").GetString(), trace["spike_count"]));
        Assert.InRange(trace["max_v"], -67, -60);
    }

    [Fact]
    public void Walls_and_a_held_time_are_recorded_and_replayed()
    {
        string file = scratch.Write("drift.ode", "x'=t\ny'=-1");
        Tool first = Tool.Type(
            "trace --json --dpi 30 --at-time 2 --wall x=:3 --wall y=-4:1 --system",
            file,
            "--out",
            scratch["one"]
        );
        Assert.Equal((3, -4), (first["final_x"], first["final_y"]));
        Assert.Equal(first.Output, Tool.Type("trace --json --config", scratch["one/manifest.json"]).Output);
        Assert.Equal(2, Tool.Type("trace --wall x=3 --system", file).Code);
    }
}
