using SisrPhase.Escape;

namespace SisrPhase.FokkerPlanck;

/// <summary>What a rough density shows of one axis: how far it reaches, and over what length it changes.</summary>
/// <param name="axis">The axis whose marginal density is taken.</param>
/// <param name="others">The number of cells along the other axis.</param>
/// <param name="mass">The mass of a cell, given its index along this axis and then along the other.</param>
/// <param name="activity">The mass of the spikes, which must be resolved however rare they are.</param>
internal sealed class Marginal(GridAxis axis, int others, Func<int, int, double> mass, double activity)
{
    // As fractions of the activity: Tail may lie outside the box, and more than Crowded in an outermost cell shows that
    // the box is too small.
    private const double Tail = 1e-9;
    private const double Crowded = 1e-7;

    // A box that is too small grows by this fraction of its width.
    private const double Extension = 0.3;

    private readonly double[] masses =
    [
        .. Enumerable.Range(0, axis.Count).Select(cell => Enumerable.Range(0, others).Sum(other => mass(cell, other))),
    ];

    /// <summary>
    /// The stretching for the next round, over a box that is cut to the density, or grown where it is crowded.
    /// </summary>
    public AxisMap Next(Func<double, bool> isDefined, Interval? kept)
    {
        bool IsNeeded(int cell) =>
            Math.Min(masses.Take(cell + 2).Sum(), masses.Skip(cell - 1).Sum()) > Tail * activity
            || (axis.Edges[cell + 1] > kept?.From && axis.Edges[cell] < kept?.To);

        int[] needed = [.. Enumerable.Range(0, axis.Count).Where(IsNeeded)];
        (int first, int last) = (needed[0], needed[^1]);
        double width = axis.Edges[last + 1] - axis.Edges[first];
        List<double> edges = [.. axis.Edges[first..(last + 2)]];
        List<double> scales = [.. Enumerable.Range(first, last + 1 - first).Select(cell => ScaleAt(cell, width))];

        double Further(double edge, double step) =>
            isDefined(edge + step) ? edge + step : Roots.Edge(isDefined, edge, edge + step);
        if (masses[0] > Crowded * activity && !axis.HasWallBelow)
        {
            edges.Insert(0, Further(edges[0], -Extension * width));
            scales.Insert(0, width / 10);
        }

        if (masses[^1] > Crowded * activity && !axis.HasWallAbove)
        {
            edges.Add(Further(edges[^1], Extension * width));
            scales.Add(width / 10);
        }

        return new AxisMap([.. edges], [.. scales]);
    }

    // One over the root mean square slope of ln p, and longer where there is little mass for an error to act on.
    private double ScaleAt(int cell, double width)
    {
        (int low, int high) = (Math.Max(cell - 1, 0), Math.Min(cell + 1, axis.Count - 1));
        double change = 0;
        double total = 0;
        for (int other = 0; other < others; other++)
        {
            double Root(int at) => Math.Sqrt(mass(at, other) / axis.Widths[at]);
            change += Math.Pow(Root(high) - Root(cell), 2) + Math.Pow(Root(cell) - Root(low), 2);
            total += (Math.Pow(Root(high), 2) + Math.Pow(Root(low), 2) + (2 * Math.Pow(Root(cell), 2))) / 4;
        }

        double slope = total > 0 ? Math.Sqrt(2 * change / total) / axis.Widths[cell] : 0;
        double weight = Math.Pow(Math.Min(masses[cell] * width / (axis.Widths[cell] * activity), 1), 1.0 / 8);
        return 1 / ((weight * slope) + (8 / width));
    }
}
