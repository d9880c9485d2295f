using System.Runtime.CompilerServices;

namespace SisrPhase.Equations;

/// <summary>
/// Tells whether a step may have passed through a narrow window of the state: between two switches, or over one surface
/// and back, as where a peak grazes a threshold. The step's ends show nothing of it, so its error seems small.
/// </summary>
/// <param name="surfaces">The rows of a path that are 0 on a surface.</param>
/// <param name="firstSwitch">The rows from this one on are switches.</param>
/// <param name="rows">How many rows a path has.</param>
/// <param name="observe">Fills the rows from the variables and the time.</param>
internal sealed class Windows(int[] surfaces, int firstSwitch, int rows, Action<double[], double> observe)
{
    // Slopes are differences over this share of a step: far above rounding, and far below the step's own curvature.
    private const double Probe = 1e-6;

    // The slopes of a step that was cut short may be only rounding, and do not serve one that is so many times as long.
    private const double MostGrowth = 10;

    // An excursion below this share of a row's largest size is the solver's own error.
    private const double LeastExcursion = 1e-9;

    private readonly double[] probe = new double[rows];
    private readonly double[] largest = new double[rows];
    private double[] firstSlopes = new double[rows];
    private double[] lastSlopes = new double[rows];
    private bool knowsFirstSlopes;
    private double lastLength;

    /// <summary>Called after each step. If it was left as it was tried, the next one starts with its slopes.</summary>
    public void MoveOn(bool isAsTried) =>
        (firstSlopes, lastSlopes, knowsFirstSlopes) = (lastSlopes, firstSlopes, isAsTried);

    /// <summary>Of the step that the solver has just tried, which leads from some rows to others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MayLieIn(AdaptiveSolver solver, int variables, double[] before, double[] after)
    {
        double length = solver.LastLength;
        if (!knowsFirstSlopes || length > MostGrowth * lastLength)
        {
            Differentiate(solver.Previous, variables, before, Probe * length, firstSlopes);
            knowsFirstSlopes = true;
        }

        lastLength = length;
        Differentiate(solver.Current, variables, after, Probe * length, lastSlopes);
        bool mayGraze = false;
        foreach (int row in surfaces)
        {
            mayGraze |= MayGraze(row, before[row], after[row], length);
        }

        return mayGraze || CrossesTwoSwitches(before, after);
    }

    // Whether the row heads for 0 and turns back, so that the tangent at either end of the step would reach 0.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayGraze(int row, double first, double last, double length)
    {
        largest[row] = double.IsFinite(first) ? Math.Max(largest[row], Math.Abs(first)) : largest[row];
        double toZero = first < 0 ? length : -length;
        (double approach, double retreat) = (toZero * firstSlopes[row], -toZero * lastSlopes[row]);
        return (first < 0) == (last < 0)
            && Math.Min(approach, retreat) > LeastExcursion * largest[row]
            && (approach >= Math.Abs(first) || retreat >= Math.Abs(last));
    }

    // A comparison that is written twice is one switch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CrossesTwoSwitches(double[] before, double[] after)
    {
        int first = -1;
        for (int row = firstSwitch; row < rows; row++)
        {
            if ((before[row] < 0) != (after[row] < 0))
            {
                first = first < 0 ? row : first;
                if (Math.Abs(before[row]) != Math.Abs(before[first]) || Math.Abs(after[row]) != Math.Abs(after[first]))
                {
                    return true;
                }
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(SolutionPoint point, int variables, double[] here, double time, double[] slopes)
    {
        for (int variable = 0; variable < variables; variable++)
        {
            probe[variable] = point.State[variable] + (time * point.Rates[variable]);
        }

        observe(probe, point.Time + time);
        foreach (int row in surfaces)
        {
            slopes[row] = (probe[row] - here[row]) / time;
        }
    }
}
