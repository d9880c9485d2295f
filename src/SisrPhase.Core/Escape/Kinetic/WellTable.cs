using MathNet.Numerics.Interpolation;
using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>The quasi-stationary state at one position along a branch, in fast time.</summary>
/// <param name="LogRate">ln k.</param>
/// <param name="Depth">M, the mean of the slow drift g before escape. For the neuron it is the mean of |x|.</param>
/// <param name="SurvivorDepth">M̃, the mean slow drift of the paths that survive for long.</param>
/// <param name="Lead">(M − M̃)/k, what the way out of the well adds to the time integral of g.</param>
/// <param name="PlainLag">⟨ψ ∂χ/∂u⟩/k.</param>
/// <param name="DeepLag">⟨ψ g ∂χ/∂u⟩/k.</param>
internal readonly record struct Well(
    double LogRate,
    double Depth,
    double SurvivorDepth,
    double Lead,
    double PlainLag,
    double DeepLag
)
{
    /// <summary>The mean x among long survivors.</summary>
    public double Position { get; init; }
}

/// <summary>The quasi-stationary state of a well, along its branch.</summary>
internal sealed class WellTable
{
    /// <summary>So many points resolve the neuron's well.</summary>
    public const int UsualPoints = 140;

    // Below this rate, differences of order k drown in rounding. The ratios are all but constant there.
    private const double SmallestResolvedRate = 1e-8;

    // The table ends this many fold widths past the fold, where escape is immediate, but at most MostPastFold past it.
    private const double WidthsPastFold = 3;
    private const double MostPastFold = 0.5;

    private readonly Lazy<Func<double, Well>> smooth;

    private WellTable(WellShape shape, double[] progress, Well[] wells)
    {
        Shape = shape;
        Progress = progress;
        Wells = wells;
        smooth = new(Smoothed);
    }

    public WellShape Shape { get; }

    public double[] Progress { get; }

    public Well[] Wells { get; }

    public static WellTable Solve(WellShape shape, int points = UsualPoints)
    {
        double[] grid = GridFor(shape, points);
        var wells = new Well[grid.Length];
        Well resolved = default;
        for (int i = grid.Length - 1; i >= 0; i--)
        {
            var state = QuasiStationaryState.Solve(shape, grid[i]);
            if (state.Rate > SmallestResolvedRate)
            {
                (double plain, double deep) = state.Lag();
                resolved = new Well
                {
                    Lead = (state.Depth - state.SurvivorDepth) / state.Rate,
                    PlainLag = plain / state.Rate,
                    DeepLag = deep / state.Rate,
                };
            }

            wells[i] = resolved with
            {
                LogRate = Math.Log(state.Rate),
                Depth = state.Depth,
                SurvivorDepth = state.SurvivorDepth,
                Position = state.SurvivorPosition,
            };
        }

        return new WellTable(shape, grid, wells);
    }

    /// <summary>
    /// The table of a well whose noise lies between those of others, by Lagrange interpolation in ln D.
    /// It costs a hundredth of a solution.
    /// </summary>
    public static WellTable Between(WellShape shape, WellTable[] anchors)
    {
        double[] weights = [.. anchors.Select(anchor => LagrangeWeight(shape.Noise, anchor, anchors))];
        Well At(double progress)
        {
            Well sum = default;
            foreach ((WellTable anchor, double weight) in anchors.Zip(weights))
            {
                Well own = anchor.smooth.Value(Math.Min(progress, anchor.Progress[^1]));
                sum = new Well(
                    sum.LogRate + (weight * own.LogRate),
                    sum.Depth + (weight * own.Depth),
                    sum.SurvivorDepth + (weight * own.SurvivorDepth),
                    sum.Lead + (weight * own.Lead),
                    sum.PlainLag + (weight * own.PlainLag),
                    sum.DeepLag + (weight * own.DeepLag)
                );
            }

            return sum;
        }

        double[] grid = GridFor(shape, UsualPoints);
        return new WellTable(shape, grid, [.. grid.Select(At)]);
    }

    /// <summary>The table of every other point, with both ends.</summary>
    public WellTable Thinned()
    {
        int[] kept =
        [
            .. Enumerable.Range(0, Progress.Length).Where(i => i == 0 || int.IsOddInteger(Progress.Length - i)),
        ];
        return new WellTable(Shape, [.. kept.Select(i => Progress[i])], [.. kept.Select(i => Wells[i])]);
    }

    /// <summary>One of the wells' numbers as a smooth function of progress.</summary>
    public CubicSpline Spline(Func<Well, double> value) =>
        CubicSpline.InterpolateNaturalSorted(Progress, [.. Wells.Select(value)]);

    // The points are evenly spaced in asinh, so that they crowd around the fold.
    private static double[] GridFor(WellShape shape, int points)
    {
        double scale = 0.7 * shape.FoldWidth;
        double first = Math.Asinh((BranchLaw.Start - shape.Fold) / scale);
        double last = Math.Asinh(Math.Min(WidthsPastFold * shape.FoldWidth, MostPastFold) / scale);
        double At(int i) => shape.Fold + (scale * Math.Sinh(Interpolation.Lerp(first, last, i / (points - 1.0))));
        return [.. Enumerable.Range(0, points).Select(At)];
    }

    private static double LagrangeWeight(double noise, WellTable anchor, WellTable[] anchors)
    {
        double weight = 1;
        foreach (double other in anchors.Where(table => table != anchor).Select(table => table.Shape.Noise))
        {
            weight = weight * Math.Log(noise / other) / Math.Log(anchor.Shape.Noise / other);
        }

        return weight;
    }

    private Func<double, Well> Smoothed()
    {
        CubicSpline logRate = Spline(well => well.LogRate);
        CubicSpline depth = Spline(well => well.Depth);
        CubicSpline survivorDepth = Spline(well => well.SurvivorDepth);
        CubicSpline lead = Spline(well => well.Lead);
        CubicSpline plainLag = Spline(well => well.PlainLag);
        CubicSpline deepLag = Spline(well => well.DeepLag);
        return progress => new Well(
            logRate.Interpolate(progress),
            depth.Interpolate(progress),
            survivorDepth.Interpolate(progress),
            lead.Interpolate(progress),
            plainLag.Interpolate(progress),
            deepLag.Interpolate(progress)
        );
    }
}
