using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>The neuron as the hybrid system of Eq. (4), at finite ε and in slow time. Its state is (x, y).</summary>
public static class NeuronHybrid
{
    private static double[] TopOfLeftBranch => [-2, Nullcline.Fold];

    /// <summary>The cycle that jumps at the distance-matching positions, with its sensitivity (Z_x, Z_y).</summary>
    /// <exception cref="NoAnswerException">A jump is so close to the fixed point that Z diverges.</exception>
    public static HybridCycle Solve(DistanceMatching matching)
    {
        SlowCycle cycle = matching.Cycle;
        double a = matching.Neuron.A;
        double nearestJump = a > 0 ? cycle.LeftJump : cycle.RightJump;
        if (cycle.IsStalled && Math.Abs(nearestJump - Nullcline.F(-a)) < 1e-7)
        {
            throw new NoAnswerException(
                $"A jump point is stalled at the fixed point, where the sensitivity ω/(x + a) diverges. The kinetic theory covers this case.");
        }

        var system = new HybridSystem(
            state => Field(matching.Neuron, state),
            state => Jacobian(matching.Neuron, state),
            [Jump(Branch.Right, cycle.RightJump), Jump(Branch.Left, cycle.LeftJump)]);
        return new HybridCycle(system, [Nullcline.X(Branch.Left, cycle.RightJump), cycle.RightJump]);
    }

    /// <summary>
    /// The limit cycle of the neuron without its noise, with its sensitivity (Z_x, Z_y). Nothing jumps: the two
    /// <see cref="HybridCycle.JumpPhases"/> are where y is least and greatest, and the second is θ = 0.
    /// </summary>
    /// <exception cref="NoAnswerException">|a| ≥ 1, where the neuron comes to rest.</exception>
    public static HybridCycle LimitCycle(Neuron neuron) => new(Smooth(neuron), TopOfLeftBranch);

    /// <summary>The same cycle without its sensitivity.</summary>
    internal static Arc[] LimitCycleArcs(Neuron neuron) => CycleFinder.Find(Smooth(neuron), TopOfLeftBranch);

    /// <summary>Whether the noise is too weak for the escape theory, so that the limit cycle stands for the orbit.</summary>
    internal static bool IsNoiseless(Neuron neuron) => neuron.Noise < KramersBranch.LeastNoise;

    /// <summary>Eq. (1) without noise and without imposed jumps.</summary>
    internal static Trajectory Noiseless(Neuron neuron, double x, double y, double duration) =>
        Trajectory.Solve(new Ode((_, state) => Field(neuron, state), (_, state) => Jacobian(neuron, state)), [x, y], duration);

    private static HybridSystem Smooth(Neuron neuron)
    {
        if (Math.Abs(neuron.A) >= 1)
        {
            throw new NoAnswerException(
                $"There is no oscillation: without noise the neuron rests at its fixed point x = {-neuron.A}. A limit cycle needs a between -1 and 1.");
        }

        // Every cycle goes round the fixed point, so it crosses x = −a both ways.
        Transition falling = Transition.Section(state => -(state[0] + neuron.A), _ => [-1, 0]);
        Transition rising = Transition.Section(state => state[0] + neuron.A, _ => [1, 0]);
        return new HybridSystem(state => Field(neuron, state), state => Jacobian(neuron, state), [falling, rising]);
    }

    private static double[] Field(Neuron neuron, double[] state) => [(Nullcline.F(state[0]) - state[1]) / neuron.Epsilon, state[0] + neuron.A];

    private static double[,] Jacobian(Neuron neuron, double[] state) =>
        new[,] { { -Potential.Curvature(state[0]) / neuron.Epsilon, -1 / neuron.Epsilon }, { 1, 0 } };

    // The jump keeps y and lands on the other branch, whose slope is dx/dy = 1/f′(x).
    private static Transition Jump(Branch from, double y) => new(
        state => from.Sign() * (state[1] - y),
        _ => [0, from.Sign()],
        state => [Nullcline.X(from.Other(), state[1]), state[1]],
        state => new[,] { { 0, -1 / Potential.Curvature(Nullcline.X(from.Other(), state[1])) }, { 0, 1 } });
}
