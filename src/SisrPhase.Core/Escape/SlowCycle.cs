using MathNet.Numerics;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Escape;

/// <summary>
/// The cycle of Eq. (A4): slow motion along both branches, joined by two instant jumps.
/// Its phase θ is 0 at the landing on the left branch and grows at ω_h. Times are slow times, or the file's own.
/// </summary>
public sealed class SlowCycle
{
    // Both are nondimensional. Jumps that are closer than the first leave no motion between them.
    private const double ShortestLeg = 1e-6;
    private const double StalledSpeed = 0.01;

    private readonly Leg left;
    private readonly Leg right;

    private SlowCycle(Leg left, Leg right)
    {
        this.left = left;
        this.right = right;
        LeftJump = left.Flow.Y(left.To);
        RightJump = right.Flow.Y(right.To);
        Period = left.Duration + right.Duration;
    }

    /// <summary>y_l, where the neuron leaves the left branch.</summary>
    public double LeftJump { get; }

    /// <summary>y_r, where it leaves the right branch.</summary>
    public double RightJump { get; }

    /// <summary>T_h.</summary>
    public double Period { get; }

    /// <summary>ω_h = 2π/T_h.</summary>
    public double Frequency => Math.Tau / Period;

    /// <summary>The phase of the jump from left to right.</summary>
    public double JumpPhase => Frequency * left.Duration;

    /// <summary>Whether a jump happens only after the neuron has all but stopped at its fixed point.</summary>
    public bool IsStalled => left.IsStalled || right.IsStalled;

    /// <summary>
    /// About d ln ω/d ln(escape rate): near 0 where the neuron slides up to its jumps, and 1 where it waits for them.
    /// </summary>
    internal double RateSensitivity => Math.Min((left.JumpDelay(right) + right.JumpDelay(left)) / Period, 1);

    /// <summary>How far in y the nearer jump is from a fixed point that its branch ends in.</summary>
    internal double Clearance => Math.Min(left.Clearance, right.Clearance);

    /// <summary>The state on the cycle at a phase.</summary>
    public (double X, double Y) State(double phase)
    {
        double time = Angle.Positive(phase) / Frequency;
        return time < left.Duration ? left.State(time) : right.State(time - left.Duration);
    }

    /// <summary>
    /// The phase of any state on a branch. Past the jump point the branch's clock continues, so the result may
    /// leave [0, 2π]. The clock stops at the fold, and just short of the fixed point, so it is always finite.
    /// </summary>
    public double Phase(Branch branch, double y) =>
        branch == Branch.Left ? Frequency * left.TimeTo(y) : (Frequency * right.TimeTo(y)) + JumpPhase;

    /// <summary>Both branches in equal steps of y, each from its landing to its jump.</summary>
    public IEnumerable<(double Phase, double X, double Y)> Outline(int pointsPerBranch)
    {
        IEnumerable<(double, double, double)> Along(SlowBranch flow, double from, double to) =>
            Generate.LinearSpaced(pointsPerBranch, from, to).Select(y => (Phase(flow.Side, y), flow.XAt(y), y));

        return Along(left.Flow, RightJump, LeftJump).Concat(Along(right.Flow, LeftJump, RightJump));
    }

    /// <summary>The cycle that leaves each branch at the given station.</summary>
    internal static Answer<SlowCycle> Between(FastSlowSystem wells, double leftStation, double rightStation)
    {
        SlowBranch leftFlow = wells.Along(Branch.Left);
        SlowBranch rightFlow = wells.Along(Branch.Right);
        double leftJump = leftFlow.Y(leftStation);
        double rightJump = rightFlow.Y(rightStation);
        if (!(wells.Scaling.Gap(leftJump, rightJump) > ShortestLeg))
        {
            return Answer<SlowCycle>.None(
                "The paper's theory has no cycle here: noise throws the neuron off each branch before it has moved "
                    + Invariant($"along it (y_l = {leftJump:G4}, y_r = {rightJump:G4})."),
                $"It still fires, irregularly: use {SettingNames.Simulation}."
            );
        }

        var left = new Leg(leftFlow, leftFlow.Station(rightJump), leftStation);
        var right = new Leg(rightFlow, rightFlow.Station(leftJump), rightStation);
        return new(new SlowCycle(left, right));
    }

    /// <summary>The motion along one branch, from the station of the landing to that of the jump.</summary>
    private sealed record Leg(SlowBranch Flow, double From, double To)
    {
        private readonly double start = Flow.Time(From);

        public double Duration { get; } = Flow.Time(To) - Flow.Time(From);

        public bool IsStalled => Flow.EndsInFixedPoint && Flow.RelativeSpeed(To) < StalledSpeed;

        public double Clearance =>
            Flow.EndsInFixedPoint
                ? Math.Abs(Flow.Scaling.Gap(Flow.Y(To), Flow.Y(Flow.LastStation)))
                : double.PositiveInfinity;

        public (double X, double Y) State(double time)
        {
            double station = Flow.StationAt(start + time, From, To);
            return (Flow.X(station), Flow.Y(station));
        }

        // Three more stations bring the neuron twenty times closer to the fixed point than the jump is.
        public double TimeTo(double y) => Flow.Time(Math.Min(Flow.Station(y), To + 3)) - start;

        /// <summary>The time that the cycle gains if the escape rate from this leg is e times smaller.</summary>
        public double JumpDelay(Leg next)
        {
            double shift = Flow.JumpWidth(To);
            return (shift / Flow.Speed(To)) + (shift / next.Flow.Speed(next.From));
        }
    }
}
