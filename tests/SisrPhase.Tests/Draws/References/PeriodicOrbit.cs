namespace SisrPhase.Tests.Draws;

/// <summary>Follows a path until its state at a spike, the first variable's rise through a level, recurs.</summary>
internal static class PeriodicOrbit
{
    private const double Tolerance = 1e-10;

    /// <summary>States and periods this close are the same. It is a hundredth of the judge's bound.</summary>
    private const double Agreement = 1e-7;

    /// <summary>
    /// Null unless the path becomes periodic before the horizon, with one spike or one clear burst in a period.
    /// A second run, at half the tolerance and another level, must agree, so that neither decides the answer.
    /// </summary>
    public static Answer? Find(VectorField field, double[] initial, double horizon)
    {
        if (
            Intervals(field, initial, horizon, Tolerance, level: -0.5) is not { } coarse
            || Intervals(field, initial, horizon, Tolerance / 2, level: 1) is not { } fine
            || coarse.Length != fine.Length
            || Math.Abs(coarse.Sum() / fine.Sum() - 1) > Agreement
        )
        {
            return null;
        }

        var answer = Answer.OfCount(fine.Length / fine.Sum(), 0);
        if (fine.Length == 1)
        {
            return answer;
        }

        // One pause at least twice as long as any other interval leaves no doubt about what a burst is.
        Array.Sort(fine);
        return fine[^1] > 2 * fine[^2] ? answer with { SpikesPerBurst = fine.Length } : null;
    }

    /// <summary>The intervals between the spikes of one period.</summary>
    private static double[]? Intervals(
        VectorField field,
        double[] initial,
        double horizon,
        double tolerance,
        double level
    )
    {
        var method = new RungeKutta(field, initial.Length, tolerance);
        double[] state = [.. initial];
        double[] next = new double[initial.Length];
        List<(double Time, double[] State)> spikes = [];
        for (double time = 0; time < horizon; (state, next) = (next, state))
        {
            double step = method.Advance(state, next);
            if (state[0] < level && next[0] >= level)
            {
                var (delay, crossing) = Bisect(method, state, step, level);
                int earlier = spikes.FindLastIndex(spike => Same(spike.State, crossing));
                spikes.Add((time + delay, crossing));
                if (earlier >= 0 && Repeated(spikes, spikes.Count - 1 - earlier) is { } intervals)
                {
                    return intervals;
                }
            }

            time += step;
        }

        return null;
    }

    /// <summary>The last n intervals, if they last as long as the n before.</summary>
    private static double[]? Repeated(List<(double Time, double[] State)> spikes, int n)
    {
        double[] intervals = [.. spikes.Zip(spikes.Skip(1), (a, b) => b.Time - a.Time)];
        bool repeats =
            intervals.Length >= 2 * n
            && Math.Abs(intervals[^n..].Sum() / intervals[^(2 * n)..^n].Sum() - 1) < Agreement / 10;
        return repeats ? intervals[^n..] : null;
    }

    private static bool Same(double[] a, double[] b) =>
        a.Zip(b).All(pair => Math.Abs(pair.First - pair.Second) < Agreement * (1 + Math.Abs(pair.First)));

    private static (double Delay, double[] State) Bisect(RungeKutta method, double[] from, double step, double level)
    {
        double[] state = new double[from.Length];
        (double low, double high) = (0, step);
        while (high - low > 1e-12 * step)
        {
            double middle = (low + high) / 2;
            method.TwoHalfSteps(from, middle, state);
            (low, high) = state[0] < level ? (middle, high) : (low, middle);
        }

        return (high, state);
    }
}
