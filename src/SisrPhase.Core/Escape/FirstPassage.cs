using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Escape;

/// <summary>The first passage time distribution of the jump positions, Eqs. (3) and (A9)–(A13), in slow time.</summary>
public sealed partial class FirstPassage
{
    private const double LeastCaptured = 1e-12;

    // Of the logarithms of two values of D_e: about 20%.
    private const double MostDisagreement = 0.2;

    // Of ⟨ω⟩ over ω_h.
    private const double MostExcess = 0.05;

    private readonly Solution solution;

    /// <summary>Computes both densities and their moments.</summary>
    /// <exception cref="NoAnswerException">The neuron does not oscillate, or never jumps before a fold.</exception>
    public FirstPassage(Neuron neuron)
        : this(Find(new DistanceMatching(neuron)).Value) { }

    private FirstPassage(Solution solution)
    {
        this.solution = solution;
        Moments sums = solution.Moments;
        CapturedProbability = sums.Probability;

        // (A12) as printed omits this normalisation, and then gives a D_e forty times too large.
        MeanFrequency = sums.Frequency / CapturedProbability;
        double variance = (sums.SquaredFrequency / CapturedProbability) - (MeanFrequency * MeanFrequency);
        Diffusion = Math.Tau * Math.Max(variance, 0) / MeanFrequency;
        LeftPeak = solution.Left.Peak();
        RightPeak = solution.Right.Peak();
        Diagnostics = [.. solution.Matching.Diagnostics, .. OutOfRange()];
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
    public IReadOnlyList<Warning> Diagnostics { get; }

    /// <summary>The density of the jump position on one branch, Eqs. (A9) and (A10). It is 0 past its end.</summary>
    public double Density(Branch branch, double y) => (branch == Branch.Left ? solution.Left : solution.Right).At(y);

    /// <summary>The joint density of Eq. (A11).</summary>
    public double JointDensity(double leftJump, double rightJump) =>
        Density(Branch.Left, leftJump) * Density(Branch.Right, rightJump);

    /// <summary>ω(y_l, y_r) from Eq. (A4), or null where no cycle has those jump positions.</summary>
    public double? Frequency(double leftJump, double rightJump)
    {
        FastSlowSystem wells = solution.Matching.Wells;
        bool IsInOrder(double first, double second) => wells.Scaling.Gap(first, second) >= 0;
        bool onBranches =
            IsInOrder(wells.Along(Branch.Left).FoldY, leftJump)
            && IsInOrder(rightJump, wells.Along(Branch.Right).FoldY);
        double period = solution.Left.ShareAt(leftJump) + solution.Right.ShareAt(rightJump);
        return onBranches && !IsInOrder(rightJump, leftJump) && double.IsFinite(period) ? Math.Tau / period : null;
    }

    internal static Answer<FirstPassage> Solve(DistanceMatching matching) =>
        Find(matching).Map(solution => new FirstPassage(solution));

    private static Answer<Solution> Find(DistanceMatching matching)
    {
        var left = new JumpDensity(matching.Along(Branch.Left), matching.Wells.Along(Branch.Right));
        var right = new JumpDensity(matching.Along(Branch.Right), matching.Wells.Along(Branch.Left));
        Nondimensionalisation scaling = matching.Wells.Scaling;
        var moments = new Moments();
        foreach (JumpNode low in left.Nodes)
        {
            foreach (JumpNode high in right.Nodes)
            {
                if (scaling.Gap(low.Y, high.Y) > 0)
                {
                    moments.Add(low.Weight * high.Weight, period: low.Share + high.Share);
                }
            }
        }

        if (!(moments.Probability > LeastCaptured))
        {
            return Answer<Solution>.None(
                "Practically no jump happens before the folds, so there is no first-passage density.",
                $"Use {SettingNames.Simulation}."
            );
        }

        return new(new Solution(matching, left, right, moments));
    }

    // (A12) and (A13) are moments of 2π/T. They stand for the rhythm only while they agree with those of T itself.
    private IEnumerable<Warning> OutOfRange()
    {
        double meanPeriod = solution.Moments.Period / CapturedProbability;
        double variance = (solution.Moments.SquaredPeriod / CapturedProbability) - (meanPeriod * meanPeriod);
        double frequency = Math.Tau / meanPeriod;
        double ofDiffusion = Diffusion / (frequency * frequency * variance / meanPeriod);
        double ofFrequency = MeanFrequency / solution.Matching.Cycle.Frequency;
        if (Math.Abs(Math.Log(ofDiffusion)) > MostDisagreement || ofFrequency - 1 > MostExcess)
        {
            yield return new Warning(
                WarningCode.WidePeriods,
                "The period varies so much that Eqs. (A12) and (A13), which average 2π/T, fail: "
                    + Invariant($"their D_e is {ofDiffusion:G3} times what the periods themselves give, ")
                    + Invariant($"and their frequency {ofFrequency:G3} times omega_h."),
                $"Use {SettingNames.Kinetic} or {SettingNames.Simulation}."
            );
        }
    }

    private sealed record Solution(DistanceMatching Matching, JumpDensity Left, JumpDensity Right, Moments Moments);

    /// <summary>Integrals over the joint density, which are not yet normalised.</summary>
    private sealed class Moments
    {
        public double Probability { get; private set; }

        public double Frequency { get; private set; }

        public double SquaredFrequency { get; private set; }

        public double Period { get; private set; }

        public double SquaredPeriod { get; private set; }

        public void Add(double weight, double period)
        {
            double frequency = Math.Tau / period;
            Probability += weight;
            Frequency += weight * frequency;
            SquaredFrequency += weight * frequency * frequency;
            Period += weight * period;
            SquaredPeriod += weight * period * period;
        }
    }
}
