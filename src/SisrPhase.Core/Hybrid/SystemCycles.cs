using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>The cycles that stand for a system's oscillation, each with its phase sensitivity.</summary>
internal static class SystemCycles
{
    // Nearer to a fixed point than this, the solver cannot resolve the jump.
    private const double LeastClearance = 1e-7;

    // A path keeps every step in memory.
    private const int MostPathSteps = 500_000;

    /// <summary>Eq. (4): the noiseless flow, with jumps at the distance-matching positions.</summary>
    public static Answer<HybridCycle> Jumping(DistanceMatching matching)
    {
        SlowCycle cycle = matching.Cycle;
        if (cycle.IsStalled && cycle.Clearance < LeastClearance)
        {
            return Answer<HybridCycle>.None(
                "A jump point is stalled at the fixed point, where the sensitivity diverges.",
                $"Use {SettingNames.Kinetic}, which covers this case."
            );
        }

        SlowBranch left = matching.Wells.Along(Branch.Left);
        SlowBranch right = matching.Wells.Along(Branch.Right);
        Transition[] jumps = [JumpOnto(left, cycle.RightJump), JumpOnto(right, cycle.LeftJump)];
        double[] landing = left.Scaling.State(left.XAt(cycle.RightJump), cycle.RightJump);
        ISystem system = matching.Wells.System;
        return HybridCycle
            .Solve(Flow(system, jumps), landing)
            .Map(solved => solved.WithInput(system.Input ?? left.Scaling.Slow));
    }

    /// <summary>The stable limit cycle of the neuron without its noise.</summary>
    public static Answer<HybridCycle> Limit(Neuron neuron) =>
        NeuronHybrid
            .Sections(neuron)
            .Then(transitions => HybridCycle.Solve(Flow(neuron, transitions), StartOf(neuron)));

    /// <summary>The neuron's limit cycle without its sensitivity.</summary>
    public static Answer<Arc[]> LimitArcs(Neuron neuron) =>
        NeuronHybrid
            .Sections(neuron)
            .Then(sections =>
                LimitCycle.ArcsOf(AttractorSearch.Find(new DelegateFlow(Flow(neuron, sections), StartOf(neuron))))
            );

    /// <summary>A system's motion without its noise, at the start and after each of the solver's steps.</summary>
    public static Answer<(double Time, double[] State)[]> Path(ISystem system, double[] start, double duration)
    {
        EventSolver solver = new DelegateFlow(Flow(system, []), start).Solver(AttractorSearch.Tolerance, start);
        List<(double Time, double[] State)> path = [(0, [.. start])];
        while (solver.Time < duration)
        {
            if (path.Count > MostPathSteps || !solver.Step(duration))
            {
                return Answer<(double, double[])[]>.None(
                    FormattableString.Invariant($"The solution could not be continued past t = {solver.Time:G6}: ")
                        + "it diverges, or takes too many steps."
                );
            }

            path.Add((solver.Time, solver.Rows[..start.Length]));
        }

        return new([.. path]);
    }

    private static double[] StartOf(ISystem system) => system.InitialState();

    private static HybridSystem Flow(ISystem system, Transition[] transitions) =>
        new(system.Drift, system.Jacobian, transitions);

    // The jump keeps y, and lands on the other branch.
    private static Transition JumpOnto(SlowBranch landing, double y)
    {
        Nondimensionalisation scaling = landing.Scaling;
        int direction = Math.Sign(scaling.Stride(landing.Side.Other()));

        double[,] Jacobian(double[] state)
        {
            double[,] slopes = new double[2, 2];
            slopes[scaling.Fast, scaling.Slow] = landing.SlopeAt(state[scaling.Slow]);
            slopes[scaling.Slow, scaling.Slow] = 1;
            return slopes;
        }

        return new Transition(
            Surface: state => direction * (state[scaling.Slow] - y),
            SurfaceGradient: _ => scaling.State(0, direction),
            Map: state => scaling.State(landing.XAt(state[scaling.Slow]), state[scaling.Slow]),
            MapJacobian: Jacobian
        );
    }
}
