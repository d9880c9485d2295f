using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>The neuron as the hybrid system of Eq. (4), at finite ε and in slow time. Its state is (x, y).</summary>
public static class NeuronHybrid
{
    /// <summary>The cycle that jumps at the distance-matching positions, with its sensitivity (Z_x, Z_y).</summary>
    /// <exception cref="NoAnswerException">The left jump is so close to the fixed point that Z diverges.</exception>
    public static HybridCycle Solve(DistanceMatching matching)
    {
        SlowCycle cycle = matching.Cycle;
        double a = matching.Neuron.A;
        if (cycle.IsStalled && cycle.LeftJump - Nullcline.F(-a) < 1e-7)
        {
            throw new NoAnswerException(
                $"The left jump point is stalled at the fixed point, where the sensitivity ω/(x + a) diverges. The kinetic theory covers this case.");
        }

        var system = new HybridSystem(
            state => Field(matching.Neuron, state),
            state => Jacobian(matching.Neuron, state),
            [Jump(Branch.Right, cycle.RightJump), Jump(Branch.Left, cycle.LeftJump)]);
        return new HybridCycle(system, [Nullcline.X(Branch.Left, cycle.RightJump), cycle.RightJump]);
    }

    /// <summary>Eq. (1) without noise and without imposed jumps.</summary>
    internal static Trajectory Noiseless(Neuron neuron, double x, double y, double duration) =>
        Trajectory.Solve(new Ode((_, state) => Field(neuron, state), (_, state) => Jacobian(neuron, state)), [x, y], duration);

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
