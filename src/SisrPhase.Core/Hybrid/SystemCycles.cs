using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>The cycles that stand for a system's oscillation, each with its phase sensitivity.</summary>
internal static class SystemCycles
{
    // Nearer to a fixed point than this, the solver cannot resolve the jump.
    private const double LeastClearance = 1e-7;

    /// <summary>Eq. (4): the noiseless flow, with jumps at the distance-matching positions.</summary>
    public static Answer<HybridCycle> Jumping(DistanceMatching matching)
    {
        SlowCycle cycle = matching.Cycle;
        if (cycle.IsStalled && cycle.Clearance < LeastClearance)
        {
            return Answer<HybridCycle>.None(
                "A jump point is stalled at the fixed point, where the sensitivity ω/(x + a) diverges. "
                    + "The kinetic theory covers this case."
            );
        }

        SlowBranch left = matching.Wells.Along(Branch.Left);
        SlowBranch right = matching.Wells.Along(Branch.Right);
        Transition[] jumps = [JumpOnto(left, cycle.RightJump), JumpOnto(right, cycle.LeftJump)];
        double[] landing = [left.XAt(cycle.RightJump), cycle.RightJump];
        return HybridCycle.Solve(Flow(matching.Wells.System, jumps), landing);
    }

    /// <summary>The stable limit cycle of a system without its noise.</summary>
    public static Answer<HybridCycle> Limit(ISystem system) =>
        Marks(system).Then(marks => HybridCycle.Solve(Flow(system, marks), system.InitialState()));

    /// <summary>The same cycle without its sensitivity.</summary>
    public static Answer<Arc[]> LimitArcs(ISystem system) =>
        Marks(system).Then(marks => CycleFinder.Find(Flow(system, marks), system.InitialState()));

    private static HybridSystem Flow(ISystem system, Transition[] marks) => new(system.Drift, system.Jacobian, marks);

    // What marks a turn: the resets, or else the spike.
    private static Answer<Transition[]> Marks(ISystem system)
    {
        if (system is Neuron neuron)
        {
            return NeuronHybrid.Sections(neuron);
        }

        if (system.Resets.Count > 0)
        {
            return new([.. system.Resets]);
        }

        SpikeRule spike = system.Spike;
        double[] gradient = new double[system.Variables.Count];
        gradient[spike.Variable] = 1;
        return new([Transition.Section(state => state[spike.Variable] - spike.Threshold, _ => gradient)]);
    }

    // The jump keeps y, and lands on the other branch.
    private static Transition JumpOnto(SlowBranch landing, double y)
    {
        int direction = landing.Side.Other().Sign();
        return new Transition(
            Surface: state => direction * (state[1] - y),
            SurfaceGradient: _ => [0, direction],
            Map: state => [landing.XAt(state[1]), state[1]],
            MapJacobian: state =>
                new[,]
                {
                    { 0, landing.SlopeAt(state[1]) },
                    { 0, 1 },
                }
        );
    }
}
