using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>The steps of Eqs. (1), (6) and (8), for a block of neurons. This is the hot loop.</summary>
/// <remarks>
/// During one tick the input to the slow variable is constant, so b = a + input is too. With v = x + b and h = dt/ε
/// Euler's step is
/// <code>
/// v += h (−v³/3 + b v² + (1 − b²) v + f(−b) − y₀) + s + √(D h) N(0, 1)
/// s −= h dt v
/// </code>
/// where s = −h (y − y₀) holds what y has gained in this tick. Kept apart from y, that gain survives single precision.
/// </remarks>
internal sealed class NeuronKernel<T>(IDeviates noise, int count, double step, double epsilon)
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
    private readonly LaneRows factors = new(Factor.Rows);

    public LaneRows X { get; } = new(1);

    public LaneRows Y { get; } = new(1);

    /// <summary>What rounding has left out of Y.</summary>
    public LaneRows YResidue { get; } = new(1);

    /// <summary>b = a + input.</summary>
    public LaneRows Bias { get; } = new(1);

    /// <summary>√(D h).</summary>
    public LaneRows Sigma => factors;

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
    public void Advance<TStep>(int steps)
        where TStep : struct, INeuronStep
    {
        Open<TStep>();
        for (int done = 0; done < steps; done += Batch)
        {
            int batch = Math.Min(Batch, steps - done);
            noise.Fill(deviates, batch);
            for (int lane = 0; lane < count; lane += 4 * T.Count)
            {
                Step<TStep>(lane, done, batch);
            }
        }

        Close();
    }

    // Four vectors side by side hide the latency of each.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step<TStep>(int lane, int done, int steps)
        where TStep : struct, INeuronStep
    {
        (T v0, T v1, T v2, T v3) = LoadFour(ref v[lane]);
        (T s0, T s1, T s2, T s3) = LoadFour(ref s[lane]);
        T gain = T.All(-hdt);

        ref float own = ref factors[lane];
        ref float normal = ref deviates[lane];
        ref float trace = ref Trace[1 + (done / TraceStride), lane];
        for (int row = 0; row < steps; row += TraceStride)
        {
            for (int step = 0; step < TraceStride; step++)
            {
                TStep.Take(ref v0, ref s0, gain, ref normal, ref own);
                TStep.Take(ref v1, ref s1, gain, ref At(ref normal, 1), ref At(ref own, 1));
                TStep.Take(ref v2, ref s2, gain, ref At(ref normal, 2), ref At(ref own, 2));
                TStep.Take(ref v3, ref s3, gain, ref At(ref normal, 3), ref At(ref own, 3));
                normal = ref Unsafe.Add(ref normal, LaneRows.Width);
            }

            StoreFour(v0, v1, v2, v3, ref trace);
            trace = ref Unsafe.Add(ref trace, LaneRows.Width);
        }

        StoreFour(v0, v1, v2, v3, ref v[lane]);
        StoreFour(s0, s1, s2, s3, ref s[lane]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref float At(ref float first, int vector) => ref Unsafe.Add(ref first, vector * T.Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (T, T, T, T) LoadFour(ref float first) =>
        (T.Load(ref first), T.Load(ref At(ref first, 1)), T.Load(ref At(ref first, 2)), T.Load(ref At(ref first, 3)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreFour(T a, T b, T c, T d, ref float first)
    {
        a.Store(ref first);
        b.Store(ref At(ref first, 1));
        c.Store(ref At(ref first, 2));
        d.Store(ref At(ref first, 3));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Open<TStep>()
        where TStep : struct, INeuronStep
    {
        for (int lane = 0; lane < count; lane += T.Count)
        {
            T b = T.Load(ref Bias[lane]);
            T start = T.Load(ref X[lane]) + b;
            start.Store(ref v[lane]);
            start.Store(ref Trace[lane]);
            T.Load(ref Y[lane]).Store(ref startY[lane]);
            T.All(0).Store(ref s[lane]);

            T kappa = TStep.Correction(T.Load(ref X[lane]), T.Load(ref Sigma[lane]), h);
            T ofX = T.All(1) - kappa;
            T ofCube = T.Fma(kappa, T.All(-3), T.All(1));
            T nullcline = b * T.Fma(b * b, ofCube * T.All(1f / 3), T.All(0) - ofX);
            (T.All(h) * (nullcline - T.Load(ref Y[lane]))).Store(ref factors[Factor.Constant, lane]);
            (T.All(h) * (ofX - (b * b * ofCube))).Store(ref factors[Factor.Linear, lane]);
            (T.All(h) * b * ofCube).Store(ref factors[Factor.Square, lane]);
            (T.All(-h / 3) * ofCube).Store(ref factors[Factor.Cube, lane]);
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
