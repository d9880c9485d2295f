using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// The resets of one path. Its rows are the variables, and then what <see cref="StepTerms.Watched"/> lists.
/// </summary>
internal sealed class PathResets
{
    private readonly Reset[] resets;
    private readonly ResetRoles roles;
    private readonly int variables;
    private readonly Evaluator watch;
    private readonly Evaluator[] maps;
    private readonly int[][] targets;
    private readonly double[] values;
    private readonly bool[] isDue;
    private readonly bool[] isTaken;

    public PathResets(OdeSystem system, ResetRoles roles, double[] parameters)
    {
        StepTerms terms = StepTerms.Of(system);
        this.roles = roles;
        resets = system.Model.Resets;
        variables = system.Variables.Count;
        Rows = variables + terms.Watched.Length;
        watch = terms.Watched.Length > 0 ? terms.WatchedTape.Compile(parameters) : (_, _, _, _) => { };
        maps = [.. terms.ResetTapes.Select(tape => tape.Compile(parameters))];
        targets = [.. resets.Select(reset => reset.NewValues.Keys.ToArray())];
        values = new double[Rows];
        (isDue, isTaken) = (new bool[Count], new bool[Count]);
    }

    public int Count => resets.Length;

    public int Rows { get; }

    /// <summary>How many resets it has taken.</summary>
    public long Taken { get; private set; }

    /// <summary>Fills the rows after the variables.</summary>
    public void Observe(double[] rows, double time)
    {
        watch(rows, [], time, values);
        for (int row = variables; row < Rows; row++)
        {
            rows[row] = values[row - variables];
        }
    }

    public bool IsMet(int reset, double[] before, double[] after) =>
        before[variables + reset] < 0 && after[variables + reset] >= 0;

    public bool IsAnyMet(double[] before, double[] after)
    {
        for (int reset = 0; reset < Count; reset++)
        {
            if (IsMet(reset, before, after))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Applies to the rows every reset that is met between two others, and then those that this sets off, each once at
    /// most. Returns the turns that they count.
    /// </summary>
    public int Take(double[] before, double[] after, double[] rows, double time)
    {
        Array.Clear(isTaken);
        int turns = 0;
        for (bool isFirst = true; FindDue(before, isFirst ? after : rows, isFirst); isFirst = false)
        {
            for (int reset = 0; reset < Count; reset++)
            {
                if (isDue[reset])
                {
                    Apply(reset, rows, time);
                    isTaken[reset] = true;
                    Taken++;
                    turns += roles.Turns[reset];
                }
            }

            Observe(rows, time);
        }

        return turns;
    }

    public void Apply(int reset, double[] rows, double time)
    {
        maps[reset](rows, [], time, values);
        for (int target = 0; target < targets[reset].Length; target++)
        {
            rows[targets[reset][target]] = values[target];
        }
    }

    // One wrap of an angle may land on the level of the other, which must not undo it.
    private bool FindDue(double[] before, double[] now, bool isFirst)
    {
        bool isAnyDue = false;
        for (int reset = 0; reset < Count; reset++)
        {
            isDue[reset] = !isTaken[reset] && (isFirst || !roles.IsWrap[reset]) && IsMet(reset, before, now);
            isAnyDue |= isDue[reset];
        }

        return isAnyDue;
    }
}
