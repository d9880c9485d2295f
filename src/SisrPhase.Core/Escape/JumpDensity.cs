using MathNet.Numerics.Integration;
using MathNet.Numerics.Optimization;

namespace SisrPhase.Escape;

/// <summary>A point of a quadrature over the jumps from one branch.</summary>
/// <param name="Station">The coordinate p along the branch; see <see cref="SlowBranch"/>.</param>
/// <param name="Y">The jump position there.</param>
/// <param name="Weight">The probability that it stands for.</param>
/// <param name="Share">What such a jump adds to the period.</param>
internal readonly record struct JumpNode(double Station, double Y, double Weight, double Share);

/// <summary>The first-passage density of the jump position on one branch, Eqs. (3), (A9) and (A10).</summary>
internal sealed class JumpDensity
{
    private const double NegligibleWeight = 1e-22;
    private const double RestingSpeed = 1e-9;
    private const double PeakTolerance = 1e-9;

    // Where survival is below this, the density counts as its tail, in which the peak is looked for last.
    private const double TailSurvival = 0.1;

    private readonly KramersBranch along;
    private readonly SlowBranch other;

    public JumpDensity(KramersBranch along, SlowBranch other)
    {
        this.along = along;
        this.other = other;
        Nodes =
        [
            .. Quadrature()
                .Where(node => node.Weight > NegligibleWeight && double.IsFinite(node.Share))
                .OrderBy(node => node.Station),
        ];
    }

    public JumpNode[] Nodes { get; }

    private SlowBranch Flow => along.Flow;

    /// <summary>The probability density of a jump at y. It is 0 past the branch's end.</summary>
    public double At(double y) => AtStation(Flow.Station(y));

    /// <summary>What a jump from this height adds to the period.</summary>
    public double ShareAt(double y) => Share(Flow.Station(y));

    /// <summary>The most likely jump position.</summary>
    public double Peak()
    {
        // The density may diverge at a fixed point that few paths reach. The peak before that tail is then taken.
        int HighestOf(int count) => Enumerable.Range(0, count).MaxBy(i => AtStation(Nodes[i].Station));
        int bulk = Math.Max(Nodes.Count(node => Survival(node.Station) > TailSurvival), 1);
        int best = HighestOf(bulk) < bulk - 1 ? HighestOf(bulk) : HighestOf(Nodes.Length);
        bool isAtEnd = best == 0 || best == Nodes.Length - 1;
        if (isAtEnd || Flow.RelativeSpeed(Nodes[best].Station) < RestingSpeed)
        {
            return Nodes[best].Y;
        }

        IScalarObjectiveFunction depth = ObjectiveFunction.ScalarValue(station => -AtStation(station));
        (double from, double to) = (Nodes[best - 1].Station, Nodes[best + 1].Station);
        var found = GoldenSectionMinimizer.Minimum(depth, from, to, PeakTolerance);
        return Flow.Y(found.MinimizingPoint);
    }

    private double AtStation(double station)
    {
        bool isOnBranch = station > 0 && station < along.Edges[^1];
        return isOnBranch ? along.Rate(station) * Survival(station) / Flow.Speed(station) : 0;
    }

    private double Survival(double station) => Math.Exp(-along.Hazard(station));

    // The time to reach the jump, less the head start that it gives on the other branch.
    private double Share(double station) => Flow.Time(station) - other.Time(other.Station(Flow.Y(station)));

    private IEnumerable<JumpNode> Quadrature()
    {
        foreach ((double from, double to) in along.Edges.Zip(along.Edges.Skip(1)))
        {
            var rule = new GaussLegendreRule(from, to, KramersBranch.Order);
            for (int i = 0; i < rule.Order; i++)
            {
                double station = rule.GetAbscissa(i);
                double weight =
                    rule.GetWeight(i) * Flow.TimePerStation(station) * along.Rate(station) * Survival(station);
                yield return new JumpNode(station, Flow.Y(station), weight, Share(station));
            }
        }
    }
}
