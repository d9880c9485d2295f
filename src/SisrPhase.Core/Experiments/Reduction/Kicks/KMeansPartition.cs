using MathNet.Numerics.Statistics;

namespace SisrPhase.Experiments.Reduction;

/// <summary>A state as a cluster has it: 1, and then each coordinate's distance from the cluster's centre.</summary>
internal readonly record struct Local(int Cluster, double[] Terms);

/// <summary>
/// Cuts the region that free paths visit into clusters, in each of which the phase is nearly linear in the state.
/// </summary>
/// <remarks>
/// The time since the last spike is one more coordinate. It parts the states before a spike from those after, and under
/// weak noise it is the phase itself.
/// </remarks>
internal sealed class KMeansPartition
{
    public const int Count = 48;

    // The centres are found by Lloyd's method, from so many looks.
    private const int Looks = 6000;
    private const int Iterations = 12;

    // A period of age counts as far as this many standard deviations of every variable.
    private const double AgeWeight = 4;

    // In periods. A path is kicked only if it has fired since its last kick, so few kicks meet a greater age.
    private const double LongestAge = 1.1;

    // In standard deviations. A cluster in which a variable hardly varies must not magnify it.
    private const double LeastWidth = 0.01;

    private readonly double oldest;
    private readonly int[] variables;
    private readonly double[] scales;
    private readonly double[][] centres;
    private readonly double[][] widths;

    /// <param name="sample">Free states.</param>
    /// <param name="variables">Those that may tell the phase.</param>
    /// <param name="period">The mean interval.</param>
    public KMeansPartition(List<Look> sample, int[] variables, double period)
    {
        double SpreadOf(int variable) => sample.Select(look => look.State[variable]).PopulationStandardDeviation();
        this.variables = [.. variables.Where(variable => SpreadOf(variable) > 0)];
        oldest = LongestAge * period;
        scales =
        [
            .. this.variables.Select(SpreadOf),
            period / AgeWeight / Math.Sqrt(Math.Max(this.variables.Length, 1)),
        ];

        int stride = (sample.Count / Looks) | 1;
        double[][] points =
        [
            .. sample.Where((_, index) => index % stride == 0).Select(Scaled).OrderBy(point => point[^1]),
        ];
        centres =
        [
            .. Enumerable.Range(0, Count).Select(cluster => points[(int)((cluster + 0.5) * points.Length / Count)]),
        ];
        ILookup<int, double[]> members = points.ToLookup(Nearest);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            foreach (IGrouping<int, double[]> cluster in members)
            {
                centres[cluster.Key] = [.. scales.Select((_, axis) => cluster.Average(point => point[axis]))];
            }

            members = points.ToLookup(Nearest);
        }

        double Width(int cluster, int axis) =>
            Math.Sqrt(
                members[cluster]
                    .Select(point => Math.Pow(point[axis] - centres[cluster][axis], 2))
                    .DefaultIfEmpty()
                    .Average()
            ) + LeastWidth;
        widths = [.. centres.Select((_, cluster) => scales.Select((_, axis) => Width(cluster, axis)).ToArray())];
    }

    /// <summary>The number of terms of a <see cref="Local"/>.</summary>
    public int Size => scales.Length + 1;

    public Local Locate(Look look)
    {
        double[] point = Scaled(look);
        int cluster = Nearest(point);
        double[] terms = new double[Size];
        terms[0] = 1;
        for (int axis = 0; axis < point.Length; axis++)
        {
            terms[axis + 1] = (point[axis] - centres[cluster][axis]) / widths[cluster][axis];
        }

        return new Local(cluster, terms);
    }

    private double[] Scaled(Look look)
    {
        double[] point = new double[scales.Length];
        for (int axis = 0; axis < point.Length; axis++)
        {
            point[axis] =
                (axis < variables.Length ? look.State[variables[axis]] : Math.Min(look.Age, oldest)) / scales[axis];
        }

        return point;
    }

    private int Nearest(double[] point)
    {
        (int nearest, double least) = (0, double.PositiveInfinity);
        for (int cluster = 0; cluster < Count; cluster++)
        {
            double distance = 0;
            for (int axis = 0; axis < point.Length; axis++)
            {
                distance += (point[axis] - centres[cluster][axis]) * (point[axis] - centres[cluster][axis]);
            }

            (nearest, least) = distance < least ? (cluster, distance) : (nearest, least);
        }

        return nearest;
    }
}
