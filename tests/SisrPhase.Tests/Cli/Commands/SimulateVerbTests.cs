using System.Text.Json;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Tests.Cli;

public class SimulateVerbTests
{
    [Fact]
    public void A_table_leaves_out_the_theories_that_do_not_apply()
    {
        const string command = "simulate --system hodgkin-huxley --theory";
        Tool table = Tool.Type(command);
        Assert.Contains("omega_e_adjoint", table.Output);
        Assert.DoesNotMatch("none|kinetic|y_l", table.Output);
        Assert.Empty(table.Error);
        Assert.True(Tool.Type($"{command} --json").Json.TryGetProperty("omega_e_kinetic", out _));
    }

    [Fact]
    public void A_silent_neuron_is_reported_with_nulls()
    {
        Tool run = Tool.Run("simulate", "--a", "1.5", "--paths", "4", "--duration", "10", "--json");
        Assert.Equal(JsonValueKind.Null, run.Json.GetProperty("omega_e").ValueKind);
        Assert.Contains("Nothing fired", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Theories_beside_a_simulation_keep_their_warnings()
    {
        Tool run = Tool.Type("simulate --theory --a 1.05 --eps 0.01 --noise 0.003 --paths 16");
        Assert.Contains("Distance matching: The captured probability", run.Error, StringComparison.Ordinal);
        Assert.Contains("Kinetic theory: The time scales", run.Error, StringComparison.Ordinal);
        Assert.Contains("Kinetic theory: ", Tool.Type("simulate --theory --eps 0.01 --noise 1 --paths 16").Error);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("--a 1.05 --eps 0.01 --noise 1")]
    [InlineData("--eps 1e-3")]
    [InlineData("--model jump")]
    [InlineData("--model jump --dt 0.005")]
    [InlineData("--model phase --omega-e 2.5 --diffusion 0.01")]
    public void What_is_recorded_changes_no_result(string settings)
    {
        using var scratch = new Scratch();
        string command = $"simulate {settings} --paths 70 --duration 40 --json";
        Tool recorded = Tool.Type(
            $"{command} --spikes --trajectories 2 --samples 4999 --dpi 30 --out",
            scratch.Location
        );
        Assert.Equal(Tool.Type(command).Json.ToString(), recorded.Json.ToString());

        // The saved phase has made one turn for each saved spike.
        double[] phase = Table.Read(scratch["simulate_trajectories.csv"]).Where("path", 1)["theta"];
        Assert.Equal(
            Table.Read(scratch["simulate_spikes.csv"]).Where("path", 1).Count,
            (phase[^1] - phase[0]) / Math.Tau,
            1.5
        );
    }

    [Fact]
    public void Saved_spikes_and_trajectories_do_not_depend_on_the_threads()
    {
        using var scratch = new Scratch();
        const string command = "simulate --paths 150 --duration 6 --spikes --trajectories 70 --samples 20 --json";
        Tool Save(string threads) => Tool.Type(command, "--threads", threads, "--out", scratch[threads]);
        Assert.Equal(Save("1")["spike_count"], Table.Read(scratch["1/simulate_spikes.csv"]).Count);
        Assert.Equal(70 * 21, Table.Read(scratch["1/simulate_trajectories.csv"]).Count);
        Save("3");
        Assert.Equal(
            Manifest.In(scratch["1"]).Records["simulate"].Files,
            Manifest.In(scratch["3"]).Records["simulate"].Files
        );
    }
}
