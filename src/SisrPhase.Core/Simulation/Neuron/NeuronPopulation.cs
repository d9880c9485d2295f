using System.Runtime.CompilerServices;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Simulation;

/// <summary>Neurons of the full model: feeds the kernel, and reads their states from it.</summary>
internal sealed class NeuronPopulation<T> : Population
    where T : struct, ILanes<T>
{
    private const int StepsPerLook = 1 << 16;

    private readonly NeuronKernel<T> kernel;
    private readonly Action<int> takeTick;
    private readonly JumpDetector<T> detector;
    private readonly PlanarPhaseReader[] readers;
    private readonly double step;
    private readonly LaneRows a = new(1);
    private int tickSteps;

    public NeuronPopulation(Oscillator[] members, StepSchedule schedule)
        : base(members.Length)
    {
        step = schedule.Step;
        var noise = new Noise<T>([.. members.Select(member => member.Seed)]);
        kernel = new NeuronKernel<T>(noise, Count, step, schedule.Epsilon);
        takeTick = schedule.Stepper!.TickOf(kernel);
        detector = new JumpDetector<T>(kernel, Count, schedule);
        readers = new PlanarPhaseReader[Count];
        for (int lane = 0; lane < Count; lane++)
        {
            var dynamics = (NeuronDynamics)members[lane].Dynamics;
            readers[lane] = dynamics.Reader;
            (Branch branch, double x, double y) = dynamics.Reader.Start(members[lane]);
            kernel.X[lane] = (float)x;
            kernel.Y[lane] = (float)y;
            kernel.Sigma[lane] = (float)Math.Sqrt(dynamics.Neuron.Noise * step / schedule.Epsilon);
            a[lane] = (float)dynamics.Neuron.A;
            kernel.Bias[lane] = a[lane];
            detector.Start(lane, branch);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Publish(int steps)
    {
        T half = T.All((float)(steps * step / 2));
        for (int lane = 0; lane < Count; lane += T.Count)
        {
            T speed = T.Load(ref kernel.X[lane]) + T.Load(ref kernel.Bias[lane]);
            T.Fma(speed, half, T.Load(ref kernel.Y[lane])).Store(ref Output[lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(long stepsDone, int steps)
    {
        for (int lane = 0; lane < Count; lane += T.Count)
        {
            (T.Load(ref a[lane]) + T.Load(ref Input[lane])).Store(ref kernel.Bias[lane]);
        }

        takeTick(steps);
        detector.Search(stepsDone, steps, Jumps);
        tickSteps = steps;

        // Once a lane has overflowed it stays NaN, so an occasional look is enough.
        if (stepsDone % StepsPerLook < steps)
        {
            RequireSound();
        }
    }

    public override void RequireSound()
    {
        for (int lane = 0; lane < Count; lane++)
        {
            if (!float.IsFinite(kernel.X[lane] + kernel.Y[lane]))
            {
                throw new ParameterException(
                    "dt",
                    Invariant($"must be below {step} here: ")
                        + "Euler's method became unstable, as noise or input drove x far out."
                );
            }
        }
    }

    public override double Phase(int lane, int stepsAgo)
    {
        (double x, double y) = StateOf(lane, stepsAgo);
        return readers[lane].Phase(detector.WindingAt(lane, RowOf(stepsAgo), x), x, y);
    }

    public override double[] State(int lane, int stepsAgo)
    {
        (double x, double y) = StateOf(lane, stepsAgo);
        return [x, y];
    }

    private (double X, double Y) StateOf(int lane, int stepsAgo) =>
        stepsAgo == 0 ? (kernel.X[lane], kernel.Y[lane]) : kernel.StateAt(RowOf(stepsAgo), lane);

    private int RowOf(int stepsAgo) => (tickSteps - stepsAgo) / NeuronKernel<T>.TraceStride;
}
