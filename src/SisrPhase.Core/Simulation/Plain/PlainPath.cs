using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>One path of any system: its state, its resets and its spikes.</summary>
internal sealed class PlainPath(ISystem system, double[] start)
{
    private bool isArmed = start[system.Spike.Variable] < system.Spike.Threshold;

    public double[] State { get; private set; } = start;

    /// <summary>
    /// Takes one step, with a deviate for each source. Returns the share of it at which a spike came.
    /// </summary>
    public double? Step(double step, double input, ReadOnlySpan<double> deviates)
    {
        double[] before = State;
        double[] drift = system.Drift(before);
        double[,] noise = system.Noise(before);
        drift[system.Input] += input;
        double[] after = new double[before.Length];
        for (int variable = 0; variable < after.Length; variable++)
        {
            after[variable] = before[variable] + (step * drift[variable]);
            for (int source = 0; source < deviates.Length; source++)
            {
                after[variable] += noise[variable, source] * Math.Sqrt(step) * deviates[source];
            }
        }

        double? spike = FindSpike(before, after);
        State = AfterResets(before, after);
        return spike;
    }

    private double? FindSpike(double[] before, double[] after)
    {
        (int variable, double threshold, double rearm) = system.Spike;
        if (before[variable] < rearm)
        {
            isArmed = true;
        }

        if (!isArmed || after[variable] < threshold)
        {
            return null;
        }

        isArmed = false;
        return (threshold - before[variable]) / (after[variable] - before[variable]);
    }

    private double[] AfterResets(double[] before, double[] after)
    {
        foreach (Transition reset in system.Resets)
        {
            if (reset.Surface(before) < 0 && reset.Surface(after) >= 0)
            {
                after = reset.Map(after);
            }
        }

        return after;
    }
}
