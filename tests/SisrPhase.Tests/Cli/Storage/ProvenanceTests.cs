using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Tests.Cli;

/// <summary>A file counts as ours and current only if its hash and all its inputs match the manifest.</summary>
public sealed class ProvenanceTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_edited_copy_is_kept_and_named()
    {
        Tool Run() => Tool.Type("dmc --out", scratch["out"]);
        Run();
        foreach (int copy in (int[])[1, 2])
        {
            scratch.Write("out/dmc_summary.json", $"mine {copy}");
            string kept = Path.GetFullPath(scratch[$"out/dmc_summary.edited-{copy}.json"]);
            Assert.Contains(kept, Run().Error);
            Assert.Equal($"mine {copy}", File.ReadAllText(kept));
        }

        Assert.Empty(Run().Error);
    }

    [DrawingFact]
    public void A_picture_of_other_tables_is_not_reused()
    {
        Tool.Type("figure S1 --out", scratch["a"]);
        byte[] own = File.ReadAllBytes(scratch["a/figureS1.png"]);
        Tool.Type("figure S1 --noise 0.02 --out", scratch["b"]);
        Tool.Run("plot", scratch["b"], "--out", scratch["a"]);
        Assert.NotEqual(own, File.ReadAllBytes(scratch["a/figureS1.png"]));
        Tool.Type("figure S1 --out", scratch["a"]);
        Assert.Equal(own, File.ReadAllBytes(scratch["a/figureS1.png"]));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_network_sweep_replays_after_a_move_and_notices_a_changed_input()
    {
        Directory.CreateDirectory(scratch["old"]);
        string edges = scratch.Write("old/e.csv", "p,q\nq,r\n");
        Tool.Type(
            "sweep network --model averaged --duration 5 --vary mu=0.1,0.2 --edges",
            edges,
            "--out",
            scratch["old/out"]
        );
        Directory.Move(scratch["old"], scratch["new"]);
        Tool Replay() => Tool.Type("sweep --config", scratch["new/out/manifest.json"], "--out", scratch["again"]);
        Assert.DoesNotContain("has changed", Replay().Error);
        Assert.Equal([2, 2], Table.Read(scratch["again/sweep.csv"])["edge_count"]);
        Assert.Equal(File.ReadAllText(scratch["new/out/sweep.csv"]), File.ReadAllText(scratch["again/sweep.csv"]));

        scratch.Write("new/e.csv", "p,q\nq,r\nr,p\n");
        Assert.Contains("has changed", Replay().Error);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("""{"verb": "forced", "frequency": 2.5, "paths": 2}""", "--detuning", "0.5")]
    [InlineData("""{"verb": "network", "edges": "gone.csv"}""", "--topology", "ring")]
    public void A_sweep_s_manifest_leaves_out_what_a_flag_overruled(string config, string flag, string value)
    {
        const string sweep = "sweep --model averaged --sensitivity kinetic --duration 20 --vary mu=0.1,0.2 --config";
        Tool.Type(sweep, scratch.Write("c.json", config), flag, value, "--out", scratch["a"]);
        Assert.Equal(
            0,
            Tool.Type("sweep --json --config", scratch["a/manifest.json"], "--out", scratch["b"])["no_answer"]
        );
        Assert.Equal(File.ReadAllText(scratch["a/sweep.csv"]), File.ReadAllText(scratch["b/sweep.csv"]));
    }

    [Fact]
    public void A_changed_digit_in_a_journal_or_a_shard_never_reaches_the_table()
    {
        Tool Sweep() => Tool.Type("sweep dmc --vary a=1,1.01 --shard 0/1 --json --out", scratch.Location);
        void Damage(string name) =>
            scratch.Write(
                name,
                File.ReadAllText(scratch[name]).Replace("\"y_l\":\"-0.6", "\"y_l\":\"-0.7", StringComparison.Ordinal)
            );
        Sweep();
        Damage(".sisr-sweep_shard_0_of_1.jsonl");
        Assert.Equal(2, Sweep()["computed"]);

        Damage("sweep_shard_0_of_1.json");
        Assert.Contains("was changed", Tool.Run("merge", scratch.Location, "--out", scratch["merged"]).Error);
    }

    [Fact]
    public void A_submission_merges_only_its_own_shards()
    {
        string Checked(string name, string vary) =>
            scratch.Write(name, Tool.Type($"sweep dmc --check --vary {vary}").Output);
        (string earlier, string later) = (Checked("earlier.json", "a=0.9,1"), Checked("later.json", "a=0.8,1"));
        Tool Merge() => Tool.Run("merge", scratch["out"], "--config", later, "--shards", "1", "--out", scratch["out"]);
        Tool.Type("sweep --shard 0/1 --config", earlier, "--out", scratch["out"]);
        Assert.Contains("no finished shard", Merge().Error);

        Tool.Type("sweep --shard 0/2 --config", later, "--out", scratch["out"]);
        Tool.Type("sweep --shard 0/1 --config", later, "--out", scratch["out"]);
        Assert.Equal(0, Merge().Code);
    }

    [Fact]
    public void A_cut_manifest_comes_with_advice()
    {
        scratch.Write("manifest.json", """{"format_version": 1, "rec""");
        Assert.Contains("another --out", Tool.Type("dmc --out", scratch.Location).Error);
    }

    [Fact]
    public void Staging_that_may_be_in_use_is_left_alone()
    {
        string[] live = [$".sisr-staging-{Owner.Ours}-1", ".sisr-staging-elsewhere-7-1"];
        string dead = $".sisr-staging-{Owner.Ours.Split('-')[0]}-{int.MaxValue}-1";
        Array.ForEach([.. live, dead], name => Directory.CreateDirectory(scratch[name]));
        new Staging(scratch.Location).Dispose();
        Assert.Equal(live.Order(), Directory.GetDirectories(scratch.Location).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_commit_that_fails_halfway_is_undone()
    {
        using var staging = new Staging(scratch.Location);
        var moves = new Moves(staging);
        moves.Put(scratch.Write("staged1", "new"), scratch.Write("replaced", "old"));
        moves.Put(scratch.Write("staged2", "new"), scratch["added"]);
        moves.Remove(scratch.Write("removed", "old"));
        moves.Put(scratch.Write("staged3", "new"), Directory.CreateDirectory(scratch["blocked"]).FullName);
        Assert.Contains("as it was", Assert.Throws<IOException>(moves.MakeAll).Message);
        Assert.Equal(["old", "old"], [File.ReadAllText(scratch["replaced"]), File.ReadAllText(scratch["removed"])]);
        Assert.False(File.Exists(scratch["added"]));
    }
}
