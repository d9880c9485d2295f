namespace SisrPhase.Tests.Cli;

public sealed class WarningTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("dmc", "")]
    [InlineData("describe --system hopf", "")]
    [InlineData("dmc --eps 0.01 --noise 0.002 --a 0.9", "jumps_past_fold")]
    [InlineData("adjoint --system hopf", "noise_left_out")]
    [InlineData("adjoint --eps 0.01 --noise 0.002 --a 0.9 --cycle hybrid", "jumps_past_fold")]
    public void Each_warning_has_its_code(string words, string codes)
    {
        Tool tool = Tool.Type($"{words} --json");
        Assert.Equal(codes, Codes(tool));
        Assert.Equal(codes.Length > 0, tool.Error.Contains("warning: ", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("adjoint", "hybrid")]
    [InlineData("adjoint --a 0.9 --cycle limit", "limit")]
    [InlineData("simulate --system izhikevich --model phase", "limit")]
    [InlineData(
        "network --eps 1e-3 --noise 0.02 --model averaged --size 2 --duration 5 --quick --cycle hybrid",
        "hybrid"
    )]
    public void The_cycle_is_printed(string words, string cycle) =>
        Assert.Equal(cycle, Tool.Type($"{words} --json").Json.GetProperty("cycle").GetString());

    [DrawingFact]
    public void A_figure_gives_its_runs_warnings_also_when_it_is_reused()
    {
        Tool Figure() =>
            Tool.Type(
                "figure 3 --eps 1e-3 --noise 0.02 --dt 4e-4 --quick --scale 0.1 --dpi 30 --json --out",
                scratch["f"]
            );

        (Tool first, Tool again) = (Figure(), Figure());
        Assert.Contains("step_", Codes(first), StringComparison.Ordinal);
        Assert.Contains("--dt", again.Error, StringComparison.Ordinal);
        Assert.Equal((1, Codes(first)), (again["reused"], Codes(again)));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_forced_run_passes_on_what_its_prediction_warns_of() =>
        Assert.Contains(
            "strong_noise",
            Codes(Tool.Type("forced --system hopf --quick --paths 4 --json")),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_sweep_gives_the_codes_of_its_points_also_after_a_merge()
    {
        Tool sweep = Tool.Type(
            "sweep dmc --vary a=0.9,1.5 --eps 0.01 --noise 0.002 --shard 0/1 --json --out",
            scratch["s"]
        );
        Assert.Equal("jumps_past_fold no_answer", Codes(sweep));
        Assert.EndsWith(
            Codes(sweep),
            Codes(Tool.Type("merge --json --dpi 30", scratch["s"], "--out", scratch["m"])),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("describe")]
    [InlineData("kinetic")]
    [InlineData("sweep dmc --vary sigma=0.03,0.04 --dpi 30")]
    public void A_config_s_neuron_parameter_beside_a_system_is_not_ignored_in_silence(string words)
    {
        string config = scratch.Write("c.json", """{"system": "morris-lecar", "noise": 0.5}""");
        string[] output = words == "describe" ? [] : ["--out", scratch["o"]];
        Tool tool = Tool.Type($"{words} --json --config", [config, .. output]);
        Assert.StartsWith("unused_setting", Codes(tool), StringComparison.Ordinal);
        Assert.Contains("config's noise", tool.Error, StringComparison.Ordinal);
    }

    private static string Codes(Tool tool) => tool.Json.GetProperty("warning_codes").GetString()!;
}
