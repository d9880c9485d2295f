using MathNet.Numerics.RootFinding;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Escape;

/// <summary>
/// The distance matching condition, Eqs. (2) and (A3): the neuron jumps where the displacement that noise has
/// accumulated, ∫ S/(ε T_e) dt, equals the distance S to the middle branch.
/// </summary>
public sealed partial class DistanceMatching
{
    private const double LeastCaptured = 0.9;
    private const double MostHazardAtLandings = 0.01;

    // Beyond this sensitivity of ω to the escape rate, simulations find ω_h or ⟨ω⟩ off by 10% in places.
    private const double MostSensitivity = 0.2;

    private readonly Solution solution;

    /// <summary>Solves the condition on both branches.</summary>
    /// <exception cref="NoAnswerException">The neuron does not oscillate.</exception>
    public DistanceMatching(Neuron neuron)
        : this(Find(new NeuronWells(neuron)).Value) { }

    private DistanceMatching(Solution solution)
    {
        this.solution = solution;
        CapturedProbability = Captured(solution.Left.Branch) * Captured(solution.Right.Branch);
        Diagnostics = [.. OutOfRange()];
    }

    /// <summary>The parameters solved for.</summary>
    /// <exception cref="InvalidOperationException">It was solved for a user's equations.</exception>
    public Neuron Neuron =>
        Wells.System as Neuron ?? throw new InvalidOperationException("This was not solved for the paper's neuron.");

    /// <summary>The jump positions, and the cycle that joins them.</summary>
    public SlowCycle Cycle => solution.Cycle;

    /// <summary>
    /// The probability that both jumps happen before the folds. A root exists even where this is tiny, and then
    /// means nothing.
    /// </summary>
    public double CapturedProbability { get; }

    /// <summary>Why the theory is out of its range here. Empty where it holds.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; }

    internal FastSlowSystem Wells => solution.Wells;

    /// <summary>
    /// Both sides of the condition at equal steps of y, from where the displacement starts to grow until it is twice
    /// the distance.
    /// </summary>
    public IEnumerable<(double Y, double Displacement, double Distance)> Sides(Branch branch, int points)
    {
        (KramersBranch along, double root) = On(branch);
        SlowBranch flow = along.Flow;
        double from = Math.Max(flow.Station(flow.Y(root) - (0.2 * flow.Scaling.Stride(branch))), 0);
        bool IsFarPast(double station) => station > root && along.Displacement(station) > 2 * flow.Distance(from);
        double to = along.Edges.FirstOrDefault(IsFarPast, along.Edges[^1]);
        for (int point = 0; point < points; point++)
        {
            double y = Interpolation.Lerp(flow.Y(from), flow.Y(to), point / (points - 1.0));
            double station = Math.Min(flow.Station(y), to);
            yield return (flow.Y(station), along.Displacement(station), flow.Distance(station));
        }
    }

    /// <summary>S at the jump from a branch, where the two sides are equal.</summary>
    public double JumpDistance(Branch branch)
    {
        SlowBranch flow = Wells.Along(branch);
        double jump = branch == Branch.Left ? Cycle.LeftJump : Cycle.RightJump;
        return flow.Distance(flow.Station(jump));
    }

    internal static Answer<DistanceMatching> Solve(FastSlowSystem wells) =>
        Find(wells).Map(solution => new DistanceMatching(solution));

    internal KramersBranch Along(Branch branch) => On(branch).Branch;

    private static Answer<Solution> Find(FastSlowSystem wells)
    {
        if (wells.WhyNoEscape is { } reason)
        {
            return new(reason);
        }

        Root left = Match(new KramersBranch(wells.Along(Branch.Left)));
        Root right = Match(new KramersBranch(wells.Along(Branch.Right)));
        return SlowCycle
            .Between(wells, left.Station, right.Station)
            .Map(cycle => new Solution(wells, left, right, cycle));
    }

    private static Root Match(KramersBranch along)
    {
        double Mismatch(double station) => along.Displacement(station) - along.Flow.Distance(station);
        foreach ((double from, double to) in along.Edges.Zip(along.Edges.Skip(1)))
        {
            if (Mismatch(to) >= 0)
            {
                return new Root(along, Brent.FindRoot(Mismatch, from, to, 1e-12 * (1 + to), 200));
            }
        }

        // S vanishes at the fold, so only rounding can leave the two sides apart there.
        return new Root(along, along.Edges[^1]);
    }

    private static double Captured(KramersBranch along) => 1 - Math.Exp(-along.Hazard(along.Edges[^1]));

    private Root On(Branch branch) => branch == Branch.Left ? solution.Left : solution.Right;

    private double HazardAt(Branch branch, double y) => Along(branch).Hazard(Wells.Along(branch).Station(y));

    private IEnumerable<Warning> OutOfRange()
    {
        FormattableString advice = $"Use {SettingNames.Kinetic} or {SettingNames.Simulation}.";
        if (Wells.Omission is { } omission)
        {
            yield return omission;
        }

        if (CapturedProbability < LeastCaptured)
        {
            yield return new Warning(
                WarningCode.JumpsPastFold,
                Invariant($"The captured probability is only {CapturedProbability:G3}: ")
                    + "many jumps happen past a fold, where the paper's theory does not hold.",
                advice
            );
        }

        if (Cycle.IsStalled)
        {
            yield return new Warning(
                WarningCode.StalledJump,
                "A jump point is stalled at the fixed point: the neuron waits there for a random time, "
                    + "which distance matching does not describe.",
                advice
            );
        }
        else if (Cycle.RateSensitivity > MostSensitivity)
        {
            yield return new Warning(
                WarningCode.SpreadJumps,
                "The jumps are spread over much of the cycle, so one position for each, "
                    + "and Kramers' formula, describe them badly.",
                advice
            );
        }

        double atLandings = HazardAt(Branch.Left, Cycle.RightJump) + HazardAt(Branch.Right, Cycle.LeftJump);
        if (atLandings > MostHazardAtLandings)
        {
            yield return new Warning(
                WarningCode.JumpsBack,
                "The noise is so strong that the neuron may jump back as soon as it lands, "
                    + "which the paper's theory ignores.",
                $"Use {SettingNames.Simulation}."
            );
        }
    }

    private sealed record Root(KramersBranch Branch, double Station);

    private sealed record Solution(FastSlowSystem Wells, Root Left, Root Right, SlowCycle Cycle);
}
