using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>All that the edges of a graph need to know of a coupling.</summary>
/// <param name="Plan">What nodes send, and what is added up for each.</param>
/// <param name="Parameters">Those of the plan's terms, which are the same in all nodes.</param>
/// <param name="Mu">It multiplies every sum.</param>
/// <param name="Delay">For edges that have none of their own.</param>
internal sealed record EdgeCoupling(SignalPlan Plan, double[] Parameters, double Mu, double Delay)
{
    /// <summary>For each column, the value of an edge that leaves it out.</summary>
    public double[] UsualValues { get; init; } = [];

    /// <summary>Watches the first signal, where the coupling may drive it away.</summary>
    public Runaway? Runaway { get; init; }

    /// <summary>Each node's μ, where a block holds the pairs of several runs.</summary>
    public double[]? MuOfNodes { get; init; }

    public double MuOf(int node) => MuOfNodes?[node] ?? Mu;

    /// <summary>Whether it differs from another in μ at most.</summary>
    public bool IsLike(EdgeCoupling other) =>
        (Plan, Delay, Runaway) == (other.Plan, other.Delay, other.Runaway)
        && Parameters.SequenceEqual(other.Parameters);

    /// <summary>About the links that one exchange goes through. A node of a regular graph counts as a few.</summary>
    public double LinksVisited(Graph graph) =>
        Plan
            .Sums.Where(sum => !sum.IsConstant)
            .Sum(sum => sum.Joint is null && graph.IsRegular ? 4.0 * graph.Size : 2.0 * graph.Edges);

    /// <summary>Each node's value of a sum with no signal in it.</summary>
    public double[] Strengths(Graph graph, EdgeSum sum)
    {
        double[]? weights = graph.IsRegular ? null : WeightsOfLinks(graph, sum.OfEdge);
        double StrengthOf(int node) =>
            weights is null
                ? graph.AbsoluteStrength(node)
                : new ArraySegment<double>(weights, graph.Links.FirstInto(node), graph.Links.Into(node).Length).Sum();

        return [.. Enumerable.Range(0, graph.Size).Select(node => MuOf(node) * StrengthOf(node))];
    }

    /// <summary>One column's value for each link.</summary>
    public double[] ValuesOfLinks(Graph graph, int column) => OfLinks(graph, Plan.Columns[column], UsualValues[column]);

    /// <summary>Each link's delay, or null if they have none of their own.</summary>
    public double[]? DelaysOfLinks(Graph graph) =>
        graph.Columns.ContainsKey(Graph.DelayColumn)
            ? Array.ConvertAll(OfLinks(graph, Graph.DelayColumn, Delay), Limit.Delay.Check)
            : null;

    /// <summary>Each link's weight, times a term of its columns if there is one.</summary>
    public double[] WeightsOfLinks(Graph graph, Term? ofEdge)
    {
        Links links = graph.Links;
        double[] weights = [.. Enumerable.Range(0, links.Count).Select(link => (double)links[link].Weight)];
        if (ofEdge is null)
        {
            return weights;
        }

        double[][] columns = [.. Plan.Columns.Select((_, column) => ValuesOfLinks(graph, column))];
        Evaluator evaluate = new Tape([ofEdge]).Compile(Parameters);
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
