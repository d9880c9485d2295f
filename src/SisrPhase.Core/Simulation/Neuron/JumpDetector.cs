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

    // A cap on Siegmund's shift of the levels, which must stay apart however coarse the step.
    private const double LargestShift = 0.4;

    // A path is examined once x, signed by its direction of travel, passes its next detection level: first the crossing
    // near 0, then the arrival near 1.
    private readonly LaneRows direction = new(1);
    private readonly LaneRows nextLevel = new(1);
    private readonly LaneRows crossingLevel = new(1);
    private readonly LaneRows furthestAdvance = new(1);
    private readonly Jump?[] pendingJump = new Jump?[count];
    private readonly Winding[] completed = new Winding[count];
    private readonly List<(int Lane, int Row)> arrivals = new(LaneRows.Width);
    private double nextReview;

    /// <summary>Puts a lane on a branch. The kernel must know its noise by now.</summary>
    public void Start(int lane, Branch branch)
    {
        double shift = Siegmund.Overshoot * kernel.Sigma[lane] * Math.Sqrt(Stride);
        crossingLevel[lane] = (float)-Math.Min(shift, LargestShift);
        nextLevel[lane] = crossingLevel[lane];
        direction[lane] = -branch.Sign();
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
            FindFurthestAdvance<VectorPair<VectorPair<T>>>(first, rows);
        }

        for (int first = 0; first < count; first += T.Count)
        {
            if (!T.AnyGreater(T.Load(ref furthestAdvance[first]), T.Load(ref nextLevel[first])))
            {
                continue;
            }

            for (int lane = first; lane < Math.Min(first + T.Count, count); lane++)
            {
                if (furthestAdvance[lane] > nextLevel[lane])
                {
                    ScanTrace(lane, stepsDone, rows, jumps);
                }
            }
        }
    }

    // A crossing with no arrival is kept for between half and all of the longest delay.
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
            if (pendingJump[lane]?.Time < now - patience)
            {
                pendingJump[lane] = null;
                nextLevel[lane] = crossingLevel[lane];
            }
        }
    }

    // Finds the largest direction · x in the tick. At strong noise x may pass the level and return, so the last value
    // is not enough.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindFurthestAdvance<TWide>(int first, int rows)
        where TWide : struct, ILanes<TWide>
    {
        ref float row = ref kernel.Trace[1, first];
        TWide sign = TWide.Load(ref direction[first]);
        TWide furthest = sign * TWide.Load(ref row);
        for (int left = rows - 1; left > 0; left--)
        {
            row = ref Unsafe.Add(ref row, LaneRows.Width);
            furthest = TWide.Max(furthest, sign * TWide.Load(ref row));
        }

        (furthest - (sign * TWide.Load(ref kernel.Bias[first]))).Store(ref furthestAdvance[first]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanTrace(int lane, long stepsDone, int rows, List<Jump> jumps)
    {
        float bias = kernel.Bias[lane];
        for (int row = 1; row <= rows; row++)
        {
            float advance = direction[lane] * (kernel.Trace[row, lane] - bias);
            if (advance > nextLevel[lane] && pendingJump[lane] is null)
            {
                pendingJump[lane] = Locate(lane, stepsDone, row);
                nextLevel[lane] = crossingLevel[lane] + 1;
            }

            if (advance > nextLevel[lane] && pendingJump[lane] is { } jump)
            {
                jumps.Add(jump);
                Arrive(lane, row);
            }
        }
    }

    // Interpolates the time and y at which x passed the level, between this row of the trace and the one before.
    private Jump Locate(int lane, long stepsDone, int row)
    {
        double level = direction[lane] * nextLevel[lane];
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
        pendingJump[lane] = null;
        nextLevel[lane] = crossingLevel[lane];
        direction[lane] = -direction[lane];
    }
}
