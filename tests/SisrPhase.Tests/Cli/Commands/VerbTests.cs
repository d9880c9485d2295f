using SisrPhase.Cli.Commands;
using SisrPhase.Cli.Storage;

namespace SisrPhase.Tests.Cli;

public class VerbTests
{
    [Theory]
    [Trait("Category", "Slow")]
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
        Assert.NotEqual(run.Json.ToString(), Tool.Run([.. words, "--json"]).Json.ToString());

        Assert.Equal(
            run.Output,
            Tool.Run(words[0], "--config", scratch["first/manifest.json"], "--json", "--out", scratch["second"]).Output
        );
        var files = Manifest.In(scratch["first"]).Records[words[0]].Files;
        Assert.Contains($"{words[0]}_summary.json", files.Keys);
        Assert.All(files, file => Assert.Equal(file.Value, FileSet.Hash(scratch[$"second/{file.Key}"])));
    }

    [Theory]
    [InlineData("dmc --a 1,01", 2, "--a must be a number from -10 to 10")]
    [InlineData("dmc --a -11", 2, "--a must be from -10 to 10")]
    [InlineData("dmc --eps NaN", 2, "--eps must be a number from 1e-8 to 1")]
    [InlineData("dmc --noise Infinity", 2, "--noise must be a number")]
    [InlineData("dmc --nois 0.02", 2, "'--noise'")]
    [InlineData("dcm", 2, "'dmc'")]
    [InlineData("simulate --dt 1e-4", 2, "--dt must be below the euler step's stability limit")]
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
        Tool run = Tool.Type(command);
        Assert.Equal(code, run.Code);
        Assert.Contains(message, run.Error.Split('\n')[0], StringComparison.Ordinal);
    }

    [DrawingFact]
    [Trait("Category", "Slow")]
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
}
