using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>The free passage of the jump process along one branch, sampled in time until nothing survives.</summary>
/// <remarks>Time, not progress, is the variable, because the drift may end in a fixed point where the neuron waits.</remarks>
internal sealed class BranchPassage
{
    // Survival is then 2e-16.
    private const double LastHazard = 36;

    // Closer to the fixed point than this, the neuron is at rest.
    private const double Rest = 1e-9;

    private const int MostNodes = 200_000;

    private BranchPassage(BranchLaw law, List<Node> nodes, List<double> spans)
    {
        Law = law;
        Time = [.. nodes.Select(node => node.Time)];
        Progress = [.. nodes.Select(node => node.Progress)];
        Hazard = [.. nodes.Select(node => node.Hazard)];
        Rate = [.. Progress.Select(u => Math.Exp(law.LogRate(u)))];
        Landing = [.. Progress.Select(law.Landing)];
        Weight = [.. spans.Select((span, i) => span * Rate[i] * Math.Exp(-Hazard[i]))];
        Mass = Weight.Sum();
    }

    public BranchLaw Law { get; }

    public double[] Time { get; }

    public double[] Progress { get; }

    /// <summary>Λ, the integral of the rate. Survival is e^(−Λ).</summary>
    public double[] Hazard { get; }

    public double[] Rate { get; }

    public double[] Landing { get; }

    /// <summary>The quadrature of the jump density. Its distance from 1 is the numerical error.</summary>
    public double Mass { get; }

    private double[] Weight { get; }

    /// <summary>Null if the neuron never leaves the branch.</summary>
    public static BranchPassage? Find(BranchLaw law)
    {
        List<Node> nodes = [new Node(0, WellTable.Start, 0)];
        List<double> spans = [0];
        while (nodes[^1].Hazard < LastHazard)
        {
            // Two equal steps make one panel of Simpson's rule.
            double step = StepAt(law, nodes[^1]);
            nodes.Add(Advance(law, nodes[^1], step));
            nodes.Add(Advance(law, nodes[^1], step));
            spans[^1] += step / 3;
            spans.AddRange([4 * step / 3, step / 3]);
            if (nodes.Count > MostNodes || nodes[^1].Time > LastHazard * KramersBranch.LongestWait || law.Speed(WellTable.Start) <= 0)
            {
                return null;
            }
        }

        return new BranchPassage(law, nodes, spans);
    }

    /// <summary>Linear interpolation in a rising table, held at its ends. Unlike MathNet's, it allows the ties of a neuron at rest.</summary>
    public static double Read(double[] keys, double[] values, double key)
    {
        int found = Array.BinarySearch(keys, key);
        int above = ~found;
        return found >= 0 ? values[found]
            : above == 0 ? values[0]
            : above == keys.Length ? values[^1]
            : Interpolation.Lerp(values[above - 1], values[above], (key - keys[above - 1]) / (keys[above] - keys[above - 1]));
    }

    public double TimeAt(double progress) => Read(Progress, Time, progress);

    public double HazardAt(double progress) => Read(Progress, Hazard, progress);

    /// <summary>The mean over jumps of a value given at each node.</summary>
    public double Mean(Func<int, double> value)
    {
        double sum = 0;
        for (int i = 0; i < Weight.Length; i++)
        {
            sum += Weight[i] > 1e-18 ? Weight[i] * value(i) : 0;
        }

        return sum / Mass;
    }

    public double Variance(Func<int, double> value)
    {
        double mean = Mean(value);
        return Mean(i => Math.Pow(value(i) - mean, 2));
    }

    private static double SpeedAt(BranchLaw law, double progress) => law.Speed(progress) is var speed && speed > Rest ? speed : 0;

    // No step changes the progress, the speed, the rate or the survival by much.
    private static double StepAt(BranchLaw law, Node at)
    {
        (_, double progress, double hazard) = at;
        double speed = SpeedAt(law, progress);
        double logRate = law.LogRate(progress);
        double change = Math.Exp(logRate) / Math.Max(1, hazard / 4);
        if (speed > 0)
        {
            change = Math.Max(change, Math.Max(5 * speed, Math.Abs(law.SpeedSlope(progress))));
            change = Math.Max(change, speed * Math.Abs(law.LogRateSlope(progress)) / (logRate > -12 ? 1 : 20));
        }

        return 0.04 / Math.Max(change, 1e-9);
    }

    // The classical Runge–Kutta step for du/dt = speed and dΛ/dt = rate.
    private static Node Advance(BranchLaw law, Node from, double step)
    {
        double stage = from.Progress;
        (double time, double progress, double hazard) = from;
        foreach ((double weight, double reach) in (ReadOnlySpan<(double, double)>)[(1, 0.5), (2, 0.5), (2, 1), (1, 0)])
        {
            double speed = SpeedAt(law, stage);
            progress += step * weight * speed / 6;
            hazard += step * weight * Math.Exp(law.LogRate(stage)) / 6;
            stage = from.Progress + (reach * step * speed);
        }

        return new Node(time + step, progress, hazard);
    }

    private readonly record struct Node(double Time, double Progress, double Hazard);
}
