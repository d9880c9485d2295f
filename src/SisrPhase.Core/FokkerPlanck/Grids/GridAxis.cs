using MathNet.Numerics;

namespace SisrPhase.FokkerPlanck;

/// <summary>The cells along one axis. Its coordinate ξ counts them.</summary>
internal sealed class GridAxis
{
    // A level needs whole stencils on both its sides.
    private const int LeastBeyondLevel = 4;
    public const int LeastBetweenLevels = 8;

    // An end is at a wall if it is within this share of the width.
    private const double AtWall = 1e-8;

    /// <param name="map">How the axis is stretched.</param>
    /// <param name="cells">The approximate number of cells.</param>
    /// <param name="walls">An end that is at one of these must fall on an edge.</param>
    /// <param name="levels">The rearm level and the threshold, which must each fall on an edge between cells.</param>
    public GridAxis(AxisMap map, int cells, Interval walls, Interval? levels = null)
    {
        Range = map.Range;
        (HasWallBelow, HasWallAbove) = (
            Range.From - walls.From < AtWall * Range.Width,
            walls.To - Range.To < AtWall * Range.Width
        );
        (double from, double to) = (map.Inverse(Range.From), map.Inverse(Range.To));
        double step = (to - from) / cells;

        // What is added to equal steps of u, so that the ends meet the walls. It is a cubic in ξ, and 0 at the levels.
        Polynomial bend = new(0.0);
        if (levels is { } both)
        {
            (double low, double high) = (map.Inverse(both.From), map.Inverse(both.To));
            int between = Math.Max((int)Math.Round((high - low) / step), LeastBetweenLevels);
            step = (high - low) / between;
            int Beyond(double room) => (int)Math.Clamp(Math.Round(room / step), LeastBeyondLevel, 2 * cells);
            FirstAboveRearm = Beyond(low - from);
            FirstAboveThreshold = FirstAboveRearm + between;
            cells = FirstAboveThreshold + Beyond(to - high);
            (double first, double last) = (
                low - (FirstAboveRearm * step),
                high + ((cells - FirstAboveThreshold) * step)
            );
            double[] gaps = [HasWallBelow ? from - first : 0, 0, 0, HasWallAbove ? to - last : 0];
            bend =
                HasWallBelow || HasWallAbove
                    ? Polynomial.Fit([0, FirstAboveRearm, FirstAboveThreshold, cells], gaps, order: 3)
                    : bend;
            from = first;
        }

        (Polynomial slopeOfBend, Polynomial curvatureOfBend) = (
            bend.Differentiate(),
            bend.Differentiate().Differentiate()
        );
        (double X, double Slope, double Curvature) At(double place)
        {
            (double x, double slope, double curvature) = map.At(from + (place * step) + bend.Evaluate(place));
            double pace = step + slopeOfBend.Evaluate(place);
            return (x, slope * pace, (curvature * pace * pace) + (slope * curvatureOfBend.Evaluate(place)));
        }

        var centres = Enumerable.Range(0, cells).Select(cell => At(cell + 0.5)).ToArray();
        Edges = [.. Enumerable.Range(0, cells + 1).Select(edge => At(edge).X)];
        Centres = [.. centres.Select(centre => centre.X)];
        Widths = [.. centres.Select(centre => centre.Slope)];
        SecondDerivatives =
        [
            .. centres.Select(centre => -centre.Curvature / (centre.Slope * centre.Slope * centre.Slope)),
        ];
    }

    /// <summary>Where the formulas are known to have values. The outermost cells may reach a little further.</summary>
    public Interval Range { get; }

    public bool HasWallBelow { get; }

    public bool HasWallAbove { get; }

    public int Count => Centres.Length;

    public double[] Centres { get; }

    public double[] Edges { get; }

    /// <summary>dx/dξ.</summary>
    public double[] Widths { get; }

    /// <summary>d²ξ/dx².</summary>
    public double[] SecondDerivatives { get; }

    public int FirstAboveRearm { get; }

    public int FirstAboveThreshold { get; }

    /// <summary>The cell whose mirror image in a wall a cell beyond it is. Any other stays what it is.</summary>
    public int Mirrored(int cell) =>
        cell < 0 && HasWallBelow ? -1 - cell
        : cell >= Count && HasWallAbove ? (2 * Count) - 1 - cell
        : cell;
}
