using SisrPhase.Equations;

namespace SisrPhase.Hybrid;

/// <summary>A smooth solution from t = 0, which can be read at any time.</summary>
internal sealed class Trajectory(IReadOnlyList<HermiteStep> steps)
{
    private readonly double[] starts = [.. steps.Select(step => step.Start)];

    public IReadOnlyList<HermiteStep> Steps => steps;

    public double Duration => steps[^1].Start + steps[^1].Length;

    public double[] First => steps[0].First;

    public double[] Last => steps[^1].Last;

    public double[] At(double time)
    {
        int found = Array.BinarySearch(starts, time);
        int step = found >= 0 ? found : ~found - 1;
        return steps[Math.Max(step, 0)].At(time);
    }
}
