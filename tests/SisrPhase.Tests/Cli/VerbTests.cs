using System.Text.Json;
using System.Text.RegularExpressions;
using SisrPhase.Cli.Commands;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Tests.Cli;

public class VerbTests
{
    [Theory]
    [InlineData("dmc", "y_l y_r period omega_h")]
    [InlineData("fptd", "peak_l peak_r mass omega_e D_e")]
    [InlineData("adjoint", "jump_phase z_y_min z_y_max delta_c")]
    [InlineData("kinetic", "omega_e D_e mass y_l_mean y_r_mean delta_c")]
    [InlineData(
        "simulate --paths 4 --duration 20",
        "omega_e omega_e_se D_e D_e_se period_cv y_l_mean y_l_sd y_r_mean y_r_sd"
    )]
    [InlineData("response --model jump --paths 8 --phases 4", "sigma_slope D_e")]
    [InlineData(
        "forced --model averaged --omega-e 2.5 --diffusion 0.01 --paths 4 --detuning -0.5",
        "forcing_frequency locked_phase drift"
    )]
    [InlineData("coupled --model jump --pairs 8 --duration 20", "antiphase_share")]
    public void A_verb_gives_its_keys_honours_the_noise_and_repeats_from_its_manifest(string command, string keys)
    {
        using var scratch = new Scratch();
        string[] words = command.Split(' ');
        Tool run = Tool.Run([.. words, "--noise", "0.02", "--json", "--out", scratch["first"]]);
        Assert.All(keys.Split(' '), key => Assert.True(double.IsFinite(run[key]), key));
        Assert.NotEqual(run.Output, Tool.Run([.. words, "--json"]).Output);

        Assert.Equal(
            run.Output,
            Tool.Run(words[0], "--config", scratch["first/manifest.json"], "--json", "--out", scratch["second"]).Output
        );
        Assert.All(Manifest.In(scratch["first"]).Records[words[0]].Files, file =>
            Assert.Equal(file.Value, FileSet.Hash(scratch[$"second/{file.Key}"]))
        );
    }

    [Theory]
    [InlineData("dmc --a 1,01", 2, "--a must be a number from -10 to 10")]
    [InlineData("dmc --a -11", 2, "--a must be from -10 to 10")]
    [InlineData("dmc --eps NaN", 2, "--eps must be a number from 1e-8 to 1")]
    [InlineData("dmc --noise Infinity", 2, "--noise must be a number")]
    [InlineData("dmc --nois 0.02", 2, "'--noise'")]
    [InlineData("dcm", 2, "'dmc'")]
    [InlineData("simulate --dt 1e-4", 2, "--dt must be below Euler's stability limit")]
    [InlineData("simulate --paths 1e12", 2, "--paths must be from 1 to 1e8")]
    [InlineData("simulate --paths 2.5", 2, "whole number")]
    [InlineData("simulate --spikes", 2, "--out")]
    [InlineData("forced --detuning 1 --frequency 2", 2, "not both")]
    [InlineData("response --kicks 0.1,0", 2, "--kicks must be at least 1e-6 in size")]
    [InlineData("coupled --mu -2 --pairs 2", 3, "Negative coupling")]
    [InlineData("network --mu -2 --size 5 --model jump", 3, "Negative coupling")]
    [InlineData("adjoint --noise 0", 3, "A limit cycle needs a between -1 and 1")]
    [InlineData("figure 9", 2, "1, 2, 3, 4, S1, S2")]
    [InlineData("dmc --a 1.5", 3, "no oscillation")]
    [InlineData("dmc --a 1.3", 0, "stalled at the fixed point")]
    [InlineData("dmc --eps 1e-2", 0, "captured probability")]
    public void Trouble_is_named_in_one_line(string command, int code, string message)
    {
        Tool run = Tool.Run(command.Split(' '));
        Assert.Equal(code, run.Code);
        Assert.Contains(message, run.Error.Split('\n')[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_silent_neuron_is_reported_with_nulls()
    {
        Tool run = Tool.Run("simulate", "--a", "1.5", "--paths", "4", "--duration", "10", "--json");
        Assert.Equal(JsonValueKind.Null, run.Json.GetProperty("omega_e").ValueKind);
        Assert.Contains("Nothing fired", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_verb_has_help_with_an_example() =>
        Assert.All(Verbs.All, verb =>
            Assert.Contains(
                $"Example:\n  {verb.Example}",
                Tool.Run(verb.Name, "--help").Output,
                StringComparison.Ordinal
            )
        );

    [Theory]
    [InlineData("simulate", "Default: 512, or 128 with --quick", "Default: 200")]
    [InlineData("response", "Default: 128, or 32 with --quick", "Default: 32")]
    [InlineData("forced", "Default: 256, or 64 with --quick", "Default: 500")]
    [InlineData("coupled", "Default: 256, or 64 with --quick", "Default: 500")]
    [InlineData("network", "or 100", "Default: 200, or 50 with --quick")]
    public void Help_shows_the_default_sizes(string verb, string size, string length)
    {
        string help = Regex.Replace(Tool.Run(verb, "--help").Output, @"\s+", " ");
        Assert.Contains(size, help, StringComparison.Ordinal);
        Assert.Contains(length, help, StringComparison.Ordinal);
    }

    [Fact]
    public void Theories_beside_a_simulation_keep_their_warnings()
    {
        Tool run = Tool.Run(
            "simulate",
            "--theory",
            "--a",
            "1.05",
            "--eps",
            "0.01",
            "--noise",
            "0.001",
            "--paths",
            "16"
        );
        Assert.Contains("Distance matching: The captured probability", run.Error, StringComparison.Ordinal);
        Assert.Contains("Kinetic theory: The kinetic theory has no answer", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--a 1.05 --eps 0.01 --noise 1")]
    [InlineData("--eps 1e-3")]
    [InlineData("--model jump")]
    [InlineData("--model jump --dt 0.005")]
    [InlineData("--model phase --omega-e 2.5 --diffusion 0.01")]
    public void What_is_recorded_changes_no_result(string settings)
    {
        using var scratch = new Scratch();
        string[] command = ["simulate", .. settings.Split(' '), "--paths", "70", "--duration", "40", "--json"];
        Tool recorded = Tool.Run([
            .. command,
            "--spikes",
            "--trajectories",
            "2",
            "--samples",
            "4999",
            "--dpi",
            "30",
            "--out",
            scratch.Location,
        ]);
        Assert.Equal(Tool.Run(command).Json.ToString(), recorded.Json.ToString());

        // The saved phase has made one turn for each saved spike.
        double[] phase = Table.Read(scratch["simulate_trajectories.csv"]).Where("path", 1)["theta"];
        Assert.Equal(
            Table.Read(scratch["simulate_spikes.csv"]).Where("path", 1).Count,
            (phase[^1] - phase[0]) / Math.Tau,
            1.5
        );
    }

    [DrawingFact]
    public void Every_computing_verb_draws_a_picture_that_plot_draws_again()
    {
        using var scratch = new Scratch();
        foreach (ComputingVerb verb in Verbs.Computing)
        {
            string[] small = verb.Accepts.Any(option => option.Name == "model") ? ["--model", "jump", "--quick"] : [];
            Assert.Equal(0, Tool.Run([verb.Name, .. small, "--dpi", "40", "--out", scratch["first"]]).Code);
        }

        // An earlier release wrote no raster table.
        File.Delete(scratch["first/network_raster.csv"]);
        Assert.Equal(
            Verbs.Computing.Count,
            Tool.Run("plot", scratch["first"], "--dpi", "40", "--out", scratch["again"], "--json")["pictures"]
        );
        Assert.All(Verbs.Computing, verb =>
            Assert.Equal(
                FileSet.Hash(scratch[$"first/{verb.Name}.png"]),
                FileSet.Hash(scratch[$"again/{verb.Name}.png"])
            )
        );
    }

    [Theory]
    [InlineData(2.5143871, 0.00034, "2.51439 ± 0.00034")]
    [InlineData(3830.847, 37.2, "3831 ± 37")]
    [InlineData(38308.47, 372.0, "38310 ± 370")]
    [InlineData(1.23456, 0.0996, "1.23 ± 0.10")]
    [InlineData(-1e-9, 0.0021, "0.0000 ± 0.0021")]
    [InlineData(1.23456e-10, 2.1e-12, "1.235e-10 ± 2.1e-12")]
    [InlineData(2.5143871, null, "2.51439")]
    public void A_printed_value_is_rounded_to_its_error(double value, double? error, string text) =>
        Assert.Equal(text, Rounding.ToError(new Model.Estimate(value, error)));

    [Fact]
    public void Completion_suggests_options() =>
        Assert.Contains("--noise", Tool.Run("[suggest:8]", "dmc --no").Output, StringComparison.Ordinal);

    [Fact]
    public void Saved_spikes_and_trajectories_do_not_depend_on_the_threads()
    {
        using var scratch = new Scratch();
        Tool Save(string threads) =>
            Tool.Run(
                "simulate",
                "--paths",
                "150",
                "--duration",
                "6",
                "--spikes",
                "--trajectories",
                "70",
                "--samples",
                "20",
                "--threads",
                threads,
                "--out",
                scratch[threads],
                "--json"
            );
        Assert.Equal(Save("1")["spike_count"], Table.Read(scratch["1/simulate_spikes.csv"]).Count);
        Assert.Equal(70 * 21, Table.Read(scratch["1/simulate_trajectories.csv"]).Count);
        Save("3");
        Assert.Equal(
            Manifest.In(scratch["1"]).Records["simulate"].Files,
            Manifest.In(scratch["3"]).Records["simulate"].Files
        );
    }
}
