using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// A stretch of a noiseless path: the range of each of its rows, and how often the spike's row turned round.
/// </summary>
internal sealed class Stretch
{
    // Between this many states and twice as many are kept.
    private const int KeptStates = 64;

    private readonly List<double[]> states = [];
    private long stride = 1;
    private double? last;
    private double heading;

    private Stretch(AdaptivePath solver)
    {
        Start = solver.Time;
        (FirstRows, Low, High) = ([.. solver.Rows], [.. solver.Rows], [.. solver.Rows]);
    }

    public double Start { get; }

    public double End { get; private set; }

    public double[] FirstRows { get; }

    public double[] Low { get; }

    public double[] High { get; }

    public long Steps { get; private set; }

    public double Work { get; private set; }

    public long Reversals { get; private set; }

    /// <summary>Rows at evenly spaced steps, which crowd where the motion is fast.</summary>
    public IReadOnlyList<double[]> Rows => states;

    /// <summary>
    /// Follows a path until a time, or until it has done so much work in all. Null if a step fails.
    /// </summary>
    public static Stretch? Follow(AdaptivePath solver, int spikeRow, double until, double mostWork)
    {
        var stretch = new Stretch(solver);
        double workBefore = solver.Work;
        List<Jump> jumps = [];
        while (solver.Time < until && solver.Work < mostWork)
        {
            if (!solver.Step(until, jumps))
            {
                return null;
            }

            jumps.Clear();
            if (solver.BeforeReset is { } reached)
            {
                stretch.Cover(reached, spikeRow);
            }

            stretch.Cover(solver.Rows, spikeRow);
            stretch.Keep(solver.Rows);
        }

        (stretch.End, stretch.Work) = (solver.Time, solver.Work - workBefore);
        return stretch;
    }

    public double Width(int row) => High[row] - Low[row];

    private void Cover(double[] rows, int spikeRow)
    {
        double change = rows[spikeRow] - (last ?? FirstRows[spikeRow]);
        Reversals += change * heading < 0 ? 1 : 0;
        (last, heading) = (rows[spikeRow], change == 0 ? heading : Math.CopySign(1, change));
        for (int row = 0; row < rows.Length; row++)
        {
            (Low[row], High[row]) = (Math.Min(Low[row], rows[row]), Math.Max(High[row], rows[row]));
        }
    }

    private void Keep(double[] rows)
    {
        if (Steps++ % stride == 0)
        {
            states.Add([.. rows]);
        }

        if (states.Count == 2 * KeptStates)
        {
            double[][] thinned = [.. states.Where((_, index) => int.IsEvenInteger(index))];
            states.Clear();
            states.AddRange(thinned);
            stride *= 2;
        }
    }
}
