using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>How far the step may move ω_e, as a share of it, and the longest step that keeps this small.</summary>
/// <remarks>
/// Euler's bias is linear in h = dt/ε, and has three causes. Each factor below bounds what was measured for a from 0 to
/// 1.6, ε from 1e-4 to 0.1 and D from 1e-3 to 1. They only choose the step: no result is corrected by them.
/// </remarks>
internal sealed class StepBias
{
    private const double Accepted = 0.006;

    // Where ε is large a shorter step costs little, and so leaves hardly any bias.
    private const double LongestStep = 1e-4;

    // Steps are ε over one of these. Few and round values let the points of a sweep share vector lanes.
    // With still more steps, what one of them adds to x would drown in rounding.
    private static readonly int[] StepsPerEpsilon = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000];

    // Heun's step may be so many times Euler's for no more bias, over the same ranges.
    private const int HeunFactor = 4;

    private readonly bool isHeun;
    private readonly double epsilon;
    private readonly double slope;

    /// <summary>The cycle is that of distance matching, if it has one.</summary>
    public StepBias(Neuron neuron, SlowCycle? cycle, bool mayFire, StepMethod method)
    {
        isHeun = method == StepMethod.Heun;
        epsilon = neuron.Epsilon;
        bool escapes = mayFire && neuron.Noise >= Neuron.LeastNoise;
        slope = OfFlights(neuron) + OfFocus(neuron);
        if (escapes)
        {
            slope += OfEscapes(neuron, cycle);
        }
    }

    public double DefaultStep
    {
        get
        {
            bool Suffices(int steps) => slope / steps <= Accepted && epsilon / steps <= LongestStep * (1 + 1e-9);
            return (isHeun ? HeunFactor : 1) * epsilon / StepsPerEpsilon.FirstOrDefault(Suffices, StepsPerEpsilon[^1]);
        }
    }

    public double At(double step)
    {
        double ofEuler = slope * step / epsilon;
        return isHeun ? ofEuler / HeunFactor * Math.Max(step / DefaultStep, 1) : ofEuler;
    }

    // Each jump comes a few steps late.
    private static double OfFlights(Neuron neuron) => 0.45 * Math.Sqrt(neuron.Epsilon);

    // Near the Hopf point the fixed point is a focus, and Euler's step takes from its weak damping.
    private static double OfFocus(Neuron neuron) =>
        Math.Abs(neuron.A) > 0.95
            ? 22 * neuron.Epsilon * neuron.Epsilon / Math.Sqrt(Math.Max(neuron.Noise, Neuron.LeastNoise))
            : 0;

    // The step changes the escape rate in proportion to the well's curvature. Without a cycle, ω_e is that rate.
    private static double OfEscapes(Neuron neuron, SlowCycle? cycle)
    {
        double ofRate = Math.Max(0.35, 0.7 * Potential.Curvature(Math.Min(Math.Abs(neuron.A), 2)));
        return ofRate * (cycle?.RateSensitivity ?? 1);
    }
}
