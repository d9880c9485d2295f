using SisrPhase.Equations;

namespace SisrPhase.Experiments;

/// <summary>How fast each variable relaxes while the others are held: −∂F_i/∂X_i.</summary>
internal static class Damping
{
    // Each variable takes two evaluations of all the rates, so a large system is only sampled.
    private const int MostVariables = 64;

    /// <summary>By differences, which also serve a system too large for its Jacobian.</summary>
    public static double[] At(OdeSystem system, double[] state)
    {
        double Of(int variable)
        {
            double step = 1e-7 * (state[variable] == 0 ? 1 : Math.Abs(state[variable]));
            double RateAt(double shift)
            {
                double[] moved = [.. state];
                moved[variable] += shift;
                return system.Drift(moved)[variable];
            }

            // Of the two sides the gentler counts, since the other may straddle a switch.
            double here = RateAt(0);
            return Math.MinMagnitude(RateAt(-step) - here, here - RateAt(step)) / step;
        }

        int count = Math.Min(state.Length, MostVariables);
        return [.. Enumerable.Range(0, count).Select(i => Of(i * state.Length / count))];
    }

    /// <summary>
    /// The longest time in which a variable relaxes, among those that do so at every one of the states.
    /// </summary>
    public static double Memory(OdeSystem system, IReadOnlyList<double[]> states)
    {
        double[][] rates = [.. states.Select(state => At(system, state))];
        IEnumerable<double> times =
            from variable in Enumerable.Range(0, rates.FirstOrDefault()?.Length ?? 0)
            where rates.All(at => at[variable] > 0)
            select 1 / rates.Average(at => at[variable]);
        return times.DefaultIfEmpty().Max();
    }
}
