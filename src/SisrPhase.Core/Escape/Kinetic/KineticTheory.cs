using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>
/// The neuron as a jump process whose rate and drift come from the quasi-stationary state of x. It holds through the
/// fold and at the fixed point, is correct to first order in ε, and has no fitted parameter. Times are slow times.
/// </summary>
public sealed partial class KineticTheory
{
    private const double LeastCaptured = 0.5;

    private readonly BranchPassage left;
    private readonly BranchPassage right;
    private readonly Lazy<Phases> phases;
    private readonly Lazy<Warning[]> warnings;

    /// <summary>Solves the theory.</summary>
    /// <exception cref="NoAnswerException">The neuron does not oscillate, or D is outside [1e-4, 0.3].</exception>
    public KineticTheory(Neuron neuron)
        : this(Find(new NeuronWells(neuron), corrected: true).Value) { }

    private KineticTheory(Solution solution)
    {
        left = solution.Left;
        right = solution.Right;
        CapturedProbability = solution.Captured;

        // Jumps are independent, and each adds its share to the period.
        double rightShare = right.Mean(right.ShareBefore(left));
        double rightVariance = right.Variance(right.ShareBefore(left));
        double period = left.Mean(left.ShareBefore(right)) + rightShare;
        Frequency = Math.Tau / period;
        Diffusion = Frequency * Frequency * (left.Variance(left.ShareBefore(right)) + rightVariance) / period;

        // An interval between spikes takes the two halves of the left share from different jumps.
        double ofTime = left.Variance(i => left.Time[i]);
        double ofHeadStart = left.Variance(i => right.TimeAt(left.Landing[i]));
        PeriodVariation = Math.Sqrt(ofTime + ofHeadStart + rightVariance) / period;
        phases = new(() => SolvePhase(solution.Wells, rightShare));
        warnings = new(() =>
            WarningLists.Found(solution.Wells.Omission, solution.Laws.Warning, new KineticErrors(this).FirstTooLarge())
        );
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
    public IReadOnlyList<Warning> Diagnostics => warnings.Value;

    /// <summary>The phase at the mean position of the jump from left to right.</summary>
    internal double SpikePhase => Phase(Branch.Right, JumpPosition(Branch.Left).Mean);

    /// <summary>The mean and standard deviation of y where the jump from a branch passes x = 0.</summary>
    public (double Mean, double Deviation) JumpPosition(Branch branch)
    {
        BranchPassage passage = Along(branch);
        double Y(int i) => passage.Law.Y(passage.Law.Crossing(passage.Progress[i]));
        return (passage.Mean(Y), Math.Sqrt(passage.Variance(Y)));
    }

    /// <summary>The density of that position, as a mean over each bin between successive edges.</summary>
    public double[] JumpDensity(Branch branch, IReadOnlyList<double> edges)
    {
        BranchPassage passage = Along(branch);
        double[] crossings = [.. passage.Progress.Select(passage.Law.Crossing)];
        double Survival(double y) =>
            Math.Exp(-Interpolation.Read(crossings, passage.Hazard, passage.Law.ProgressAt(y)));
        return
        [
            .. edges.Zip(edges.Skip(1), (low, high) => Math.Abs(Survival(low) - Survival(high)) / Math.Abs(high - low)),
        ];
    }

    /// <summary>dy/dt on a branch.</summary>
    public double Drift(Branch branch, double y) =>
        LawOf(branch).Stride * LawOf(branch).Speed(LawOf(branch).ProgressAt(y));

    /// <summary>The rate of jumping from a branch.</summary>
    public double Rate(Branch branch, double y) => Math.Exp(LawOf(branch).LogRate(LawOf(branch).ProgressAt(y)));

    /// <summary>The y beyond which no neuron is left on a branch.</summary>
    public double End(Branch branch) => LawOf(branch).Y(Along(branch).Progress[^1]);

    /// <summary>The mean-return-time phase Θ, shifted so that its stationary mean is the hybrid phase's.</summary>
    public double Phase(Branch branch, double y) => On(branch).PhaseAt(y) + phases.Value.Shift;

    /// <summary>dΘ/dy, which is smooth along each branch.</summary>
    public double Sensitivity(Branch branch, double y) => On(branch).SensitivityAt(y);

    /// <summary>The theory to first order in ε, or to leading order.</summary>
    internal static Answer<KineticTheory> Solve(FastSlowSystem wells, bool corrected = true) =>
        Find(wells, corrected).Map(solution => new KineticTheory(solution));

    internal BranchPassage Along(Branch branch) => branch == Branch.Left ? left : right;

    /// <summary>The stationary state, in pieces along both branches.</summary>
    internal IEnumerable<OrbitPiece> Pieces()
    {
        double shift = phases.Value.Shift;
        return Pieces(Branch.Left)
            .Concat(Pieces(Branch.Right))
            .Select(piece => piece with { From = piece.From + shift, To = piece.To + shift });
    }

    /// <summary>The stationary state on one branch, before the phase is shifted.</summary>
    internal IEnumerable<OrbitPiece> Pieces(Branch branch) => On(branch).Pieces();

    private static Answer<Solution> Find(FastSlowSystem wells, bool corrected) =>
        wells.Laws(corrected).Then(laws => Follow(wells, laws));

    private static Answer<Solution> Follow(FastSlowSystem wells, JumpLaws laws)
    {
        if (BranchPassage.Find(laws.Left) is not { } left || BranchPassage.Find(laws.Right) is not { } right)
        {
            // Only a barrier makes a neuron silent. A rate that the lag has wiped out is the expansion's failure.
            const string failure =
                "The kinetic theory has no answer here: the time scales are not well separated, so its expansion "
                + "in eps fails.";
            FormattableString advice =
                $"The neuron may well fire: use {SettingNames.Simulation} with {SettingNames.FullModel}.";
            return new(wells.Silence ?? Warning.Refusal(failure, advice));
        }

        double captured = Captured(left, right) * Captured(right, left);
        if (!(captured > LeastCaptured))
        {
            return Answer<Solution>.None(
                "The kinetic theory has no cycle here: noise throws the neuron off each branch about as soon as it "
                    + "lands.",
                $"It still fires, irregularly: use {SettingNames.Simulation} with {SettingNames.FullModel}."
            );
        }

        return new(new Solution(wells, laws, left, right, captured));
    }

    private static double Captured(BranchPassage from, BranchPassage to) =>
        from.Mass * from.Mean(i => Math.Exp(-to.HazardAt(from.Landing[i])));

    private static double MeanGap(SlowCycle cycle, ReturnPhase[] both)
    {
        double sum = 0;
        double time = 0;
        foreach (ReturnPhase phase in both)
        {
            foreach (OrbitPiece piece in phase.Pieces())
            {
                sum += piece.Weight * (cycle.Phase(phase.Branch, piece.Y) - ((piece.From + piece.To) / 2));
                time += piece.Weight;
            }
        }

        return sum / time;
    }

    private BranchLaw LawOf(Branch branch) => Along(branch).Law;

    private ReturnPhase On(Branch branch) => branch == Branch.Left ? phases.Value.Left : phases.Value.Right;

    private Phases SolvePhase(FastSlowSystem wells, double rightShare)
    {
        var onLeft = new ReturnPhase(left, right, Frequency, origin: 0);
        var onRight = new ReturnPhase(right, left, Frequency, origin: rightShare);
        if (DistanceMatching.Solve(wells).OrNull?.Cycle is { IsStalled: false } cycle)
        {
            return new Phases(onLeft, onRight, MeanGap(cycle, [onLeft, onRight]));
        }

        // With no hybrid phase to agree with, 0 is the mean landing on the left branch.
        return new Phases(onLeft, onRight, -onLeft.PhaseAt(JumpPosition(Branch.Right).Mean));
    }

    private sealed record Solution(
        FastSlowSystem Wells,
        JumpLaws Laws,
        BranchPassage Left,
        BranchPassage Right,
        double Captured
    );

    private sealed record Phases(ReturnPhase Left, ReturnPhase Right, double Shift);
}
