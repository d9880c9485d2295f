using System.Runtime.CompilerServices;
using SisrPhase.Equations;

namespace SisrPhase.Hybrid;

/// <summary>A stretch of a noiseless path: what it covered, and enough of it to count its spikes by any rule.</summary>
internal sealed class Stretch
{
    // Between this many states and twice as many are kept.
    private const int KeptStates = 64;

    private readonly EventSolver solver;
    private readonly int spikeRow;
    private readonly double workBefore;
    private readonly TurningPoints turns = new();
    private long stride = 1;

    /// <summary>Begins where a solver stands.</summary>
    public Stretch(EventSolver solver, int spikeRow)
    {
        (this.solver, this.spikeRow, workBefore) = (solver, spikeRow, solver.Work);
        (Start, End, Box) = (solver.Time, solver.Time, new Box(solver.Rows[..solver.Resets.Rows]));
        turns.Add(Start, solver.Rows[spikeRow]);
    }

    public double Start { get; }

    public double End { get; private set; }

    public double Duration => End - Start;

    public Box Box { get; }

    public long Steps { get; private set; }

    /// <summary>The operations that its steps took.</summary>
    public double Work { get; private set; }

    /// <summary>Those of the row in which spikes are counted.</summary>
    public (double Time, double Value)[] Turns => turns.All;

    /// <summary>If set, it takes the value of that row after every step.</summary>
    public List<(double Time, double Value)>? Course { get; init; }

    /// <summary>The moments at which resets were taken, with those resets.</summary>
    public List<(double Time, int[] Taken)> Resets { get; } = [];

    /// <summary>The variables at evenly spaced steps, which crowd where the motion is fast.</summary>
    public List<double[]> States { get; private set; } = [];

    /// <summary>Takes in the step that its solver has just taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extend()
    {
        (End, Work) = (solver.Time, solver.Work - workBefore);
        if (solver.HasReset)
        {
            Box.Cover(solver.Reached);
            turns.Add(End, solver.Reached[spikeRow]);
            Course?.Add((End, solver.Reached[spikeRow]));
            Resets.Add((End, [.. solver.Resets.Sequence]));
        }

        Box.Cover(solver.Rows);
        turns.Add(End, solver.Rows[spikeRow]);
        Course?.Add((End, solver.Rows[spikeRow]));
        if (Steps++ % stride == 0)
        {
            Keep(solver.Rows[..solver.Resets.Variables]);
        }
    }

    private void Keep(double[] state)
    {
        States.Add(state);
        if (States.Count == 2 * KeptStates)
        {
            States = [.. States.Where((_, index) => int.IsEvenInteger(index))];
            stride *= 2;
        }
    }
}
