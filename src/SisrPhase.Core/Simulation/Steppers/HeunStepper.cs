using System.Runtime.CompilerServices;
using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Euler's step, with the drift replaced by its mean over the start and the end of that step.</summary>
internal sealed class HeunStepper : ClassicalStepper
{
    public override int Order => 2;

    public override int StepFactor => 4;

    public override double StableShare => 0.8;

    public override string Name => "heun";

    public override List<LaneValue>[] Increments(StepStages stages)
    {
        RequireAdditiveNoise(stages.Model);
        List<LaneValue>[] increments = stages.EulerIncrements();
        LaneValue[] later = stages.DriftIncrements(stages.After(increments), stepsAhead: 1);
        foreach ((List<LaneValue> own, LaneValue second) in increments.Zip(later))
        {
            own[^1] = 0.5 * Lowering.Sum(own[^1], second);
        }

        return increments;
    }

    public override Action<int> TickOf<T>(NeuronKernel<T> kernel) => kernel.Advance<NeuronStep>;

    private static void RequireAdditiveNoise(OdeModel model)
    {
        int noisy = Array.FindIndex(model.Rates, rate => rate.Factors.Values.Any(factor => factor.Varies));
        if (noisy >= 0)
        {
            throw new ParameterException(
                "method",
                $"heun needs additive noise, but that of {model.Variables[noisy]} "
                    + "depends on the state or on t. Use auto or euler."
            );
        }
    }

    /// <summary>The mean of the start, and of the end of two Euler steps with the same deviate.</summary>
    private readonly struct NeuronStep : INeuronStep
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Take<T>(ref T v, ref T s, T gain, ref float normal, ref float factors)
            where T : struct, ILanes<T>
        {
            T push = Factor.Push<T>(ref normal, ref factors) + s;
            T ahead = Factor.Cubic(v, push + v, ref factors);
            T sum = v + ahead;
            T second = Factor.Cubic(ahead, T.Fma(v, gain, push) + sum, ref factors);
            s = T.Fma(sum, gain * T.All(0.5f), s);
            v = second * T.All(0.5f);
        }

        // In a well the two stages scatter too widely, by the share z²/(4 + 2z + z²) with z = h f′, and so misplace
        // the mean of x. The drift κ (x³ − x) undoes that, for κ = h² D/(8 + 4z + 2z²). This is its series to z³.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Correction<T>(T x, T sigma, float h)
            where T : struct, ILanes<T>
        {
            T z = T.Clamp(T.Fma(x * x, T.All(-h), T.All(h)), T.All(-1.5f), T.All(0));
            T series = T.Fma(T.Fma(z * z, T.All(1f / 8), T.All(-0.5f)), z, T.All(1));
            return T.All(h / 8) * sigma * sigma * series;
        }
    }
}
