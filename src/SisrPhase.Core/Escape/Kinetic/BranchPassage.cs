using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>The free passage of the jump process along one branch, sampled in time until nothing survives.</summary>
/// <remarks>Time is the variable, and not progress, because the drift may end in a fixed point with its wait.</remarks>
internal sealed class BranchPassage
{
    // The passage ends at this cumulative hazard, where the survival probability is 2e-16.
    private const double LastHazard = 36;

    // Slower than this, the neuron is at rest.
    private const double Rest = 1e-9;

    private const double NegligibleWeight = 1e-18;
    private const int MostNodes = 200_000;

    // The step is this fraction of the shortest time scale, which is taken as no longer than 1/SlowestChange.
    private const double StepFraction = 0.04;
    private const double SlowestChange = 1e-9;

    // Below this nondimensional ln(rate), the rate is negligible, and may change LooseSlack times more in a step.
    private const double NegligibleLogRate = -12;
    private const double LooseSlack = 20;

    private readonly double[] weight;

    private BranchPassage(BranchLaw law, List<Node> nodes, List<double> spans)
    {
        Law = law;
        Time = [.. nodes.Select(node => node.Time)];
        Progress = [.. nodes.Select(node => node.Progress)];
        Hazard = [.. nodes.Select(node => node.Hazard)];
        Rate = [.. Progress.Select(u => Math.Exp(law.LogRate(u)))];
        Landing = [.. Progress.Select(law.Landing)];
        weight = [.. spans.Select((span, i) => span * Rate[i] * Math.Exp(-Hazard[i]))];
        Mass = weight.Sum();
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

    /// <summary>Null if the neuron never leaves the branch.</summary>
    public static BranchPassage? Find(BranchLaw law)
    {
        if (law.Speed(BranchLaw.Start) <= 0)
        {
            return null;
        }

        List<Node> nodes = [new Node(0, BranchLaw.Start, 0)];
        List<double> spans = [0];
        while (nodes[^1].Hazard < LastHazard)
        {
            // Two equal steps make one panel of Simpson's rule.
            double step = StepAt(law, nodes[^1]);
            nodes.Add(Advance(law, nodes[^1], step));
            nodes.Add(Advance(law, nodes[^1], step));
            spans[^1] += step / 3;
            spans.AddRange([4 * step / 3, step / 3]);
            if (nodes.Count > MostNodes || nodes[^1].Time > LastHazard * FastSlowSystem.LongestWait * law.Scaling.Time)
            {
                return null;
            }
        }

        return new BranchPassage(law, nodes, spans);
    }

    public double TimeAt(double progress) => Interpolation.Read(Progress, Time, progress);

    public double HazardAt(double progress) => Interpolation.Read(Progress, Hazard, progress);

    /// <summary>What the jump at a node adds to the period: its time, less its head start on the next branch.</summary>
    public Func<int, double> ShareBefore(BranchPassage next) => node => Time[node] - next.TimeAt(Landing[node]);

    /// <summary>The mean over jumps of a value given at each node.</summary>
    public double Mean(Func<int, double> value)
    {
        double sum = 0;
        for (int node = 0; node < weight.Length; node++)
        {
            if (weight[node] > NegligibleWeight)
            {
                sum += weight[node] * value(node);
            }
        }

        return sum / Mass;
    }

    public double Variance(Func<int, double> value)
    {
        double mean = Mean(value);
        return Mean(node => Math.Pow(value(node) - mean, 2));
    }

    private static double SpeedAt(BranchLaw law, double progress)
    {
        double speed = law.Speed(progress);
        return speed * law.Scaling.Time > Rest ? speed : 0;
    }

    // No step changes the progress, the speed, the rate or the survival by much.
    private static double StepAt(BranchLaw law, Node at)
    {
        double speed = SpeedAt(law, at.Progress);
        double logRate = law.LogRate(at.Progress);
        double fastest = Math.Exp(logRate) / Math.Max(1, at.Hazard / 4);
        if (speed > 0)
        {
            double slack = logRate + Math.Log(law.Scaling.Time) > NegligibleLogRate ? 1 : LooseSlack;
            double ofMotion = Math.Max(5 * speed, Math.Abs(law.SpeedSlope(at.Progress)));
            double ofRate = speed * Math.Abs(law.LogRateSlope(at.Progress)) / slack;
            fastest = Math.Max(fastest, Math.Max(ofMotion, ofRate));
        }

        return StepFraction / Math.Max(fastest, SlowestChange / law.Scaling.Time);
    }

    // The classical Runge–Kutta step for du/dt = speed and dΛ/dt = rate.
    private static Node Advance(BranchLaw law, Node from, double step)
    {
        ReadOnlySpan<(double Weight, double Reach)> stages = [(1, 0.5), (2, 0.5), (2, 1), (1, 0)];
        double progress = from.Progress;
        double hazard = from.Hazard;
        double probe = from.Progress;
        foreach ((double weight, double reach) in stages)
        {
            double speed = SpeedAt(law, probe);
            progress += step * weight * speed / 6;
            hazard += step * weight * Math.Exp(law.LogRate(probe)) / 6;
            probe = from.Progress + (reach * step * speed);
        }

        return new Node(from.Time + step, progress, hazard);
    }

    private readonly record struct Node(double Time, double Progress, double Hazard);
}
