using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>How far the step may move ω_e, as a share of it, and the longest step that keeps this small.</summary>
/// <remarks>
/// Euler's bias is linear in h = dt/ε, and has three causes. Each factor below bounds what was measured for a from 0 to
/// 1.6, ε from 1e-4 to 0.1 and D from 1e-3 to 1. They only choose the step: no result is corrected by them.
/// </remarks>
/// <param name="wells">The neuron's wells, which tell whether it is silent.</param>
/// <param name="neuron">Its parameters.</param>
/// <param name="cycle">The cycle of distance matching, if it has one.</param>
/// <param name="stepper">The scheme that takes the steps.</param>
internal sealed class NeuronStepAdvice(FastSlowSystem wells, Neuron neuron, SlowCycle? cycle, ClassicalStepper stepper)
    : IStepAdvice
{
    private readonly bool firesAlone = wells.Silence is null;

    // A default step may bias the firing rate by this share.
    private const double Accepted = 0.006;

    // Where ε is large a shorter step costs little, and so leaves hardly any bias.
    private const double LongestStep = 1e-4;

    // Steps are ε over one of these. Few and round values let the points of a sweep share vector lanes.
    // With still more steps, what one of them adds to x would drown in rounding.
    private static readonly int[] StepsPerEpsilon = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000];

    public bool HasBound => true;

    /// <summary>Both steppers need (dt/ε)(x² − 1) &lt; 2 at x = ±2 after a jump, and at the fixed point.</summary>
    public static double StabilityLimit(Neuron neuron) =>
        2 * neuron.Epsilon / Potential.Curvature(Math.Max(2, Math.Abs(neuron.A)));

    public double StepFor(bool hasInput) =>
        Math.Min(AccurateStep(hasInput), StabilityLimit(neuron) * stepper.StableShare);

    public double? BiasAt(double step) => BiasAt(step, hasInput: false);

    public IEnumerable<Warning> Warnings(double step, bool hasInput)
    {
        double bias = BiasAt(step, hasInput);
        if (bias > Tolerance.Frequency.Share)
        {
            yield return IStepAdvice.Biased(stepper.Name, step, "bias the firing rate", bias);
        }
        else if (stepper.Order == 1 && step > neuron.Epsilon / 4)
        {
            yield return new Warning(
                WarningCode.StepCoarse,
                "The step is more than eps/4, so Euler's method is coarse. Its bias grows in proportion to dt/eps.",
                IStepAdvice.Remedy
            );
        }
    }

    private double AccurateStep(bool hasInput)
    {
        double slope = Slope(hasInput);
        bool Suffices(int steps) => slope / steps <= Accepted && neuron.Epsilon / steps <= LongestStep * (1 + 1e-9);
        return stepper.StepFactor * neuron.Epsilon / StepsPerEpsilon.FirstOrDefault(Suffices, StepsPerEpsilon[^1]);
    }

    private double BiasAt(double step, bool hasInput)
    {
        double ofEuler = Slope(hasInput) * step / neuron.Epsilon;
        double growth = Math.Pow(Math.Max(step / AccurateStep(hasInput), 1), stepper.Order - 1);
        return ofEuler / stepper.StepFactor * growth;
    }

    // Euler's bias over dt/ε. An input can make a silent neuron fire.
    private double Slope(bool hasInput)
    {
        bool escapes = (hasInput || firesAlone) && neuron.Noise >= Neuron.LeastNoise;
        return OfFlights() + OfFocus() + (escapes ? OfEscapes() : 0);
    }

    // Each jump comes a few steps late.
    private double OfFlights() => 0.45 * Math.Sqrt(neuron.Epsilon);

    // Near the Hopf point the fixed point is a focus, and Euler's step takes from its weak damping.
    private double OfFocus() =>
        Math.Abs(neuron.A) > 0.95
            ? 22 * neuron.Epsilon * neuron.Epsilon / Math.Sqrt(Math.Max(neuron.Noise, Neuron.LeastNoise))
            : 0;

    // The step changes the escape rate in proportion to the well's curvature. Without a cycle, ω_e is that rate.
    private double OfEscapes()
    {
        double ofRate = Math.Max(0.35, 0.7 * Potential.Curvature(Math.Min(Math.Abs(neuron.A), 2)));
        return ofRate * (cycle?.RateSensitivity ?? 1);
    }
}
