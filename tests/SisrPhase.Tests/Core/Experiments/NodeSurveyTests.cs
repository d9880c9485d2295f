using SisrPhase.Experiments;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

/// <summary>Networks of more distinct nodes than get a full survey each.</summary>
public class NodeSurveyTests
{
    // A circle of radius r about (c, 0), gone round at the frequency w. It attracts if k is positive.
    private const string Circle =
        "par r=1,c=0,w=1,k=1,s=0; wiener n; u=x-c; g=k-(u^2+y^2)/r^2; x'=g*u-w*y+s*r*n; y'=g*y+w*u; x(0)=0.5; "
        + "@ meth=euler,dt=0.005,total=400";

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(0, 9)]
    [InlineData(0, 70)]
    [InlineData(0.05, 20)]
    public void Every_node_counts_its_own_turns(double noise, int size)
    {
        Problem file = Problem.Of(Systems.Of(Circle).With("s", noise));
        double FrequencyOf(int node) => 1 + (0.1 * (node % 5));
        Problem Node(int node) =>
            file.WithParameter("r", 0.3 + (2.0 * (node * 7 % size) / size))
                .WithParameter("c", 0.2 * (node % 3))
                .WithParameter("w", FrequencyOf(node));

        NetworkRun run = Run([.. Enumerable.Range(0, size).Select(Node)], mu: 0);

        // The phase diffuses at s²/2, over the last four fifths of the run.
        double error = noise * Math.Sqrt(0.5 / 320);
        Assert.All(run.Frequencies.Index(), node =>
            Assert.Equal(FrequencyOf(node.Index), node.Item, 0.005 + (4 * error))
        );
        Assert.Empty(run.Diagnostics);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Nodes_about_different_centres_start_at_uniform_phases()
    {
        const int size = 128;
        Problem file = Problem.Of(Systems.Of(Circle));
        NetworkRun run = Run(
            [.. Enumerable.Range(0, size).Select(node => file.WithParameter("c", 3 + (0.05 * node)))],
            mu: 0
        );

        // N R² is exponential with mean 1.
        Assert.InRange(size * run.OrderMean * run.OrderMean, 0, 10);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_node_at_rest_is_named_and_counts_no_ripple()
    {
        Problem file = Problem.Of(Systems.Of(Circle).With("s", 0.02));
        NetworkRun run = Run(
            [.. Enumerable.Range(0, 12).Select(node => file.WithParameter("k", node == 5 ? -1 : 1 + (0.01 * node)))],
            mu: 0
        );
        Assert.Equal(0, run.SpikeCounts[5]);
        Assert.Contains(run.Diagnostics, one =>
            one.Code == "silent_nodes" && one.Message.Contains("index 5", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Nodes_that_coupling_silences_are_reported()
    {
        // Unlike frequencies under strong coupling in one variable shrink both circles to rest.
        Problem file = Problem.Of(Systems.Of(Circle).With("k", 0.1));
        NetworkRun run = Run([file, file.WithParameter("w", 3)], mu: 0.5);
        Assert.Contains(run.Diagnostics, one => one.Code == "silent_nodes");
    }

    private static NetworkRun Run(Problem[] nodes, double mu) =>
        new(new RunSettings(nodes[0]), Graph.AllToAll(nodes.Length), nodes, new Coupling(mu), Expect.Shared);
}
