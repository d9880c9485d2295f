using System.Text;
using SisrPhase.Cli.Commands;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Sweeps;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Tests.Cli;

public sealed class SweepTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("noise=0.1:0.4:4", "0.1 0.2 0.3 0.4")]
    [InlineData("EPS=1e-3:0.1:3:log", "0.001 0.01 0.1")]
    [InlineData("model=Jump,full", "jump full")]
    public void An_axis_has_clean_values(string text, string values) =>
        Assert.Equal(values.Split(' '), Axis.Parse(text, Options.OfSimulation, Problem.Of(Neuron.Paper)).Values);

    [Theory]
    [InlineData("noise=1:2", "START:STOP:COUNT")]
    [InlineData("noise=0:1:3:log", "one sign")]
    [InlineData("nois=1", "'noise'")]
    [InlineData("noise=0.1,-1", "--noise must be from 0 to 10")]
    [InlineData("noise=0,01", "decimal point")]
    public void A_bad_axis_is_refused(string text, string message) =>
        Assert.Contains(
            message,
            Tool.Run("sweep", "dmc", "--vary", text, "--out", scratch.Location).Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_merge_that_reads_the_config_does_not_deny_it()
    {
        string config = scratch.Write("study.json", """{"verb": "dmc", "vary": "a=0.9,1"}""");
        Tool.Type("sweep --shard 0/1 --config", config, "--out", scratch["a"]);
        Tool merged = Tool.Type(
            "merge --shards 1 --json --dpi 30 --config",
            config,
            scratch["a"],
            "--out",
            scratch["b"]
        );
        Assert.Equal(2, merged["points"]);
        Assert.DoesNotContain("does not use", merged.Error);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_replayed_sweep_says_once_that_its_file_has_changed_and_keeps_its_bytes()
    {
        string file = scratch.Write("cell.ode", "par i=2\nv'=i-v\nglobal 1 v-1 {v=0}\n");
        Tool.Type("sweep adjoint --vary i=2,3 --dpi 30 --system", file, "--out", scratch["a"]);
        File.AppendAllText(file, "# edited\n");
        Tool replay = Tool.Type(
            "sweep --dpi 30 --config",
            Path.Combine(scratch["a"], "manifest.json"),
            "--out",
            scratch["b"]
        );
        Assert.Equal(2, replay.Error.Split("has changed").Length);
        Assert.Equal(
            File.ReadAllText(Path.Combine(scratch["a"], "sweep.csv")),
            File.ReadAllText(Path.Combine(scratch["b"], "sweep.csv"))
        );
    }

    [Fact]
    public void An_option_name_means_one_thing_in_every_verb_that_can_be_swept() =>
        Assert.All(Verbs.Computing.SelectMany(verb => verb.Accepts).Distinct().GroupBy(option => option.Name), same =>
            Assert.Single(same)
        );

    [Fact]
    public void A_point_with_no_answer_gets_its_reason_and_the_sweep_goes_on()
    {
        Assert.Equal(
            1,
            Tool.Run("sweep", "dmc", "--vary", "a=1.5,0.9", "--out", scratch.Location, "--json")["no_answer"]
        );
        Table table = Table.Read(scratch["sweep.csv"]);
        Assert.Equal(["a", "y_l", "y_r", "period", "omega_h", "mass", "input_variable", "status"], table.Columns);
        Assert.Contains("no oscillation", table.Text("status")[0], StringComparison.Ordinal);
        Assert.Equal(Tool.Run("dmc", "--a", "0.9", "--json")["period"], table["period"][1]);
    }

    [Fact]
    public void Finished_points_survive_a_kill_and_do_not_depend_on_the_grid()
    {
        Sweep("grown", "noise=0.03,0.02");
        string journal = scratch["grown/.sisr-sweep.jsonl"];
        File.WriteAllText(journal, File.ReadAllText(journal)[..^9]);
        Assert.Equal(2, Sweep("grown", "noise=0.02:0.04:3")["computed"]);
        Assert.Equal(0, Sweep("grown", "noise=0.02:0.04:3")["computed"]);

        string manifest = scratch["grown/manifest.json"];
        Assert.Equal(
            3,
            Tool.Type("sweep --threads 1 --json --config", manifest, "--out", scratch["fresh"])["computed"]
        );
        AssertPointsDiffer("fresh", 3);
        Assert.Equal(File.ReadAllBytes(scratch["fresh/sweep.csv"]), File.ReadAllBytes(scratch["grown/sweep.csv"]));
    }

    [Fact]
    public void Shards_merge_into_the_same_bytes_and_only_if_they_belong_together()
    {
        const string axis = "noise=0.02:0.04:5";
        Tool Merge(params string[] folders) =>
            Tool.Run(["merge", .. folders.Select(folder => scratch[folder]), "--out", scratch["merged"], "--json"]);
        Sweep("whole", axis);
        Sweep("a", axis, "--shard", "0/3");
        Sweep("a", axis, "--shard", "2/3");
        Sweep("b", axis, "--shard", "1/3");
        Sweep("other", axis, "--shard", "1/3", "--seed", "2");
        Assert.Contains("Missing shards: 1/3", Merge("a").Error, StringComparison.Ordinal);
        Assert.Contains("differ in seed", Merge("a", "other").Error, StringComparison.Ordinal);
        Assert.Equal(5, Merge("b", "a")["points"]);
        AssertPointsDiffer("merged", 5);
        Assert.Equal(File.ReadAllBytes(scratch["whole/sweep.csv"]), File.ReadAllBytes(scratch["merged/sweep.csv"]));
    }

    [Fact]
    public void A_shard_that_was_saved_again_merges_and_a_cut_one_is_named()
    {
        Sweep("whole", "noise=0.02,0.03");
        Sweep("part", "noise=0.02,0.03", "--shard", "0/1");
        string shard = scratch["part/sweep_shard_0_of_1.json"];
        string text = File.ReadAllText(shard);
        Tool Merge() => Tool.Run("merge", scratch["part"], "--out", scratch["merged"]);

        File.WriteAllText(shard, text[..^20]);
        Assert.Contains("is not a whole shard", Merge().Error, StringComparison.Ordinal);

        File.WriteAllText(shard, text, Encoding.Unicode);
        Assert.Equal(0, Merge().Code);
        AssertPointsDiffer("merged", 2);
        Assert.Equal(File.ReadAllBytes(scratch["whole/sweep.csv"]), File.ReadAllBytes(scratch["merged/sweep.csv"]));
    }

    [Fact]
    public void A_network_from_a_file_can_be_swept()
    {
        string edges = scratch.Write("edges.csv", "source,target\na,b\n");
        const string command = "sweep network --model jump --duration 10 --vary mu=0,0.1 --json";
        Tool run = Tool.Type(command, "--edges", edges, "--out", scratch["out"]);
        Assert.Equal((2, 0), (run["points"], run["no_answer"]));
        Assert.Equal([2, 2], Table.Read(scratch["out/sweep.csv"])["node_count"]);
    }

    [DrawingFact]
    public void Plot_draws_a_sweep_again()
    {
        Tool.Run("sweep", "dmc", "--vary", "a=0.9,1.5", "--vary", "noise=0.01,0.02", "--out", scratch["first"]);
        Tool.Run("plot", scratch["first"], "--out", scratch["second"]);
        Assert.Equal(File.ReadAllBytes(scratch["first/sweep.png"]), File.ReadAllBytes(scratch["second/sweep.png"]));
    }

    // Tables with no numbers, or with one point's in every row, would have equal bytes too.
    private void AssertPointsDiffer(string folder, int points) =>
        Assert.Equal(
            points,
            Table.Read(scratch[$"{folder}/sweep.csv"])["omega_e"].Where(double.IsFinite).Distinct().Count()
        );

    private Tool Sweep(string folder, string axis, params string[] more) =>
        Tool.Type(
            $"sweep simulate --vary {axis} --eps 1e-3 --paths 4 --duration 20 --dpi 40 --json --out",
            [scratch[folder], .. more]
        );
}
