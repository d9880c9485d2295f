using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>All that the edges of a graph need to know of a coupling.</summary>
/// <param name="Plan">What nodes show, and what is added up for each.</param>
/// <param name="Parameters">Those of the plan's terms, which are the same in all nodes.</param>
/// <param name="Mu">It multiplies every sum.</param>
/// <param name="Delay">For edges that have none of their own.</param>
internal sealed record Synapses(SignalPlan Plan, double[] Parameters, double Mu, double Delay)
{
    /// <summary>For each column, the value of an edge that leaves it out.</summary>
    public double[] UsualValues { get; init; } = [];

    /// <summary>Watches the first signal, where the coupling may drive it away.</summary>
    public Runaway? Runaway { get; init; }

    /// <summary>Whether the sums of a graph follow from running totals, whatever its degree.</summary>
    public bool HasWindows(Graph graph) =>
        (graph.Reach is not null || graph.CommonWeight > 0) && Plan.Sums.All(sum => sum.Joint is null);

    /// <summary>The links that one exchange goes through.</summary>
    public double LinksVisited(Graph graph) =>
        Plan.Sums.Count(sum => sum.Signal is not null || sum.Joint is not null)
        * (HasWindows(graph) ? 4.0 * graph.Size : 2.0 * graph.Edges);

    /// <summary>One column's value for each link.</summary>
    public double[] ValuesOfLinks(Graph graph, int column) => OfLinks(graph, Plan.Columns[column], UsualValues[column]);

    /// <summary>Each link's delay, or null if they have none of their own.</summary>
    public double[]? DelaysOfLinks(Graph graph) =>
        graph.Columns.ContainsKey(Graph.DelayColumn)
            ? Array.ConvertAll(OfLinks(graph, Graph.DelayColumn, Delay), Limit.Delay.Check)
            : null;

    /// <summary>Each link's weight, times the factor that a sum takes from its columns.</summary>
    public double[] WeightsOfLinks(Graph graph, EdgeSum sum)
    {
        Links links = graph.Links;
        double[] weights = [.. Enumerable.Range(0, links.Count).Select(link => (double)links[link].Weight)];
        if (sum.OfEdge is null)
        {
            return weights;
        }

        double[][] columns = [.. Plan.Columns.Select((_, column) => ValuesOfLinks(graph, column))];
        Evaluator evaluate = new Tape([sum.OfEdge]).Compile(Parameters);
        double[] values = new double[columns.Length];
        double[] factor = new double[1];
        for (int link = 0; link < weights.Length; link++)
        {
            for (int column = 0; column < values.Length; column++)
            {
                values[column] = columns[column][link];
            }

            evaluate(values, noise: [], time: 0, factor);
            weights[link] *= double.IsFinite(factor[0])
                ? factor[0]
                : throw new ParameterException(
                    "edges",
                    $"has a row, number {links.EdgeOf(link) + 1} among its edges, at which the coupling has no value."
                );
        }

        return weights;
    }

    private static double[] OfLinks(Graph graph, string name, double usual)
    {
        IReadOnlyList<double> given = graph.Columns[name];
        double ValueOf(int link) =>
            given[graph.Links.EdgeOf(link)] is var own && !double.IsNaN(own) ? own
            : !double.IsNaN(usual) ? usual
            : throw new ParameterException(
                "edges",
                $"must give {name} for every edge, as the nodes have no one value of it. "
                    + $"Edge number {graph.Links.EdgeOf(link) + 1} has none."
            );

        return [.. Enumerable.Range(0, graph.Links.Count).Select(ValueOf)];
    }
}
