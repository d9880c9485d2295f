using MathNet.Numerics.Interpolation;
using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>The jump process at one progress along a branch.</summary>
/// <param name="Progress">The coordinate u, which grows along the slow motion.</param>
/// <param name="Speed">du/dt.</param>
/// <param name="LogRate">The logarithm of the rate of jumping.</param>
/// <param name="Delay">By how much the lag behind the moving well has lowered LogRate.</param>
/// <param name="Departure">The change of u from a jump to the landing on the other branch.</param>
/// <param name="Crossing">The change of u from a jump to the crossing that a simulation reports.</param>
internal readonly record struct LawPoint(
    double Progress,
    double Speed,
    double LogRate,
    double Delay = 0,
    double Departure = 0,
    double Crossing = 0
);

/// <summary>The laws of both branches, the width of the narrower fold, and a step in time that resolves it.</summary>
internal sealed record JumpLaws(BranchLaw Left, BranchLaw Right, double FoldWidth, double Step)
{
    /// <summary>Why the laws may be off, or null.</summary>
    public Warning? Warning { get; init; }

    /// <summary>
    /// The neuron's step at a noise D. It is a small part of the fold's width, and moves ω_e by 1e-4.
    /// </summary>
    public static double StepFor(double noise) => Math.Min(0.00625 * Math.Pow(noise / 0.01, 2.0 / 3), 0.01);
}

/// <summary>
/// The jump process on one branch: the progress u of the scaling drifts at a speed, and jumps at a rate.
/// </summary>
/// <param name="branch">The left or right branch.</param>
/// <param name="points">From <see cref="Start"/> on, in rising order. Beyond either end, values are held.</param>
/// <param name="scaling">The nondimensionalisation that relates u to y.</param>
/// <param name="diffusion">Gives the law's <see cref="Diffusion"/> at a progress.</param>
internal sealed class BranchLaw(
    Branch branch,
    LawPoint[] points,
    Nondimensionalisation scaling,
    Func<BranchLaw, double, double> diffusion
)
{
    /// <summary>The progress at which every law begins, well before any landing.</summary>
    public const double Start = -1.2;

    private readonly CubicSpline speed = Spline(points, point => point.Speed);
    private readonly CubicSpline logRate = Spline(points, point => point.LogRate);
    private readonly CubicSpline delay = Spline(points, point => point.Delay);
    private readonly CubicSpline departure = Spline(points, point => point.Departure);
    private readonly CubicSpline crossing = Spline(points, point => point.Crossing);

    public Branch Branch => branch;

    public Nondimensionalisation Scaling => scaling;

    /// <summary>dy/du.</summary>
    public double Stride => scaling.Stride(branch);

    /// <summary>The last progress that is tabulated.</summary>
    public double End { get; } = points[^1].Progress;

    public double Y(double progress) => scaling.Y(branch, progress);

    public double ProgressAt(double y) => scaling.Progress(branch, y);

    public double Speed(double progress) => speed.Interpolate(Inside(progress));

    public double SpeedSlope(double progress) => progress < End ? speed.Differentiate(Inside(progress)) : 0;

    public double LogRate(double progress) => logRate.Interpolate(Inside(progress));

    public double LogRateSlope(double progress) => progress < End ? logRate.Differentiate(Inside(progress)) : 0;

    /// <summary>By how much the lag lowers ln(rate). The expansion in ε holds while this is small.</summary>
    public double Delay(double progress) => delay.Interpolate(Inside(progress));

    /// <summary>The rate at which fluctuations of x would add variance to u. The jump process neglects this.</summary>
    public double Diffusion(double progress) => diffusion(this, progress);

    /// <summary>The progress on the other branch after a jump from here.</summary>
    public double Landing(double progress) => -(progress + departure.Interpolate(Inside(progress)));

    public double LandingSlope(double progress) => -(1 + departure.Differentiate(Inside(progress)));

    /// <summary>The progress at which a jump from here passes x = 0.</summary>
    public double Crossing(double progress) => progress + crossing.Interpolate(Inside(progress));

    private static CubicSpline Spline(LawPoint[] points, Func<LawPoint, double> value) =>
        CubicSpline.InterpolateNaturalSorted([.. points.Select(point => point.Progress)], [.. points.Select(value)]);

    private double Inside(double progress) => Math.Clamp(progress, Start, End);
}
