using MathNet.Numerics.Integration;
using MathNet.Numerics.Interpolation;
using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>
/// A well of a user's system for the kinetic theory. Its x is the system's, with the sign turned on the right branch,
/// and its fast time is counted in <see cref="WellGeometry.FastTime"/>.
/// </summary>
internal sealed class NumericWell(WellGeometry well) : WellShape
{
    // Where the noise vanishes or the formulas end, a cell is a wall of this height.
    private const double HighestStepUp = 100;
    private const double LeastShareOfNoise = 1e-9;

    // The step of a finite difference, as a share of the unit.
    private const double Shift = 1e-5;

    // At the fold the relaxation time diverges, so it is capped at this many fast times.
    private const double LongestRelaxation = 100;
    private const int QuadratureOrder = 8;

    private readonly int orientation = -well.Side.Sign();
    private readonly double epsilon = well.FastTime;

    public override double Noise { get; } =
        well.FastTime * well.Field.FastNoise(well.Scaling.EndOf(well.Side), well.Y(Nullcline.Fold));

    public override double Fold => Nullcline.Fold;

    public override double FoldWidth => well.FoldWidth;

    public override double Absorber => orientation * well.Scaling.EndOf(well.Side.Other());

    private double Span => well.Scaling.RightEnd - well.Scaling.LeftEnd;

    public override double Bottom(double progress) => orientation * well.Bottom(Clamped(progress));

    public override double BarrierOverNoise(double from, double to, double progress) =>
        Simpson(to - from, Steepness(from, progress), Steepness((from + to) / 2, progress), Steepness(to, progress));

    public override double[] Heights(double[] x, double progress)
    {
        double[] atPoints = [.. x.Select(place => Steepness(place, progress))];
        double[] heights = new double[x.Length];
        for (int i = 1; i < x.Length; i++)
        {
            double between = Steepness((x[i - 1] + x[i]) / 2, progress);
            heights[i] = heights[i - 1] + Simpson(x[i] - x[i - 1], atPoints[i - 1], between, atPoints[i]);
        }

        return heights;
    }

    public override double NoiseAt(double x, double progress) =>
        double.MaxNumber(epsilon * well.Field.FastNoise(orientation * x, Y(progress)), LeastShareOfNoise * Noise);

    // A cell beyond the formulas' domain holds nothing.
    public override double SlowDrift(double x, double progress) =>
        well.SlowDrift(orientation * x, Clamped(progress)) is var drift && double.IsFinite(drift) ? drift : 0;

    /// <summary>The jump process that docs/kinetic.md derives, or null if the formulas fail on the way.</summary>
    public BranchLaw? Law(WellTable table, WellGeometry far, bool corrected)
    {
        CubicSpline position = table.Spline(state => state.Position);
        double descent = FirstDescent();

        LawPoint At(double progress, Well state)
        {
            double logRate = state.LogRate - Math.Log(epsilon);
            if (!corrected)
            {
                return new LawPoint(progress, state.Depth, logRate);
            }

            // x trails the moving well by its speed times the time in which it relaxes.
            (double driftSlope, double relaxing) = Response(position, progress);
            double trailing = 1 - (driftSlope * relaxing * position.Differentiate(progress));
            double delay = epsilon * state.DeepLag;
            return new LawPoint(
                progress,
                Speed: state.SurvivorDepth * trailing,
                LogRate: logRate - delay,
                delay,
                Departure: (epsilon * state.Lead) + Settling(Math.Max(progress, descent), far),
                Crossing: (epsilon * state.Lead) - Flight(Math.Max(progress, descent))
            );
        }

        double Diffusion(BranchLaw _, double progress)
        {
            (double driftSlope, double relaxing) = Response(position, progress);
            double x = position.Interpolate(progress);
            double ofFast = driftSlope * driftSlope * relaxing * relaxing * NoiseAt(x, progress) / epsilon;
            return ofFast + (well.Field.SlowNoise(orientation * x, Y(progress)) / Math.Pow(well.Scaling.Scale, 2));
        }

        LawPoint[] points = [.. table.Progress.Zip(table.Wells, At)];
        bool isSound = points.All(at => double.IsFinite(at.Speed + at.LogRate + at.Departure + at.Crossing));
        return isSound ? new BranchLaw(well.Side, points, well.Scaling, Diffusion) : null;
    }

    private static double Simpson(double width, double first, double middle, double last)
    {
        double rise = width * (first + (4 * middle) + last) / 6;
        return double.IsNaN(rise) ? Math.Sign(width) * -HighestStepUp : Math.Clamp(rise, -HighestStepUp, HighestStepUp);
    }

    private double Clamped(double progress) => Math.Max(progress, well.Earliest);

    private double Y(double progress) => well.Y(Clamped(progress));

    private double Force(double x, double progress) => orientation * well.Field.F(orientation * x, well.Y(progress));

    private double Steepness(double x, double progress) =>
        orientation * well.Field.Steepness(orientation * x, Y(progress));

    // ∂(du/dt)/∂x, and the time 1/λ in which x relaxes. A well's bottom moves by dx/du = (∂f/∂u)/λ, and the mean
    // position does so too where noise rounds off the fold.
    private (double SlowDriftSlope, double Relaxing) Response(CubicSpline position, double progress)
    {
        double x = position.Interpolate(progress);
        double step = Shift * Span;
        double driftSlope = (SlowDrift(x + step, progress) - SlowDrift(x - step, progress)) / (2 * step);
        double push = orientation * well.Field.FByY(orientation * x, Y(progress)) * well.Scaling.Stride(well.Side);
        return (
            driftSlope,
            double.MinNumber(Math.Abs(position.Differentiate(progress) / push), LongestRelaxation * epsilon)
        );
    }

    // The progress from which the barrier lies well before the middle, so that x descends from the middle without
    // noise.
    private double FirstDescent()
    {
        double beforeMiddle = (orientation * well.Scaling.Middle) - (0.05 * Span);
        return Roots.Between(progress => Force(beforeMiddle, progress), -Fold, Fold);
    }

    // The change of u while x settles from the absorber into the far well, less that of a path already in the well.
    private double Settling(double progress, WellGeometry far)
    {
        double bottom = orientation * far.Bottom(Math.Max(-progress, far.Earliest));
        double at = Math.Min(progress, -far.Earliest);
        double Gain(double x) => (SlowDrift(x, at) - SlowDrift(bottom, at)) / Force(x, at);
        return GaussLegendreRule.Integrate(Gain, Absorber, bottom, QuadratureOrder);
    }

    // The change of u while x moves from the middle to the absorber.
    private double Flight(double progress)
    {
        double Gain(double x) => SlowDrift(x, progress) / Force(x, progress);
        return GaussLegendreRule.Integrate(Gain, orientation * well.Scaling.Middle, Absorber, QuadratureOrder);
    }
}
