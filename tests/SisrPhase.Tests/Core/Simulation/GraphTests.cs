using CsCheck;
using MathNet.Numerics.Statistics;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class GraphTests
{
    [Theory]
    [InlineData(50, 4)]
    [InlineData(9, 8)]
    public void Generated_graphs_are_simple_and_have_the_degree_asked_for(int size, int degree)
    {
        static int DegreeOf(Graph graph, int node)
        {
            IEnumerable<int> sources = graph.Links.Into(node).ToArray().Select(link => link.Source);
            return sources.Except([node]).Count();
        }

        int[] Degrees(Graph graph) => [.. Enumerable.Range(0, size).Select(node => DegreeOf(graph, node))];
        Assert.All(Degrees(Graph.Ring(size, degree)), found => Assert.Equal(degree, found));
        Assert.Equal(size * degree, Degrees(Graph.Random(size, degree, seed: 3)).Sum());
    }

    [Fact]
    public void A_random_graph_has_binomial_degrees()
    {
        const int size = 10_000;
        double variance = Enumerable.Range(0, size).Select(Graph.Random(size, 10, seed: 1).AbsoluteStrength).Variance();
        Assert.Equal(10, variance, 4 * Math.Sqrt((10 + (2 * 100.0)) / size));
    }
}
