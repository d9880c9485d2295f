namespace SisrPhase.Equations;

/// <summary>One step of a solution, read between its ends by the cubic through their states and rates.</summary>
internal sealed record HermiteStep(
    double Start,
    double Length,
    double[] First,
    double[] FirstRates,
    double[] Last,
    double[] LastRates
)
{
    public double[] At(double time)
    {
        double[] state = new double[First.Length];
        Fill(Length > 0 ? Math.Clamp((time - Start) / Length, 0, 1) : 0, state);
        return state;
    }

    /// <summary>By a share of the step, which also resolves one that is lost in the rounding of the time.</summary>
    public void Fill(double share, double[] state)
    {
        for (int i = 0; i < state.Length; i++)
        {
            double change = Last[i] - First[i];
            double bend =
                ((1 - share) * ((Length * FirstRates[i]) - change)) - (share * ((Length * LastRates[i]) - change));
            state[i] = First[i] + (share * (change + ((1 - share) * bend)));
        }
    }
}
