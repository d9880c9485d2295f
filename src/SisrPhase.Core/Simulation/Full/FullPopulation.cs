using System.Runtime.CompilerServices;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Neurons of the full model: feeds the kernel, and finds the jumps in what it did.</summary>
/// <remarks>A jump is the pass through x = 0. The next one counts only after the far branch, |x| &gt; 1, was reached.</remarks>
internal sealed class FullPopulation<T> : Population
    where T : struct, ILanes<T>
{
    private readonly EulerKernel<T> kernel;
    private readonly PhaseFrame[] frames;
    private readonly Branch[] branches;
    private readonly long[] windings;
    private readonly double step;
    private readonly LaneRows a = new(1);
    private readonly LaneRows startY = new(1);

    // A lane has news when heading · x passes its mark: 0 on the way out of a well, then 1 on the way into the next.
    private readonly LaneRows heading = new(1);
    private readonly LaneRows mark = new(1);

    public FullPopulation(Oscillator[] members, Pace pace)
        : base(members.Length)
    {
        step = pace.Step;
        kernel = new EulerKernel<T>([.. members.Select(member => member.Seed)], step, pace.Epsilon);
        frames = new PhaseFrame[Count];
        branches = new Branch[Count];
        windings = new long[Count];
        for (int lane = 0; lane < Count; lane++)
        {
            var dynamics = (FullDynamics)members[lane].Dynamics;
            frames[lane] = dynamics.Frame;
            (branches[lane], double x, double y) = dynamics.Frame.Start(members[lane]);
            kernel.X[lane] = (float)x;
            kernel.Y[lane] = (float)y;
            kernel.Sigma[lane] = (float)Math.Sqrt(dynamics.Neuron.Noise * step / pace.Epsilon);
            a[lane] = kernel.Bias[lane] = (float)dynamics.Neuron.A;
            heading[lane] = -branches[lane].Sign();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Publish(int steps)
    {
        T half = T.All((float)(steps * step / 2));
        for (int lane = 0; lane < Count; lane += T.Count)
        {
            T.Fma(T.Load(ref kernel.X[lane]) + T.Load(ref kernel.Bias[lane]), half, T.Load(ref kernel.Y[lane])).Store(ref Output[lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(long stepsDone, int steps)
    {
        for (int lane = 0; lane < Count; lane += T.Count)
        {
            (T.Load(ref a[lane]) + T.Load(ref Input[lane])).Store(ref kernel.Bias[lane]);
            T.Load(ref kernel.Y[lane]).Store(ref startY[lane]);
        }

        kernel.Advance(steps);
        for (int first = 0; first < Count; first += T.Count)
        {
            if (T.AnyGreater(T.Load(ref heading[first]) * T.Load(ref kernel.X[first]), T.Load(ref mark[first])))
            {
                for (int lane = first; lane < Math.Min(first + T.Count, Count); lane++)
                {
                    if (heading[lane] * kernel.X[lane] > mark[lane])
                    {
                        Retrace(lane, stepsDone, steps);
                    }
                }
            }
        }

        // Once a lane has overflowed it stays NaN, so an occasional look is enough.
        if ((stepsDone & 0xFFFF) < steps)
        {
            for (int lane = 0; lane < Count; lane++)
            {
                RequireFinite(lane);
            }
        }
    }

    public override double Phase(int lane) => frames[lane].Phase(branches[lane], RequireFinite(lane), windings[lane]);

    public override (double X, double Y)? State(int lane) => (kernel.X[lane], RequireFinite(lane));

    private double RequireFinite(int lane) => float.IsFinite(kernel.X[lane]) && float.IsFinite(kernel.Y[lane])
        ? kernel.Y[lane]
        : throw new ParameterException("dt", FormattableString.Invariant($"must be below {step} here: Euler's method became unstable, as noise or input drove x far out."));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Retrace(int lane, long stepsDone, int steps)
    {
        float bias = kernel.Bias[lane];
        double y = startY[lane];
        for (int row = 0; row < steps / 4; row++)
        {
            float before = kernel.Trace[row, lane];
            float after = kernel.Trace[row + 1, lane];
            if (mark[lane] == 0 && heading[lane] * (after - bias) > 0)
            {
                double share = heading[lane] * (before - bias) < 0 ? (bias - before) / (after - before) : 0;
                Jumps.Add(new Jump(lane, branches[lane], (stepsDone + (4 * (row + share))) * step, y + (4 * share * step * bias)));
                branches[lane] = branches[lane].Other();
                windings[lane] += branches[lane] == Branch.Left ? 1 : 0;
                mark[lane] = 1;
            }

            if (mark[lane] == 1 && heading[lane] * (after - bias) > 1)
            {
                mark[lane] = 0;
                heading[lane] = -heading[lane];
            }

            y += 2 * step * (before + after);
        }
    }
}
