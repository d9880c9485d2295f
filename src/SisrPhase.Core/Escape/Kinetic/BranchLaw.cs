using MathNet.Numerics.Integration;
using MathNet.Numerics.Interpolation;
using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>
/// The jump process on one branch, in slow time: the progress u = sign(x)·y drifts at a speed, and jumps at a rate.
/// docs/kinetic.md derives the terms of first order in ε. Without them it is du/dt = M ± a at the rate k/ε.
/// </summary>
internal sealed class BranchLaw
{
    private readonly CubicSpline speed;
    private readonly CubicSpline logRate;
    private readonly CubicSpline delay;
    private readonly CubicSpline departure;
    private readonly CubicSpline crossing;

    public BranchLaw(WellTable table, Neuron neuron, Branch branch, bool corrected = true)
    {
        Branch = branch;
        End = table.Progress[^1];
        FoldWidth = table.FoldWidth;
        double offset = branch.Sign() * neuron.A;
        double epsilon = corrected ? neuron.Epsilon : 0;
        Well[] wells = table.Wells;
        double[] u = table.Progress;
        CubicSpline depth = table.Spline(i => corrected ? wells[i].SurvivorDepth : wells[i].Depth);
        double Delay(int i) => epsilon * (wells[i].DeepLag + (offset * wells[i].PlainLag));

        // x trails the moving well by ε v (dM/du)², and the rate trails it too.
        speed = table.Spline(i => (depth.Interpolate(u[i]) + offset) * (1 + (epsilon * Math.Pow(depth.Differentiate(u[i]), 2))));
        delay = table.Spline(Delay);
        logRate = table.Spline(i => wells[i].LogRate - Math.Log(neuron.Epsilon) - Delay(i));
        departure = table.Spline(i => epsilon * (wells[i].Lead + Settling(u[i])));
        crossing = table.Spline(i => epsilon * (wells[i].Lead - Flight(u[i], offset)));
    }

    public Branch Branch { get; }

    /// <summary>The last progress that is tabulated. Beyond either end, values are held.</summary>
    public double End { get; }

    public double FoldWidth { get; }

    public double Speed(double progress) => speed.Interpolate(Inside(progress));

    public double SpeedSlope(double progress) => progress < End ? speed.Differentiate(Inside(progress)) : 0;

    public double LogRate(double progress) => logRate.Interpolate(Inside(progress));

    public double LogRateSlope(double progress) => progress < End ? logRate.Differentiate(Inside(progress)) : 0;

    /// <summary>By how much the lag lowers ln(rate). The expansion in ε holds while this is small.</summary>
    public double Delay(double progress) => delay.Interpolate(Inside(progress));

    /// <summary>The progress on the other branch after a jump from here.</summary>
    public double Landing(double progress) => -(progress + departure.Interpolate(Inside(progress)));

    public double LandingSlope(double progress) => -(1 + departure.Differentiate(Inside(progress)));

    /// <summary>The progress at which a jump from here passes x = 0.</summary>
    public double Crossing(double progress) => progress + crossing.Interpolate(Inside(progress));

    // ∫ (x_far − x) dτ from the absorber into the far well: u gains this on a neuron that were there already.
    private static double Settling(double progress)
    {
        double far = Nullcline.Depth(-Descending(progress));
        return GaussLegendreRule.Integrate(x => 3 / ((x * x) + (x * far) + (far * far) - 3), QuasiStationaryState.Absorber, far, 4);
    }

    // ∫ (du/dτ)/ε dτ from x = 0 to the absorber.
    private static double Flight(double progress, double offset) =>
        GaussLegendreRule.Integrate(x => (offset - x) / (Nullcline.F(x) + Descending(progress)), 0, QuasiStationaryState.Absorber, 6);

    // Before this progress the barrier is near x = 0, and the descent is not the plain slide that these integrals assume.
    private static double Descending(double progress) => Math.Max(progress, 0.1);

    private double Inside(double progress) => Math.Clamp(progress, WellTable.Start, End);
}
