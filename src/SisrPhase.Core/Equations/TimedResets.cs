namespace SisrPhase.Equations;

/// <summary>The resets that only the time sets off, by which a protocol switches its stimulus.</summary>
internal static class TimedResets
{
    // Their conditions are looked at so many times.
    private const int Looks = 1 << 16;

    /// <summary>The values that they have given by some time to variables which have no rate.</summary>
    public static Dictionary<int, double> Settings(OdeValues values, double until)
    {
        OdeModel model = values.Model;
        Reset[] timed = [.. model.Resets.Where(reset => reset.Condition.Dependence == Dependence.Time)];
        Formulas conditions = new Tape([.. timed.Select(reset => reset.Condition)]).Bind(values.Parameters);
        Formulas[] maps =
        [
            .. timed.Select(reset => new Tape(reset.Map(model.Variables.Length)).Bind(values.Parameters)),
        ];
        double[] state = values.InitialState();
        double[] before =
        [
            .. conditions(state, 0).Zip(timed, (value, reset) => value == 0 && reset.MayOpenRun ? -1 : value),
        ];
        for (int look = 0; look <= Looks && timed.Length > 0 && until >= 0; look++)
        {
            double time = until * look / Looks;
            double[] now = conditions(state, time);
            foreach (
                int reset in Enumerable.Range(0, timed.Length).Where(reset => before[reset] < 0 && now[reset] >= 0)
            )
            {
                state = maps[reset](state, time);
            }

            before = now;
        }

        return timed
            .SelectMany(reset => reset.NewValues.Keys)
            .Distinct()
            .Where(variable => model.Drifts[variable].IsZero)
            .ToDictionary(variable => variable, variable => state[variable]);
    }
}
