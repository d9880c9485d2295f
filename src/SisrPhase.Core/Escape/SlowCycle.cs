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
                $"The paper's theory has no cycle here: noise throws the neuron off each branch before it has moved along it (y_l = {LeftJump:G4}, y_r = {RightJump:G4}). It still fires, irregularly: use sisr simulate.");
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

    /// <summary>Whether a jump happens only after the neuron has all but stopped at its fixed point.</summary>
    public bool IsStalled => left.IsStalled || right.IsStalled;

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

    /// <summary>About d ln ω/d ln(escape rate): near 0 where the neuron slides up to its jumps, and 1 where it waits for them.</summary>
    internal double RateSensitivity(double noise) =>
        Math.Min((left.JumpDelay(right, noise) + right.JumpDelay(left, noise)) / Period, 1);

    /// <summary>Both legs in equal steps of y, each from its landing to its jump.</summary>
    internal IEnumerable<(double Phase, double X, double Y)> Outline(int pointsPerLeg)
    {
        IEnumerable<(double, double, double)> Along(Branch branch, double from, double to) => MathNet.Numerics.Generate
            .LinearSpaced(pointsPerLeg, from, to)
            .Select(y => (Phase(branch, y), Nullcline.X(branch, y), y));
        return Along(Branch.Left, RightJump, LeftJump).Concat(Along(Branch.Right, LeftJump, RightJump));
    }

    private sealed record Leg(SlowFlow Flow, double From, double To)
    {
        public double Start { get; } = Flow.Time(From);

        public double Duration { get; } = Flow.Time(To) - Flow.Time(From);

        public bool IsStalled => Flow.EndsInFixedPoint && Flow.Speed(To) < 0.01;

        /// <summary>The time that the cycle gains if the escape rate from this leg is e times smaller.</summary>
        public double JumpDelay(Leg next, double noise)
        {
            // ln(rate) rises along y at 2S/D. At the fold, where S vanishes, noise rounds it off at D^(1/3).
            double distance = Math.Max(Kramers.Distance(Flow.Depth(To)), Math.Cbrt(noise));
            double shift = noise / (2 * distance);
            return (shift / Flow.Speed(To)) + (shift / next.Flow.Speed(next.From));
        }
    }
}
