using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>A smooth solution from t = 0, which can be read at any time.</summary>
internal sealed class Trajectory(IReadOnlyList<IDenseStep> steps)
{
    private readonly double[] starts = [.. steps.Select(step => step.Start)];

    public IReadOnlyList<IDenseStep> Steps => steps;

    public double Duration => steps[^1].Start + steps[^1].Length;

    public double[] First => steps[0].First;

    public double[] Last => steps[^1].Last;

    public static Answer<Trajectory> Solve(Ode ode, double[] state, double duration)
    {
        var integrator = new AdaptiveIntegrator(ode, state, duration);
        List<RadauStep> steps = [.. integrator.Steps()];
        return integrator.Failure is { } reason ? Answer<Trajectory>.None(reason) : new(new Trajectory(steps));
    }

    /// <summary>The largest difference between two states, relative to 1 + |component|.</summary>
    public static double Distance(double[] u, double[] v) =>
        u.Zip(v, (p, q) => Math.Abs(p - q) / (1 + Math.Abs(q))).Max();

    public double[] At(double time)
    {
        int found = Array.BinarySearch(starts, time);
        int step = found >= 0 ? found : ~found - 1;
        return steps[Math.Max(step, 0)].At(time);
    }
}
