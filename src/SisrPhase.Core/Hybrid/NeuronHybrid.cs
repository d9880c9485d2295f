using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>The neuron's noiseless motion, at finite ε and in slow time. Its state is (x, y).</summary>
public static class NeuronHybrid
{
    /// <summary>
    /// The cycle of Eq. (4), which jumps at the distance-matching positions, with its sensitivity (Z_x, Z_y).
    /// </summary>
    /// <exception cref="NoAnswerException">A jump is so close to the fixed point that Z diverges.</exception>
    public static HybridCycle Solve(DistanceMatching matching) => SystemCycles.Jumping(matching).Value;

    /// <summary>
    /// The limit cycle of the neuron without its noise, with its sensitivity (Z_x, Z_y). Nothing jumps: the two
    /// <see cref="HybridCycle.JumpPhases"/> are where y is least and greatest, and the second is θ = 0.
    /// </summary>
    /// <exception cref="NoAnswerException">|a| ≥ 1, where the neuron comes to rest.</exception>
    public static HybridCycle LimitCycle(Neuron neuron) => SystemCycles.Limit(neuron).Value;

    /// <summary>Eq. (1) without noise from a state, at the solver's steps and at the end.</summary>
    /// <exception cref="NoAnswerException">It takes the solver too many steps.</exception>
    public static IReadOnlyList<(double Time, double X, double Y)> NoiselessPath(
        Neuron neuron,
        double x,
        double y,
        double duration
    )
    {
        var path = SystemCycles.Path(neuron, [x, y], Limit.Duration.Check(duration)).Value;
        return [.. path.Select(point => (point.Time, point.State[0], point.State[1]))];
    }

    /// <summary>Every cycle goes round the fixed point, so it crosses x = −a both ways, however small it is.</summary>
    internal static Answer<Transition[]> Sections(Neuron neuron)
    {
        if (Math.Abs(neuron.A) >= 1)
        {
            return Answer<Transition[]>.None(
                "There is no oscillation: without noise the neuron rests at its fixed point "
                    + FormattableString.Invariant($"x = {-neuron.A}. A limit cycle needs a between -1 and 1.")
            );
        }

        Transition falling = Transition.Section(state => -(state[0] + neuron.A), _ => [-1, 0]);
        Transition rising = Transition.Section(state => state[0] + neuron.A, _ => [1, 0]);
        return new([falling, rising]);
    }
}
