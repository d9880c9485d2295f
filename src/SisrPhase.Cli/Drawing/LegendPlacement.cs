using ScottPlot;

namespace SisrPhase.Cli.Drawing;

/// <summary>Finds room for a legend among curves whose shape is not known beforehand.</summary>
internal static class LegendPlacement
{
    // A legend's size, as shares of the panel's.
    private const double Width = 0.35;
    private const double Height = 0.35;

    /// <summary>The corner with the fewest points in it. Of equals, it is the one listed first.</summary>
    public static Alignment Emptiest(IEnumerable<Coordinates> points, AxisLimits limits)
    {
        Alignment[] corners = [Alignment.LowerLeft, Alignment.UpperRight, Alignment.UpperLeft, Alignment.LowerRight];
        bool IsIn(Alignment corner, Coordinates point)
        {
            bool isLeft = corner is Alignment.LowerLeft or Alignment.UpperLeft;
            bool isLow = corner is Alignment.LowerLeft or Alignment.LowerRight;
            double across = isLeft ? point.X - limits.Left : limits.Right - point.X;
            double up = isLow ? point.Y - limits.Bottom : limits.Top - point.Y;
            return across < Width * limits.HorizontalSpan && up < Height * limits.VerticalSpan;
        }

        return corners.MinBy(corner => points.Count(point => IsIn(corner, point)));
    }
}
