using System.Runtime.CompilerServices;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Finds the jumps in the trace that the kernel leaves of each tick.</summary>
/// <remarks>
/// A jump is the first pass through x = 0, and is reported once the far branch, |x| &gt; 1, is reached. A pass after
/// which the neuron falls back and stays is forgotten: it would stand for a spike that comes a whole wait later.
/// </remarks>
internal sealed class JumpDetector<T>(NeuronKernel<T> kernel, int count, StepSchedule schedule)
    where T : struct, ILanes<T>
{
    private const int Stride = NeuronKernel<T>.TraceStride;

    // The levels must stay apart, however coarse the step.
    private const double LargestShift = 0.4;

    // A lane has news when heading · x passes its mark: the crossing near 0, then the arrival near 1.
    private readonly LaneRows heading = new(1);
    private readonly LaneRows mark = new(1);
    private readonly LaneRows crossing = new(1);
    private readonly LaneRows reach = new(1);
    private readonly Jump?[] begun = new Jump?[count];
    private readonly Winding[] completed = new Winding[count];
    private readonly List<(int Lane, int Row)> arrivals = new(LaneRows.Width);
    private double nextReview;

    /// <summary>Puts a lane on a branch. The kernel must know its noise by now.</summary>
    public void Start(int lane, Branch branch)
    {
        double shift = Siegmund.Overshoot * kernel.Sigma[lane] * Math.Sqrt(Stride);
        crossing[lane] = (float)-Math.Min(shift, LargestShift);
        mark[lane] = crossing[lane];
        heading[lane] = -branch.Sign();
        completed[lane] = Winding.StartingOn(branch);
    }

    /// <summary>The winding at a row of the last tick's trace, where the sign of x picks the branch.</summary>
    public Winding WindingAt(int lane, int row, double x)
    {
        Winding winding = completed[lane];
        foreach ((int arrived, int arrivalRow) in arrivals)
        {
            if (arrived == lane && arrivalRow > row)
            {
                winding = winding.After(-1);
            }
        }

        bool hasCrossed = x * winding.Branch.Sign() < 0;
        return hasCrossed ? winding.After(1) : winding;
    }

    /// <summary>Adds the jumps that the last tick completed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search(long stepsDone, int steps, List<Jump> jumps)
    {
        arrivals.Clear();
        ForgetStalePasses(stepsDone * schedule.Step);
        int rows = steps / Stride;
        for (int first = 0; first < count; first += 4 * T.Count)
        {
            FindReach<VectorPair<VectorPair<T>>>(first, rows);
        }

        for (int first = 0; first < count; first += T.Count)
        {
            if (!T.AnyGreater(T.Load(ref reach[first]), T.Load(ref mark[first])))
            {
                continue;
            }

            for (int lane = first; lane < Math.Min(first + T.Count, count); lane++)
            {
                if (reach[lane] > mark[lane])
                {
                    Retrace(lane, stepsDone, rows, jumps);
                }
            }
        }
    }

    // A pass is kept for at least half of the longest delay, and at most all of it.
    private void ForgetStalePasses(double now)
    {
        if (now < nextReview)
        {
            return;
        }

        double patience = schedule.LongestDelay / 2;
        nextReview = now + patience - (2 * schedule.Tick * schedule.Step);
        for (int lane = 0; lane < count; lane++)
        {
            if (begun[lane]?.Time < now - patience)
            {
                begun[lane] = null;
                mark[lane] = crossing[lane];
            }
        }
    }

    // The largest heading · x of the tick. At strong noise x may pass the mark and return, so its end tells nothing.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindReach<TWide>(int first, int rows)
        where TWide : struct, ILanes<TWide>
    {
        ref float row = ref kernel.Trace[1, first];
        TWide sign = TWide.Load(ref heading[first]);
        TWide furthest = sign * TWide.Load(ref row);
        for (int left = rows - 1; left > 0; left--)
        {
            row = ref Unsafe.Add(ref row, LaneRows.Width);
            furthest = TWide.Max(furthest, sign * TWide.Load(ref row));
        }

        (furthest - (sign * TWide.Load(ref kernel.Bias[first]))).Store(ref reach[first]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Retrace(int lane, long stepsDone, int rows, List<Jump> jumps)
    {
        float bias = kernel.Bias[lane];
        for (int row = 1; row <= rows; row++)
        {
            float advance = heading[lane] * (kernel.Trace[row, lane] - bias);
            if (advance > mark[lane] && begun[lane] is null)
            {
                begun[lane] = Locate(lane, stepsDone, row);
                mark[lane] = crossing[lane] + 1;
            }

            if (advance > mark[lane] && begun[lane] is { } jump)
            {
                jumps.Add(jump);
                Arrive(lane, row);
            }
        }
    }

    // x passed the mark between this row of the trace and the one before.
    private Jump Locate(int lane, long stepsDone, int row)
    {
        double level = heading[lane] * mark[lane];
        (double before, double y) = kernel.StateAt(row - 1, lane);
        double after = kernel.Trace[row, lane] - kernel.Bias[lane];
        bool straddles = (before - level) * (after - level) < 0;
        double share = straddles ? (before - level) / (before - after) : 0;
        double time = (stepsDone + (Stride * (row - 1 + share))) * schedule.Step;

        // At x = 0, dy/dt is the bias.
        double position = y + (Stride * share * schedule.Step * kernel.Bias[lane]);
        return new Jump(lane, completed[lane].Branch, time, position);
    }

    private void Arrive(int lane, int row)
    {
        arrivals.Add((lane, row));
        completed[lane] = completed[lane].After(1);
        begun[lane] = null;
        mark[lane] = crossing[lane];
        heading[lane] = -heading[lane];
    }
}
