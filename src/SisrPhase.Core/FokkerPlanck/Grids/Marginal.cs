using SisrPhase.Escape;

namespace SisrPhase.FokkerPlanck;

/// <summary>
/// Paths that graze a level part there into those that spike and those that do not. The grid must resolve that edge.
/// </summary>
/// <param name="Level">The rearm level or the threshold.</param>
/// <param name="Share">The density where the drift runs along the level, over the highest on it.</param>
/// <param name="Layer">The width β/2v over which the noise of x blurs the edge.</param>
internal sealed record Grazing(double Level, double Share, double Layer);

/// <summary>What the spike levels need of their axis.</summary>
internal sealed record LevelNeeds(Interval Levels, Grazing[] Edges);

/// <summary>What a rough density shows of one axis: how far it reaches, and over what length it changes.</summary>
/// <param name="axis">The axis whose marginal density is taken.</param>
/// <param name="others">The number of cells along the other axis.</param>
/// <param name="mass">The mass of a cell, given its index along this axis and then along the other.</param>
/// <param name="activity">The mass of the spikes, which must be resolved however rare they are.</param>
/// <param name="ripples">The negative mass, which shows how well the grid resolves the density.</param>
internal sealed class Marginal(GridAxis axis, int others, Func<int, int, double> mass, double activity, double ripples)
{
    // As fractions of the activity: Tail may lie outside the box, and more than Crowded in an outermost cell shows that
    // the box is too small.
    private const double Tail = 1e-9;
    private const double Crowded = 1e-7;

    // Ripples put up to this share of their mass into an outermost cell. A larger box would only make them worse.
    private const double RipplesAtEnd = 0.03;

    // A box that is too small grows by this fraction of its width.
    private const double Extension = 0.3;

    // However close the levels are, they get this many cells for each that the density needs.
    private const double ShareOfLevels = 0.25;

    // The box reaches beyond each level by this share of their distance.
    private const double BeyondLevels = 0.1;

    // The cells at a level are shorter than the density needs by this factor at most.
    private const double MostSharpness = 30;

    private readonly double[] masses =
    [
        .. Enumerable
            .Range(0, axis.Count)
            .Select(cell => Math.Abs(Enumerable.Range(0, others).Sum(other => mass(cell, other)))),
    ];

    public double MassAtEnds => MassBelow + MassAbove;

    public bool IsCrowded => Math.Max(MassBelow, MassAbove) > MostAtEnd;

    private double MassBelow => axis.HasWallBelow ? 0 : masses[0];

    private double MassAbove => axis.HasWallAbove ? 0 : masses[^1];

    private double MostAtEnd => Math.Max(Crowded * activity, RipplesAtEnd * ripples);

    /// <summary>The place below which this share of the mass lies.</summary>
    public double Quantile(double share)
    {
        int cell = Enumerable.Range(0, axis.Count).First(last => masses.Take(last + 1).Sum() > share);
        return double.Lerp(axis.Edges[cell], axis.Edges[cell + 1], (share - masses.Take(cell).Sum()) / masses[cell]);
    }

    /// <summary>
    /// The stretching for the next round, over a box that is cut to the density, or grown where it is crowded.
    /// </summary>
    public AxisMap Next(Func<double, bool> isDefined, LevelNeeds? needs = null)
    {
        bool IsNeeded(int cell) =>
            Math.Min(masses.Take(cell + 2).Sum(), masses.Skip(cell - 1).Sum()) > Tail * activity
            || (needs is not null && Overlaps(cell, needs.Levels.Widened(BeyondLevels)));

        int[] needed = [.. Enumerable.Range(0, axis.Count).Where(IsNeeded)];
        (int first, int last) = (needed[0], needed[^1]);
        double width = axis.Edges[last + 1] - axis.Edges[first];
        List<double> edges = [.. axis.Edges[first..(last + 2)]];
        List<double> scales = [.. Enumerable.Range(first, last + 1 - first).Select(cell => ScaleAt(cell, width))];
        if (needs is not null)
        {
            MakeRoom(needs, edges, scales);
        }

        double Further(double edge, double step) =>
            isDefined(edge + step) ? edge + step : Roots.Edge(isDefined, edge, edge + step);
        if (MassBelow > MostAtEnd)
        {
            edges.Insert(0, Further(edges[0], -Extension * width));
            scales.Insert(0, width / 10);
        }

        if (MassAbove > MostAtEnd)
        {
            edges.Add(Further(edges[^1], Extension * width));
            scales.Add(width / 10);
        }

        return new AxisMap([.. edges], [.. scales]);
    }

    private static void MakeRoom(LevelNeeds needs, List<double> edges, List<double> scales)
    {
        (double rearm, double threshold) = needs.Levels;
        double length = scales.Select((scale, cell) => (edges[cell + 1] - edges[cell]) / scale).Sum();
        double betweenLevels = needs.Levels.Width / (ShareOfLevels * length);
        for (int cell = 0; cell < scales.Count; cell++)
        {
            bool Overlaps(double from, double to) => edges[cell + 1] >= from && edges[cell] <= to;
            double sharpness = needs
                .Edges.Where(edge => Overlaps(edge.Level, edge.Level))
                .Select(edge => edge.Share * Math.Min(scales[cell] / edge.Layer, MostSharpness))
                .Append(1)
                .Max();
            double own = scales[cell] / sharpness;
            scales[cell] = Overlaps(rearm, threshold) ? Math.Min(own, betweenLevels) : own;
        }
    }

    private bool Overlaps(int cell, Interval range) => axis.Edges[cell + 1] > range.From && axis.Edges[cell] < range.To;

    // One over the root mean square slope of ln p, and longer where there is little mass for an error to act on.
    private double ScaleAt(int cell, double width)
    {
        (int low, int high) = (Math.Max(cell - 1, 0), Math.Min(cell + 1, axis.Count - 1));
        double change = 0;
        double total = 0;
        for (int other = 0; other < others; other++)
        {
            double Root(int at) => Math.Sqrt(Math.Abs(mass(at, other)) / axis.Widths[at]);
            change += Math.Pow(Root(high) - Root(cell), 2) + Math.Pow(Root(cell) - Root(low), 2);
            total += (Math.Pow(Root(high), 2) + Math.Pow(Root(low), 2) + (2 * Math.Pow(Root(cell), 2))) / 4;
        }

        double slope = total > 0 ? Math.Sqrt(2 * change / total) / axis.Widths[cell] : 0;
        double weight = Math.Pow(Math.Min(masses[cell] * width / (axis.Widths[cell] * activity), 1), 1.0 / 8);
        return 1 / ((weight * slope) + (8 / width));
    }
}
