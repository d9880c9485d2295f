using MathNet.Numerics;
using SisrPhase.Escape;

namespace SisrPhase.FokkerPlanck;

/// <summary>
/// A smooth stretching x(u) of one axis, along which equal steps of u resolve the density equally well. It is a broken
/// line whose corners are rounded by a Gaussian, so that a scheme of high order keeps its order.
/// </summary>
internal sealed class AxisMap
{
    // The standard deviation in u of the Gaussian that rounds the corners.
    private const double Rounding = 1.5;

    // The largest slope of the length scale along x, so that neighbouring cells have similar sizes.
    private const double Grading = 0.4;

    // Beyond this many standard deviations the Gaussian is below rounding.
    private const double Cutoff = 9;

    private readonly double origin;
    private readonly double firstScale;
    private readonly (double At, double Change)[] corners;

    /// <param name="edges">The edges of the cells of a rough grid, in rising order.</param>
    /// <param name="wanted">The length over which the density changes in each.</param>
    public AxisMap(double[] edges, double[] wanted)
    {
        double[] scales = Graded(edges, wanted);
        Range = new Interval(edges[0], edges[^1]);
        origin = edges[0];
        firstScale = scales[0];
        corners = new (double, double)[scales.Length - 1];
        for (int cell = 0; cell < scales.Length; cell++)
        {
            Length += (edges[cell + 1] - edges[cell]) / scales[cell];
            if (cell < corners.Length)
            {
                corners[cell] = (Length, scales[cell + 1] - scales[cell]);
            }
        }
    }

    public Interval Range { get; }

    /// <summary>The approximate range of u.</summary>
    public double Length { get; }

    public static AxisMap Even(Interval range) => new([range.From, range.To], [range.Width / 10]);

    /// <summary>x and its first two derivatives.</summary>
    public (double X, double Slope, double Curvature) At(double u)
    {
        (double x, double slope, double curvature) = (origin + (firstScale * u), firstScale, 0);
        foreach ((double at, double change) in corners)
        {
            double z = (u - at) / Rounding;
            if (z < -Cutoff)
            {
                break;
            }

            double bell = z > Cutoff ? 0 : Math.Exp(-z * z / 2) / Math.Sqrt(Math.Tau);
            double share = z > Cutoff ? 1 : SpecialFunctions.Erfc(-z / Math.Sqrt(2)) / 2;
            x += change * Rounding * ((z * share) + bell);
            slope += change * share;
            curvature += change * bell / Rounding;
        }

        return (x, slope, curvature);
    }

    public double Inverse(double x) => Roots.Beyond(u => At(u).X - x, Length / 2, 1, -1);

    private static double[] Graded(double[] edges, double[] wanted)
    {
        double Centre(int cell) => (edges[cell] + edges[cell + 1]) / 2;
        double Allowed(int cell) =>
            wanted.Select((scale, other) => scale + (Grading * Math.Abs(Centre(cell) - Centre(other)))).Min();
        return [.. wanted.Select((_, cell) => Allowed(cell))];
    }
}
