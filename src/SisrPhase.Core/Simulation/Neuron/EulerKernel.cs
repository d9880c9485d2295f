using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>The Euler–Maruyama steps of Eqs. (1), (6) and (8), for a block of neurons. This is the hot loop.</summary>
/// <remarks>
/// During one tick the input to the slow variable is constant, so b = a + input is too. With v = x + b and h = dt/ε a
/// step is
/// <code>
/// v += h (−v³/3 + b v² + (1 − b²) v + f(−b) − y₀) + s + √(D h) N(0, 1)
/// s −= h dt v
/// </code>
/// where s = −h (y − y₀) holds what y has gained in this tick. Kept apart from y, that gain survives single precision.
/// </remarks>
internal sealed class EulerKernel<T>(IDeviates noise, int count, double step, double epsilon)
    where T : struct, ILanes<T>
{
    /// <summary>Steps between two rows of the trace.</summary>
    public const int TraceStride = 4;

    // The noise of 64 steps fills 16 KiB, and stays in the first-level cache beside the trace.
    private const int Batch = 64;

    private readonly float h = (float)(step / epsilon);
    private readonly float hdt = (float)(step * step / epsilon);
    private readonly LaneRows deviates = new(Batch);
    private readonly LaneRows v = new(1);
    private readonly LaneRows s = new(1);
    private readonly LaneRows startY = new(1);
    private readonly LaneRows polynomial = new(3);

    public LaneRows X { get; } = new(1);

    public LaneRows Y { get; } = new(1);

    /// <summary>What rounding has left out of Y.</summary>
    public LaneRows YResidue { get; } = new(1);

    /// <summary>b = a + input.</summary>
    public LaneRows Bias { get; } = new(1);

    /// <summary>√(D h).</summary>
    public LaneRows Sigma { get; } = new(1);

    /// <summary>v at the start of the last tick and after every fourth step, from which jumps are located.</summary>
    public LaneRows Trace { get; } = new((NeuronDynamics.LongestTick / TraceStride) + 1);

    /// <summary>The state at a row of the trace. y follows from dy/dt = v by the trapezoidal rule.</summary>
    public (double X, double Y) StateAt(int row, int lane)
    {
        double sum = 0;
        for (int earlier = 0; earlier < row; earlier++)
        {
            sum += Trace[earlier, lane] + Trace[earlier + 1, lane];
        }

        return (Trace[row, lane] - Bias[lane], startY[lane] + (sum * TraceStride * step / 2));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int steps)
    {
        Open();
        for (int done = 0; done < steps; done += Batch)
        {
            int batch = Math.Min(Batch, steps - done);
            noise.Fill(deviates, batch);
            for (int lane = 0; lane < count; lane += 4 * T.Count)
            {
                Step<Twice<Twice<T>>>(lane, done, batch);
            }
        }

        Close();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step<TWide>(int lane, int done, int steps)
        where TWide : struct, ILanes<TWide>
    {
        TWide v = TWide.Load(ref this.v[lane]);
        TWide s = TWide.Load(ref this.s[lane]);
        TWide sigma = TWide.Load(ref Sigma[lane]);
        TWide constant = TWide.Load(ref polynomial[0, lane]);
        TWide linear = TWide.Load(ref polynomial[1, lane]);
        TWide square = TWide.Load(ref polynomial[2, lane]);
        TWide cube = TWide.All(-h / 3);
        TWide gain = TWide.All(-hdt);
        ref float deviate = ref deviates[lane];
        ref float trace = ref Trace[1 + (done / TraceStride), lane];
        for (int step = 0; step < steps; step++)
        {
            TWide normal = TWide.Load(ref Unsafe.Add(ref deviate, step * LaneRows.Width));
            TWide rest = TWide.Fma(normal, sigma, constant) + s + v;
            s = TWide.Fma(v, gain, s);
            v = TWide.Fma(TWide.Fma(TWide.Fma(v, cube, square), v, linear), v, rest);
            v.Store(ref Unsafe.Add(ref trace, (step >> 2) * LaneRows.Width));
        }

        v.Store(ref this.v[lane]);
        s.Store(ref this.s[lane]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Open()
    {
        for (int lane = 0; lane < count; lane += T.Count)
        {
            T b = T.Load(ref Bias[lane]);
            T start = T.Load(ref X[lane]) + b;
            start.Store(ref v[lane]);
            start.Store(ref Trace[lane]);
            T.Load(ref Y[lane]).Store(ref startY[lane]);
            T.All(0).Store(ref s[lane]);
            T nullcline = b * T.Fma(b * b, T.All(1f / 3), T.All(-1));
            (T.All(h) * (nullcline - T.Load(ref Y[lane]))).Store(ref polynomial[0, lane]);
            (T.All(h) * (T.All(1) - (b * b))).Store(ref polynomial[1, lane]);
            (T.All(h) * b).Store(ref polynomial[2, lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Close()
    {
        for (int lane = 0; lane < count; lane += T.Count)
        {
            (T.Load(ref v[lane]) - T.Load(ref Bias[lane])).Store(ref X[lane]);

            // Kahan's summation.
            T y = T.Load(ref Y[lane]);
            T gain = T.Fma(T.Load(ref s[lane]), T.All(-1 / h), T.Load(ref YResidue[lane]));
            T sum = y + gain;
            (gain - (sum - y)).Store(ref YResidue[lane]);
            sum.Store(ref Y[lane]);
        }
    }
}
