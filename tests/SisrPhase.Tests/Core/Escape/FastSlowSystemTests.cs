using MathNet.Numerics;
using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

/// <summary>The escape theories on two branches that are nothing like the cubic's, nor like each other.</summary>
/// <remarks>
/// y moves at a constant speed, and the escape rate grows exponentially with the progress. A jump position then
/// follows Gumbel's law, so every result has a closed form.
/// </remarks>
public class FastSlowSystemTests
{
    private static readonly Slope Left = new(Branch.Left, speed: 0.5, steepness: 40, onset: 0.5);
    private static readonly Slope Right = new(Branch.Right, speed: 3, steepness: 25, onset: 0.2);

    // The time that a cycle gains from a unit of y.
    private static readonly double Pace = (1 / Left.Velocity) + (1 / Right.Velocity);

    [Fact]
    public void The_paper_s_theory_jumps_at_each_branch_s_own_mode()
    {
        DistanceMatching matching = DistanceMatching.Solve(new UnlikeWells()).Value;
        Assert.Equal(-Left.Onset, matching.Cycle.LeftJump, 1e-9);
        Assert.Equal(Right.Onset, matching.Cycle.RightJump, 1e-9);
        Assert.Equal((Left.Onset + Right.Onset) * Pace, matching.Cycle.Period, 1e-8);

        FirstPassage passage = FirstPassage.Solve(matching).Value;
        Assert.Equal(-Left.Onset, passage.LeftPeak, 1e-6);
        Assert.Equal(Right.Onset, passage.RightPeak, 1e-6);
    }

    [Fact]
    public void The_kinetic_theory_gives_Gumbel_s_moments()
    {
        KineticTheory theory = KineticTheory.Solve(new UnlikeWells()).Value;
        double period = (Left.MeanJump + Right.MeanJump) * Pace;
        double variance = (Left.JumpVariance + Right.JumpVariance) * Pace * Pace;
        Expect.Relative(Math.Tau / period, theory.Frequency, 1e-6);
        Expect.Relative(Math.Pow(Math.Tau / period, 2) * variance / period, theory.Diffusion, 1e-4);
        Assert.Equal(Right.MeanJump, theory.JumpPosition(Branch.Right).Mean, 1e-6);
    }

    private sealed class UnlikeWells : FastSlowSystem
    {
        public override ISystem System =>
            throw new NotSupportedException("The escape theories need only the branches.");

        public override double FastTime => throw new NotSupportedException();

        public override double LandingOn(Branch branch) => throw new NotSupportedException();

        public override IEnumerable<(double X, double Y)> FastNullcline() => throw new NotSupportedException();

        public override SlowBranch Along(Branch branch) => branch == Branch.Left ? Left : Right;

        public override Answer<JumpLaws> Laws(bool corrected = true) =>
            new(new JumpLaws(Left.Law(), Right.Law(), FoldWidth: 0.025, Step: 0.001));
    }

    /// <summary>
    /// A straight branch, whose progress runs from −1 to 1. Its hazard is e^(steepness · (u − onset)).
    /// </summary>
    private sealed class Slope(Branch side, double speed, double steepness, double onset)
        : SlowBranch(side, Nondimensionalisation.Identity)
    {
        public double Velocity => speed;

        public double Onset => onset;

        public double MeanJump => onset - (Constants.EulerMascheroni / steepness);

        public double JumpVariance => Math.PI * Math.PI / (6 * steepness * steepness);

        public override bool EndsInFixedPoint => false;

        public override double FoldY => Y(1);

        public override double X(double station) => Side.Sign();

        public override double Y(double station) => Side.Sign() * ProgressAt(station);

        public override double Speed(double station) => speed;

        public override double TimePerStation(double station) => 2 / speed;

        public override double Time(double station) => 2 * station / speed;

        public override double Station(double y) => ((Side.Sign() * y) + 1) / 2;

        public override double XAt(double y) => Side.Sign();

        public override double SlopeAt(double y) => 0;

        public override double LogRate(double station) => LogRateAt(ProgressAt(station));

        public override double Distance(double station) => 1;

        public override double JumpWidth(double station) => 1 / steepness;

        public BranchLaw Law()
        {
            double[] grid = Generate.LinearSpaced(50, BranchLaw.Start, 1);
            return new BranchLaw(Side, [.. grid.Select(u => new LawPoint(u, speed, LogRateAt(u)))], Scaling, (_, _) =>
                0
            );
        }

        private static double ProgressAt(double station) => (2 * station) - 1;

        private double LogRateAt(double progress) => Math.Log(speed * steepness) + (steepness * (progress - onset));
    }
}
