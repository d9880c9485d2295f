using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>
/// The neuron as a jump process whose rate and drift come from the quasi-stationary state of x. It holds through the
/// fold and at the fixed point, is correct to first order in ε, and has no fitted parameter. Times are slow times.
/// </summary>
public sealed class KineticTheory
{
    private readonly BranchPassage left;
    private readonly BranchPassage right;
    private readonly Lazy<(ReturnPhase Left, ReturnPhase Right, double Shift)> phases;
    private readonly Lazy<string?> doubt;

    /// <summary>Solves the theory.</summary>
    /// <exception cref="NoAnswerException">The neuron does not oscillate, or the noise is outside [1e-4, 0.3].</exception>
    public KineticTheory(Neuron neuron)
        : this(neuron, new WellTable(neuron.Noise))
    {
    }

    internal KineticTheory(Neuron neuron, WellTable table, bool corrected = true)
    {
        left = BranchPassage.Find(new BranchLaw(table, neuron, Branch.Left, corrected)) ?? throw NoEscape(neuron);
        right = BranchPassage.Find(new BranchLaw(table, neuron, Branch.Right, corrected)) ?? throw NoEscape(neuron);
        CapturedProbability = Captured(left, right) * Captured(right, left);
        if (!(CapturedProbability > 0.5))
        {
            throw new NoAnswerException($"The kinetic theory has no cycle here: noise throws the neuron off each branch about as soon as it lands. It still fires, irregularly: use sisr simulate with --model full.");
        }

        // Jumps are independent, and each adds its time less the head start that it gives on the other branch.
        Func<int, double> Share(BranchPassage from, BranchPassage to) => i => from.Time[i] - to.TimeAt(from.Landing[i]);
        double rightShare = right.Mean(Share(right, left));
        double rightVariance = right.Variance(Share(right, left));
        double period = left.Mean(Share(left, right)) + rightShare;
        Frequency = Math.Tau / period;
        Diffusion = Frequency * Frequency * (left.Variance(Share(left, right)) + rightVariance) / period;

        // An interval between spikes takes the two halves of the left share from different jumps.
        PeriodVariation = Math.Sqrt(left.Variance(i => left.Time[i]) + left.Variance(i => right.TimeAt(left.Landing[i])) + rightVariance) / period;
        phases = new(() => SolvePhase(neuron, rightShare));
        doubt = new(() => new KineticErrors(neuron, this).Doubt());
    }

    /// <summary>ω_e.</summary>
    public double Frequency { get; }

    /// <summary>D_e, the long-time growth rate of the phase variance.</summary>
    public double Diffusion { get; }

    /// <summary>The coefficient of variation of the interval between spikes.</summary>
    public double PeriodVariation { get; }

    /// <summary>The integral of the joint density of the two jumps, from the landings on.</summary>
    public double CapturedProbability { get; }

    /// <summary>Why the theory is out of its range here. Empty where it holds.</summary>
    public IReadOnlyList<string> Warnings => doubt.Value is { } found ? [found] : [];

    /// <summary>The phase at the mean position of the jump from left to right.</summary>
    internal double SpikePhase => Phase(Branch.Right, JumpPosition(Branch.Left).Mean);

    /// <summary>The mean and standard deviation of y where the jump from a branch passes x = 0.</summary>
    public (double Mean, double Deviation) JumpPosition(Branch branch)
    {
        BranchPassage passage = Along(branch);
        double Y(int i) => branch.Sign() * passage.Law.Crossing(passage.Progress[i]);
        return (passage.Mean(Y), Math.Sqrt(passage.Variance(Y)));
    }

    /// <summary>The density of that position, as a mean over each bin between rising edges.</summary>
    public double[] JumpDensity(Branch branch, IReadOnlyList<double> edges)
    {
        BranchPassage passage = Along(branch);
        double[] crossings = [.. passage.Progress.Select(passage.Law.Crossing)];
        double Survival(double y) => Math.Exp(-BranchPassage.Read(crossings, passage.Hazard, branch.Sign() * y));
        return [.. edges.Zip(edges.Skip(1), (low, high) => Math.Abs(Survival(low) - Survival(high)) / (high - low))];
    }

    /// <summary>The mean-return-time phase Θ, shifted so that its stationary mean is that of the hybrid phase.</summary>
    public double Phase(Branch branch, double y) => On(branch).PhaseAt(y) + phases.Value.Shift;

    /// <summary>dΘ/dy, which is smooth along each branch.</summary>
    public double Sensitivity(Branch branch, double y) => On(branch).SensitivityAt(y);

    internal BranchPassage Along(Branch branch) => branch == Branch.Left ? left : right;

    /// <summary>The stationary state, in pieces along both branches.</summary>
    internal IEnumerable<OrbitPiece> Pieces() => On(Branch.Left).Pieces().Concat(On(Branch.Right).Pieces())
        .Select(piece => piece with { From = piece.From + phases.Value.Shift, To = piece.To + phases.Value.Shift });

    /// <summary>The same on one branch, before the phase is shifted.</summary>
    internal IEnumerable<OrbitPiece> Pieces(Branch branch) => On(branch).Pieces();

    // Only a barrier makes a neuron silent. A rate that the lag has wiped out is the expansion's failure.
    private static NoAnswerException NoEscape(Neuron neuron) => KramersBranch.IsTrapped(neuron)
        ? KramersBranch.Silence(neuron)
        : new($"The kinetic theory has no answer here: the time scales are not well separated, so its expansion in eps fails. The neuron may well fire: use sisr simulate with --model full.");

    private static double Captured(BranchPassage from, BranchPassage to) => from.Mass * from.Mean(i => Math.Exp(-to.HazardAt(from.Landing[i])));

    private ReturnPhase On(Branch branch) => branch == Branch.Left ? phases.Value.Left : phases.Value.Right;

    private (ReturnPhase Left, ReturnPhase Right, double Shift) SolvePhase(Neuron neuron, double rightShare)
    {
        ReturnPhase[] both = [new(left, right, Frequency, 0), new(right, left, Frequency, rightShare)];
        if (NoAnswerException.OrNull(() => new DistanceMatching(neuron).Cycle) is not { IsStalled: false } cycle)
        {
            // With no hybrid phase to agree with, 0 is the mean landing on the left branch.
            return (both[0], both[1], -both[0].PhaseAt(JumpPosition(Branch.Right).Mean));
        }

        (double Weight, double Gap)[] gaps =
            [.. both.SelectMany(on => on.Pieces().Select(piece => (piece.Weight, cycle.Phase(on.Branch, piece.Y) - ((piece.From + piece.To) / 2))))];
        return (both[0], both[1], gaps.Sum(gap => gap.Weight * gap.Gap) / gaps.Sum(gap => gap.Weight));
    }
}
