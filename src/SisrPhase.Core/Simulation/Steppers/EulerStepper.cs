using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>X += h F(X) + √h G(X) N.</summary>
internal sealed class EulerStepper : ClassicalStepper
{
    public override int Order => 1;

    public override int StepFactor => 1;

    public override double StableShare => 1.0 / 3;

    public override string Name => "euler";

    public override List<LaneValue>[] Increments(StepStages stages) => stages.EulerIncrements();

    public override Action<int> TickOf<T>(NeuronKernel<T> kernel) => kernel.Advance<NeuronStep>;

    private readonly struct NeuronStep : INeuronStep
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Take<T>(ref T v, ref T s, T gain, ref float normal, ref float factors)
            where T : struct, ILanes<T>
        {
            T rest = Factor.Push<T>(ref normal, ref factors) + s + v;
            s = T.Fma(v, gain, s);
            v = Factor.Cubic(v, rest, ref factors);
        }

        public static T Correction<T>(T x, T sigma, float h)
            where T : struct, ILanes<T> => T.All(0);
    }
}
