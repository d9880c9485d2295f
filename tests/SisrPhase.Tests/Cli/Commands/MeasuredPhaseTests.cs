namespace SisrPhase.Tests.Cli;

public sealed class MeasuredPhaseTests : IDisposable
{
    private const string Forced =
        "forced --system hopf --sensitivity measured --model averaged --quick --json --dpi 30";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    [Trait("Category", "Slow")]
    public void A_folder_s_measurement_serves_later_runs_of_the_same_system_only()
    {
        Tool measured = Tool.Type(
            "response --paired --system hopf --pairs 2048 --quick --json --dpi 30 --out",
            scratch["a"]
        );
        Tool later = Tool.Type($"{Forced} --seed 2 --out", scratch["a"]);
        Assert.Equal(measured["omega_e"], later["omega_e"]);
        Expect.Relative(measured["delta_c"], (later["tongue_high"] - later["tongue_low"]) / 2 / later["mu"], 0.01);

        Tool replay = Tool.Type("forced --json --config", Path.Combine(scratch["a"], "manifest.json"));
        Assert.Equal(later.Output, replay.Output);

        Tool other = Tool.Type($"{Forced} --set noise=0.01 --measurement", scratch["a"]);
        Assert.Contains("was not used", other.Error);
        Assert.NotEqual(measured["omega_e"], other["omega_e"]);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_force_that_diffusion_swamps_is_a_warning()
    {
        string Codes(string mu) =>
            Tool.Type($"{Forced} --detuning 0 --mu {mu}").Json.GetProperty("warning_codes").GetString()!;
        Assert.Contains("swamped_force", Codes("0.01"));
        Assert.DoesNotContain("swamped_force", Codes("0.4"));
    }
}
