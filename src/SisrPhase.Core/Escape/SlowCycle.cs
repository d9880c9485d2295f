using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>
/// The cycle of Eq. (A4): slow motion along both branches, joined by two instant jumps.
/// Its phase θ is 0 at the landing on the left branch and grows at ω_h. Times are slow times.
/// </summary>
public sealed class SlowCycle
{
    private readonly Leg left;
    private readonly Leg right;

    internal SlowCycle(double a, double leftStation, double rightStation)
    {
        var leftFlow = new SlowFlow(a, Branch.Left);
        var rightFlow = new SlowFlow(a, Branch.Right);
        LeftJump = leftFlow.Y(leftStation);
        RightJump = rightFlow.Y(rightStation);
        if (!(RightJump > LeftJump + 1e-6))
        {
            throw new NoAnswerException(
                $"There is no oscillation: noise throws the neuron off each branch before it has moved along it (y_l = {LeftJump:G4}, y_r = {RightJump:G4}). Lower the noise or raise eps.");
        }

        left = new Leg(leftFlow, leftFlow.Station(RightJump), leftStation);
        right = new Leg(rightFlow, rightFlow.Station(LeftJump), rightStation);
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

    /// <summary>Whether the left jump happens only after the neuron has all but stopped at its fixed point.</summary>
    public bool IsStalled => left.Flow.EndsInFixedPoint && left.Flow.Speed(left.To) < 0.01;

    /// <summary>The state on the cycle at a phase.</summary>
    public (double X, double Y) State(double phase)
    {
        double time = Angle.Positive(phase) / Frequency;
        (Leg leg, double along) = time < left.Duration ? (left, time) : (right, time - left.Duration);
        double station = leg.Flow.StationAt(leg.Start + along, leg.From, leg.To);
        return (leg.Flow.Branch.Sign() * leg.Flow.Depth(station), leg.Flow.Y(station));
    }

    /// <summary>
    /// The phase of any state on a branch. Past the jump point the branch's clock continues, so the result may
    /// leave [0, 2π]. The clock stops at the fold, and just short of the fixed point, so it is always finite.
    /// </summary>
    public double Phase(Branch branch, double y)
    {
        Leg leg = branch == Branch.Left ? left : right;

        // Three more stations bring the neuron twenty times closer to the fixed point than the jump is.
        double station = Math.Min(leg.Flow.Station(y), leg.To + 3);
        return (Frequency * (leg.Flow.Time(station) - leg.Start)) + (branch == Branch.Left ? 0 : JumpPhase);
    }

    private sealed record Leg(SlowFlow Flow, double From, double To)
    {
        public double Start { get; } = Flow.Time(From);

        public double Duration { get; } = Flow.Time(To) - Flow.Time(From);
    }
}
