using MathNet.Numerics;
using MathNet.Numerics.Integration;
using MathNet.Numerics.Interpolation;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Escape;

/// <summary>
/// The paper's neuron as a fast–slow system. Its two wells are mirror images, so one table serves both.
/// </summary>
/// <param name="neuron">Its parameters.</param>
/// <param name="tabulate">Gives the table for a noise, so that neurons can share it.</param>
internal sealed class NeuronWells(Neuron neuron, Func<double, Answer<WellTable>> tabulate) : FastSlowSystem
{
    // The nullcline is drawn out to this |x|, a little beyond the landings.
    private const double Reach = 2.4;

    // Very near the fold Kramers' prefactor vanishes for no physical reason, so only a larger |a| gives a barrier.
    private const double LeastTrappingA = 1.001;

    private readonly CubicBranch left = new(neuron, Branch.Left);
    private readonly CubicBranch right = new(neuron, Branch.Right);

    public NeuronWells(Neuron neuron)
        : this(neuron, CubicWell.Tabulate) { }

    public override ISystem System => neuron;

    public override Branch RestingBranch => neuron.A < 0 ? Branch.Right : Branch.Left;

    public override double FastTime => neuron.Epsilon;

    /// <summary>It is given even where it is unstable.</summary>
    public override (double X, double Y)? FixedPoint => (-neuron.A, Nullcline.F(-neuron.A));

    public override Warning? Silence =>
        IsTrapped
            ? Warning.Refusal(
                Invariant($"There is no oscillation: the neuron rests at its fixed point x = {-neuron.A}, ")
                    + Invariant($"and noise of {neuron.Noise} takes longer than t = 1e6 to free it."),
                $"Bring a nearer to 0, or raise the noise."
            )
            : null;

    public override Warning? WhyNoEscape
    {
        get
        {
            if (neuron.Noise < Neuron.LeastNoise)
            {
                return Warning.Refusal(
                    Invariant($"Noise of {neuron.Noise} is too weak to induce jumps before the fold. ")
                        + "The theory needs at least 1e-5.",
                    $"For a noiseless limit cycle, use {SettingNames.Adjoint}."
                );
            }

            const string noSecondWell =
                "The paper's theory needs |a| below 2, where the fixed point has a second well to escape to.";
            return Math.Abs(neuron.A) >= 2 && !IsTrapped
                ? Warning.Refusal(noSecondWell, $"Use {SettingNames.Simulation}.")
                : Silence;
        }
    }

    private bool IsTrapped
    {
        get
        {
            double depth = Math.Abs(neuron.A);
            double logRate = Kramers.LogRate(depth, neuron.Noise) - Math.Log(neuron.Epsilon);
            return depth > LeastTrappingA && logRate < -Math.Log(LongestWait);
        }
    }

    public override SlowBranch Along(Branch branch) => branch == Branch.Left ? left : right;

    public override double LandingOn(Branch branch) => 2 * branch.Sign();

    public override IEnumerable<(double X, double Y)> FastNullcline() =>
        Generate.LinearSpaced(241, -Reach, Reach).Select(x => (x, Nullcline.F(x)));

    public override Answer<JumpLaws> Laws(bool corrected = true) =>
        tabulate(neuron.Noise)
            .Map(table =>
            {
                double step = JumpLaws.StepFor(neuron.Noise);
                BranchLaw onLeft = Law(table, Branch.Left, corrected);
                BranchLaw onRight = Law(table, Branch.Right, corrected);
                return new JumpLaws(onLeft, onRight, table.Shape.FoldWidth, step);
            });

    // ∫ (x_far − x) dτ from the absorber into the far well: u gains this on a neuron that were there already.
    private static double Settling(double progress)
    {
        double far = Nullcline.Depth(-Descending(progress));
        double Gain(double x) => 3 / ((x * x) + (x * far) + (far * far) - 3);
        return GaussLegendreRule.Integrate(Gain, CubicWell.FarSide, far, 4);
    }

    // ∫ (du/dτ)/ε dτ from x = 0 to the absorber.
    private static double Flight(double progress, double offset)
    {
        double Gain(double x) => (offset - x) / (Nullcline.F(x) + Descending(progress));
        return GaussLegendreRule.Integrate(Gain, 0, CubicWell.FarSide, 6);
    }

    // Before this progress the barrier is near x = 0, and the descent is not the plain slide that the above assume.
    private static double Descending(double progress) => Math.Max(progress, 0.1);

    // docs/kinetic.md derives the terms of first order in ε. Without them it is du/dt = M ± a at the rate k/ε.
    private BranchLaw Law(WellTable table, Branch branch, bool corrected)
    {
        double offset = branch.Sign() * neuron.A;
        double epsilon = corrected ? neuron.Epsilon : 0;
        CubicSpline depth = table.Spline(well => corrected ? well.SurvivorDepth : well.Depth);

        LawPoint At(double progress, Well well)
        {
            // x trails the moving well by ε v (dM/du)², and the rate trails it too.
            double trailing = 1 + (epsilon * Math.Pow(depth.Differentiate(progress), 2));
            double delay = epsilon * (well.DeepLag + (offset * well.PlainLag));
            return new LawPoint(
                progress,
                Speed: (depth.Interpolate(progress) + offset) * trailing,
                LogRate: well.LogRate - Math.Log(neuron.Epsilon) - delay,
                delay,
                Departure: epsilon * (well.Lead + Settling(progress)),
                Crossing: epsilon * (well.Lead - Flight(progress, offset))
            );
        }

        double Diffusion(BranchLaw law, double progress) =>
            neuron.Epsilon * neuron.Noise * Math.Pow(law.SpeedSlope(progress), 2);

        return new BranchLaw(
            branch,
            [.. table.Progress.Zip(table.Wells, At)],
            Nondimensionalisation.Identity,
            Diffusion
        );
    }
}
