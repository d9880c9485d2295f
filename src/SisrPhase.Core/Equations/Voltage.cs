namespace SisrPhase.Equations;

/// <summary>Which variable spikes, where nobody has said. Published files often begin with a gate.</summary>
internal static class Voltage
{
    /// <summary>In millivolts, a spike rises by at least the first, and to at least the second.</summary>
    public const double LeastSpike = 10;
    public const double LowestPeak = -30;

    // A membrane rests between these, in millivolts.
    private const double LowestRest = -120;
    private const double HighestRest = -25;

    public static bool IsMillivolts(double rest) => rest is >= LowestRest and <= HighestRest;

    /// <summary>
    /// Whether a motion between two values looks like millivolts, and is too low or small for spikes.
    /// </summary>
    public static bool IsSubthreshold(double low, double high) =>
        IsMillivolts(low) && (high <= LowestPeak || high - low <= LeastSpike);

    /// <summary>The first variable that its own reset ends a spike of, unless another is plainly the voltage.</summary>
    public static int? ByReset(OdeValues values)
    {
        OdeModel model = values.Model;
        int[] reset =
        [
            .. Enumerable
                .Range(0, model.Variables.Length)
                .Where(variable => model.Resets.Any(one => one.EndsSpikeOf(variable)) && !IsClock(model, variable)),
        ];
        if (reset.Length == 0)
        {
            return null;
        }

        return ByValue(values) is { } voltage && IsNamedSo(model, voltage) ? voltage : reset[0];
    }

    /// <summary>
    /// One that starts in millivolts. Or else the first, unless that is a gate and another is called v.
    /// </summary>
    public static int Of(OdeValues values)
    {
        OdeModel model = values.Model;
        if (ByValue(values) is { } voltage)
        {
            return voltage;
        }

        bool IsGate() =>
            Derivative.By([model.Drifts[0]], 0)[0] is { IsZero: false } slope && !slope.Variables().Contains(0);

        int[] named = [.. Enumerable.Range(0, model.Variables.Length).Where(variable => IsNamedSo(model, variable))];
        return named is [> 0, ..] && IsGate() ? named.MinBy(variable => model.Variables[variable].Length) : 0;
    }

    private static bool IsNamedSo(OdeModel model, int variable) => model.Variables[variable] is ['v' or 'V', ..];

    // One that is not called v must stand beside a first variable that looks like a gate.
    private static int? ByValue(OdeValues values)
    {
        double[] start = values.InitialState();
        int[] found =
        [
            .. Enumerable
                .Range(0, start.Length)
                .Where(variable => IsMillivolts(start[variable]) && !values.Model.Drifts[variable].IsZero),
        ];
        IEnumerable<int> named = found.Where(variable => IsNamedSo(values.Model, variable));
        return named
            .Concat(found.Where(variable => variable == 0 || (start.Length > 2 && start[0] is >= 0 and <= 1)))
            .Cast<int?>()
            .FirstOrDefault();
    }

    // One that runs by itself and drives the first variable is only the clock of a stimulus.
    private static bool IsClock(OdeModel model, int variable) =>
        variable > 0
        && model.Rates[0].Drift.Variables().Contains(variable)
        && model.Rates[variable].Drift.Variables().All(other => other == variable);
}
