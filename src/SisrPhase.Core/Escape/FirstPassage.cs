using MathNet.Numerics.Integration;
using MathNet.Numerics.Optimization;
using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>The first passage time distribution of the jump positions, Eqs. (3) and (A9)–(A13), in slow time.</summary>
public sealed class FirstPassage
{
    // Of the logarithms of two values of D_e: about 20%.
    private const double MostDisagreement = 0.2;

    // Of ⟨ω⟩ over ω_h.
    private const double MostExcess = 0.05;

    private readonly DistanceMatching matching;

    /// <summary>Integrates the densities on both branches.</summary>
    /// <exception cref="NoAnswerException">The neuron does not oscillate, or no jump happens before a fold.</exception>
    public FirstPassage(Neuron neuron)
    {
        matching = new DistanceMatching(neuron);
        Node[] left = Nodes(matching.Left, matching.Right.Flow);
        Node[] right = Nodes(matching.Right, matching.Left.Flow);
        double first = 0;
        double second = 0;
        double periods = 0;
        double squaredPeriods = 0;
        foreach (Node l in left)
        {
            foreach (Node r in right.Where(r => r.Y > l.Y))
            {
                double period = l.Share + r.Share;
                double frequency = Math.Tau / period;
                periods += l.Weight * r.Weight * period;
                squaredPeriods += l.Weight * r.Weight * period * period;
                CapturedProbability += l.Weight * r.Weight;
                first += l.Weight * r.Weight * frequency;
                second += l.Weight * r.Weight * frequency * frequency;
            }
        }

        if (!(CapturedProbability > 1e-12))
        {
            throw new NoAnswerException($"Practically no jump happens before the folds, so there is no first-passage density. Use sisr simulate.");
        }

        // (A12) as printed omits this normalisation, and then gives a D_e forty times too large.
        MeanFrequency = first / CapturedProbability;
        Diffusion = Math.Tau * Math.Max((second / CapturedProbability) - (MeanFrequency * MeanFrequency), 0) / MeanFrequency;
        LeftPeak = Peak(matching.Left, left);
        RightPeak = Peak(matching.Right, right);
        Warnings = [.. matching.Warnings, .. OutOfRange(periods / CapturedProbability, squaredPeriods / CapturedProbability)];
    }

    /// <summary>The most likely y_l.</summary>
    public double LeftPeak { get; }

    /// <summary>The most likely y_r.</summary>
    public double RightPeak { get; }

    /// <summary>The integral of the joint density (A11) up to the folds.</summary>
    public double CapturedProbability { get; }

    /// <summary>⟨ω⟩ of Eq. (A12), normalised by the captured probability.</summary>
    public double MeanFrequency { get; }

    /// <summary>D_e of Eq. (A13).</summary>
    public double Diffusion { get; }

    /// <summary>Why the theory is out of its range here. Empty where it holds.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The density of the jump position on one branch, Eqs. (A9) and (A10). It is 0 past the branch's end.</summary>
    public double Density(Branch branch, double y)
    {
        KramersBranch along = matching.Along(branch);
        return Density(along, along.Flow.Station(y));
    }

    /// <summary>The joint density of Eq. (A11).</summary>
    public double JointDensity(double leftJump, double rightJump) => Density(Branch.Left, leftJump) * Density(Branch.Right, rightJump);

    /// <summary>ω(y_l, y_r) from Eq. (A4), or null where no cycle has those jump positions.</summary>
    public double? Frequency(double leftJump, double rightJump)
    {
        SlowFlow left = matching.Left.Flow;
        SlowFlow right = matching.Right.Flow;
        double period = Share(left, left.Station(leftJump), right) + Share(right, right.Station(rightJump), left);
        bool onBranches = leftJump >= -Nullcline.Fold && rightJump <= Nullcline.Fold && rightJump > leftJump;
        return onBranches && double.IsFinite(period) ? Math.Tau / period : null;
    }

    private static double Density(KramersBranch along, double station) => station > 0 && station < along.Edges[^1]
        ? along.Rate(station) * Math.Exp(-along.Hazard(station)) / along.Flow.Speed(station)
        : 0;

    // A period is the sum of one such share per jump: the time to reach it, less the head start on the other branch.
    private static double Share(SlowFlow flow, double station, SlowFlow other) =>
        flow.Time(station) - other.Time(other.Station(flow.Y(station)));

    private static Node[] Nodes(KramersBranch along, SlowFlow other)
    {
        var nodes = new List<Node>();
        for (int panel = 1; panel < along.Edges.Count; panel++)
        {
            var rule = new GaussLegendreRule(along.Edges[panel - 1], along.Edges[panel], KramersBranch.Order);
            for (int i = 0; i < rule.Order; i++)
            {
                double station = rule.GetAbscissa(i);
                double weight = rule.GetWeight(i) * along.Flow.Pace(station) * along.Rate(station) * Math.Exp(-along.Hazard(station));
                nodes.Add(new Node(station, along.Flow.Y(station), weight, Share(along.Flow, station, other)));
            }
        }

        return [.. nodes.Where(node => node.Weight > 1e-22 && double.IsFinite(node.Share)).OrderBy(node => node.Station)];
    }

    private static double Peak(KramersBranch along, Node[] nodes)
    {
        int best = Enumerable.Range(0, nodes.Length).MaxBy(i => Density(along, nodes[i].Station));
        if (best == 0 || best == nodes.Length - 1 || along.Flow.Speed(nodes[best].Station) < 1e-9)
        {
            return nodes[best].Y;
        }

        IScalarObjectiveFunction depth = ObjectiveFunction.ScalarValue(p => -Density(along, p));
        return along.Flow.Y(GoldenSectionMinimizer.Minimum(depth, nodes[best - 1].Station, nodes[best + 1].Station, 1e-9).MinimizingPoint);
    }

    // (A12) and (A13) are moments of 2π/T. They stand for the rhythm only while they agree with those of T itself.
    private IEnumerable<string> OutOfRange(double meanPeriod, double meanSquare)
    {
        double frequency = Math.Tau / meanPeriod;
        double diffusion = frequency * frequency * (meanSquare - (meanPeriod * meanPeriod)) / meanPeriod;
        double excess = (MeanFrequency / matching.Cycle.Frequency) - 1;
        if (Math.Abs(Math.Log(Diffusion / diffusion)) > MostDisagreement || excess > MostExcess)
        {
            yield return FormattableString.Invariant(
                $"The period varies so much that Eqs. (A12) and (A13), which average 2π/T, fail: their D_e is {Diffusion / diffusion:G3} times what the periods themselves give, and their frequency {1 + excess:G3} times omega_h. Use sisr kinetic or sisr simulate.");
        }
    }

    private readonly record struct Node(double Station, double Y, double Weight, double Share);
}
