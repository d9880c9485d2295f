using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Tests.Cli;

public sealed class NetworkVerbTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [DrawingFact]
    [Trait("Category", "Slow")]
    public void The_example_writes_tables_that_agree_with_its_summary()
    {
        Tool run = Tool.Run(
            "network",
            "--config",
            Path.Combine(Tool.Root, "configs", "network.json"),
            "--duration",
            "20",
            "--out",
            scratch.Location,
            "--json"
        );
        Table nodes = Table.Read(scratch["network_nodes.csv"]);
        Table spikes = Table.Read(scratch["network_spikes.csv"]);
        Assert.Equal((8, 9), (run["node_count"], run["edge_count"]));
        Assert.Equal(nodes["spikes"], nodes.Text("node").Select(name => (double)spikes.Where("node", name).Count));
        Assert.All(nodes["spikes"].Zip(nodes["frequency"]), node =>
            Assert.Equal(20 * node.Second / Math.Tau, node.First, 1.5)
        );
        Assert.Equal(
            Table.Read(scratch["network_order.csv"])["order_parameter"][^100..].Average(),
            run["order_parameter"],
            1e-12
        );
        Assert.True(File.Exists(scratch["network.png"]));
    }

    [Fact]
    public void A_formula_stays_text_and_a_manifest_notices_a_changed_file()
    {
        string edges = scratch.Write("e.csv", "source,target\n=1+1,b\n");
        Tool first = Tool.Run("network", "--edges", edges, "--duration", "3", "--out", scratch["out"], "--json");
        Assert.Contains("0,'=1+1,", File.ReadAllText(scratch["out/network_nodes.csv"]));
        Assert.Contains("\n'=1+1,", File.ReadAllText(scratch["out/network_spikes.csv"]));
        Assert.Contains(FileSet.Hash(edges), File.ReadAllText(scratch["out/manifest.json"]));

        Tool Again() => Tool.Run("network", "--config", scratch["out/manifest.json"], "--json");
        Assert.Equal(first.Output, Again().Output);
        Assert.DoesNotContain("has changed", Again().Error);
        File.AppendAllText(edges, "b,c\n");
        Assert.Contains("has changed", Again().Error);
    }

    [Theory]
    [InlineData("--topology ring --degree 3", 2, "even")]
    [InlineData("--topology random --size 5 --degree 5", 2, "below the number of nodes")]
    [InlineData("--topology random --size 5000000 --degree 1000", 2, "at most 20")]
    [InlineData("--edges e.csv --topology ring", 2, "leave out --topology")]
    [InlineData("--directed", 2, "--edges")]
    [InlineData("--degree 4", 2, "ring or random")]
    [InlineData("--topology ring --size 300 --degree 200 --mu 10", 2, "--mu must be at most 5")]
    [InlineData("--noise 0 --model phase", 3, "--model full")]
    public void What_cannot_be_run_is_refused(string arguments, int code, string cause)
    {
        Tool run = Tool.Run(["network", .. arguments.Split(' ')]);
        Assert.Equal(code, run.Code);
        Assert.Contains(cause, run.Error);
    }
}
