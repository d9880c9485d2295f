using MathNet.Numerics.RootFinding;
using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>
/// The distance matching condition, Eqs. (2) and (A3): the neuron jumps where the displacement that noise has
/// accumulated, ∫ S/(ε T_e) dt, equals the distance S to the middle branch.
/// </summary>
public sealed class DistanceMatching
{
    // Beyond this sensitivity of ω to the escape rate, simulations find ω_h or ⟨ω⟩ off by 10% in places.
    private const double MostSensitivity = 0.2;

    private readonly double leftStation;
    private readonly double rightStation;

    /// <summary>Solves the condition on both branches.</summary>
    /// <exception cref="NoAnswerException">The neuron does not oscillate.</exception>
    public DistanceMatching(Neuron neuron)
    {
        Neuron = neuron;
        Left = new KramersBranch(neuron, Branch.Left);
        Right = new KramersBranch(neuron, Branch.Right);
        leftStation = Match(Left);
        rightStation = Match(Right);
        Cycle = new SlowCycle(neuron.A, leftStation, rightStation);
        CapturedProbability = Captured(Left) * Captured(Right);
        Warnings = [.. OutOfRange()];
    }

    /// <summary>The parameters solved for.</summary>
    public Neuron Neuron { get; }

    /// <summary>The jump positions, and the cycle that joins them.</summary>
    public SlowCycle Cycle { get; }

    /// <summary>The probability that both jumps happen before the folds. A root exists even where this is tiny, and then means nothing.</summary>
    public double CapturedProbability { get; }

    /// <summary>Why the theory is out of its range here. Empty where it holds.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal KramersBranch Left { get; }

    internal KramersBranch Right { get; }

    internal KramersBranch Along(Branch branch) => branch == Branch.Left ? Left : Right;

    /// <summary>Both sides of the condition, from where the displacement starts to grow until it is twice the distance.</summary>
    internal IEnumerable<(double Y, double Displacement, double Distance)> Sides(Branch branch, int points)
    {
        KramersBranch along = Along(branch);
        double root = branch == Branch.Left ? leftStation : rightStation;
        double rootY = along.Flow.Y(root);
        double from = Math.Max(along.Flow.Station(rootY - (0.2 * branch.Sign())), 0);
        double to = along.Edges.FirstOrDefault(p => p > root && along.Displacement(p) > 2 * along.Distance(from), along.Edges[^1]);
        double fromY = along.Flow.Y(from);
        double toY = along.Flow.Y(to);
        return Enumerable.Range(0, points)
            .Select(i => Math.Min(along.Flow.Station(Interpolation.Lerp(fromY, toY, i / (points - 1.0))), to))
            .Select(p => (along.Flow.Y(p), along.Displacement(p), along.Distance(p)));
    }

    private static double Captured(KramersBranch along) => 1 - Math.Exp(-along.Hazard(along.Edges[^1]));

    private static double Match(KramersBranch along)
    {
        double Mismatch(double station) => along.Displacement(station) - along.Distance(station);
        for (int i = 1; i < along.Edges.Count; i++)
        {
            if (Mismatch(along.Edges[i]) >= 0)
            {
                return Brent.FindRoot(Mismatch, along.Edges[i - 1], along.Edges[i], 1e-12 * (1 + along.Edges[i]), 200);
            }
        }

        // S vanishes at the fold, so only rounding can leave the two sides apart there.
        return along.Edges[^1];
    }

    private IEnumerable<string> OutOfRange()
    {
        if (CapturedProbability < 0.9)
        {
            yield return FormattableString.Invariant(
                $"The captured probability is only {CapturedProbability:G3}: many jumps happen past a fold, where the paper's theory does not hold. Use sisr kinetic or sisr simulate.");
        }

        if (Cycle.IsStalled)
        {
            yield return "A jump point is stalled at the fixed point: the neuron waits there for a random time, which distance matching does not describe. Use sisr kinetic or sisr simulate.";
        }
        else if (Cycle.RateSensitivity(Neuron.Noise) > MostSensitivity)
        {
            yield return "The jumps are spread over much of the cycle, so one position for each, and Kramers' formula, describe them badly. Use sisr kinetic or sisr simulate.";
        }

        if (Left.Hazard(Left.Flow.Station(Cycle.RightJump)) + Right.Hazard(Right.Flow.Station(Cycle.LeftJump)) > 0.01)
        {
            yield return "The noise is so strong that the neuron may jump back as soon as it lands, which the paper's theory ignores. Use sisr simulate.";
        }
    }
}
