namespace SisrPhase.Equations;

/// <summary>What one reset does.</summary>
/// <param name="Targets">The variables that it changes.</param>
/// <param name="NewValues">Writes their new values.</param>
internal sealed record ResetMap(int[] Targets, Evaluator NewValues)
{
    /// <summary>Whether it takes an angle back by a whole turn.</summary>
    public bool IsWrap { get; init; }

    /// <summary>Whether t enters its condition.</summary>
    public bool IsTimed { get; init; }
}

/// <summary>
/// The rule by which every solver and kernel takes resets. Those that are met at one moment are taken in the order of
/// the file, each from the state that the last one left. Then come those whose conditions these jumps have crossed, and
/// so on. None is taken twice at one moment. XPPAUT has the same rule.
/// </summary>
/// <remarks>It works on rows: the variables, the condition of each reset, and any other watched values.</remarks>
/// <param name="variables">How many variables there are.</param>
/// <param name="watched">How many rows follow them.</param>
/// <param name="watch">Writes the values of those rows.</param>
/// <param name="maps">The resets.</param>
internal sealed class ResetRule(int variables, int watched, Evaluator watch, ResetMap[] maps)
{
    /// <summary>A condition's row is set to this to keep its reset armed, though the path is already past it.</summary>
    public const double Armed = -1e-30;

    // Two orders have the same outcome if they differ by less than this share of the values, which is rounding.
    private const double SameOutcome = 1e-9;

    private readonly double[] values = new double[variables + watched];
    private readonly double[] lifts = new double[maps.Length];
    private readonly List<int> sequence = [];

    public int Variables => variables;

    public int Count => maps.Length;

    public int Rows => values.Length;

    /// <summary>How many resets it has taken.</summary>
    public long Taken { get; private set; }

    /// <summary>The resets of the last moment, in the order in which they were taken.</summary>
    public IReadOnlyList<int> Sequence => sequence;

    public ResetMap this[int reset] => maps[reset];

    /// <summary>For a file's resets, from the tapes of the watched rows and of each reset's new values.</summary>
    public static ResetRule Of(
        OdeModel model,
        Tape watch,
        int watched,
        Tape[] newValues,
        double[] parameters,
        bool[] isWrap
    )
    {
        ResetMap MapOf(Reset reset, int index) =>
            new([.. reset.NewValues.Keys], newValues[index].Compile(parameters))
            {
                IsWrap = isWrap[index],
                IsTimed = reset.Condition.Dependence.HasFlag(Dependence.Time),
            };

        Evaluator ofRows = watched > 0 ? watch.Compile(parameters) : (_, _, _, _) => { };
        return new ResetRule(model.Variables.Length, watched, ofRows, [.. model.Resets.Select(MapOf)]);
    }

    /// <summary>Fills the rows after the variables.</summary>
    public void Observe(double[] rows, double time)
    {
        watch(rows, [], time, values);
        for (int row = variables; row < values.Length; row++)
        {
            rows[row] = values[row - variables];
        }

        for (int reset = 0; reset < lifts.Length; reset++)
        {
            rows[variables + reset] -= lifts[reset];
        }
    }

    /// <summary>From now on the reset's condition must pass 0 by so much more.</summary>
    public void Lift(int reset, double amount) => lifts[reset] += amount;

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

    /// <summary>Applies to some rows the resets that are met between two others, and all that these set off.</summary>
    public void Take(double[] before, double[] after, double[] rows, double time)
    {
        ListMet(before, after);
        TakeListed(before, rows, time);
        Taken += sequence.Count;
    }

    /// <summary>Whether the resets that are met between two rows would land elsewhere in the opposite order.</summary>
    public bool DependsOnOrder(double[] before, double[] after, double time)
    {
        // Conditions that have the same value are one surface, and nothing could change their order.
        ListMet(before, after);
        if (sequence.Count < 2 || sequence.DistinctBy(reset => before[variables + reset]).Count() < 2)
        {
            return false;
        }

        (double[] forward, double[] backward) = ([.. after], [.. after]);
        TakeListed(before, forward, time);
        ListMet(before, after);
        sequence.Reverse();
        TakeListed(before, backward, time);
        return Enumerable
            .Range(0, variables)
            .Any(row =>
                Math.Abs(forward[row] - backward[row]) > SameOutcome * (Math.Abs(forward[row]) + Math.Abs(after[row]))
            );
    }

    /// <summary>Changes the variables as one reset does.</summary>
    public void Apply(int reset, double[] rows, double time)
    {
        (int[] targets, Evaluator newValues) = maps[reset];
        newValues(rows, [], time, values);
        for (int target = 0; target < targets.Length; target++)
        {
            rows[targets[target]] = values[target];
        }
    }

    /// <summary>
    /// One wrap of an angle may land on the level of the other, and the angle may turn straight back.
    /// </summary>
    public void KeepWrapsArmed(double[] rows)
    {
        for (int reset = 0; reset < Count; reset++)
        {
            ref double condition = ref rows[variables + reset];
            condition = maps[reset].IsWrap ? Math.Min(condition, Armed) : condition;
        }
    }

    private void ListMet(double[] before, double[] after)
    {
        sequence.Clear();
        for (int reset = 0; reset < Count; reset++)
        {
            if (IsMet(reset, before, after))
            {
                sequence.Add(reset);
            }
        }
    }

    private void TakeListed(double[] before, double[] rows, double time)
    {
        for (int next = 0; next < sequence.Count; )
        {
            for (; next < sequence.Count; next++)
            {
                Apply(sequence[next], rows, time);
            }

            // No jump sets off a wrap, or one wrap would undo the other.
            Observe(rows, time);
            for (int reset = 0; reset < Count; reset++)
            {
                if (IsMet(reset, before, rows) && !maps[reset].IsWrap && !sequence.Contains(reset))
                {
                    sequence.Add(reset);
                }
            }
        }
    }
}
