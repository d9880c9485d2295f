using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Simulation;

/// <summary>The neuron of Eq. (1), stepped by Euler–Maruyama.</summary>
internal sealed class FullDynamics : Dynamics
{
    /// <summary>The most steps between looks at the input and at jumps. At this length the looks cost a few percent.</summary>
    public const int LongestTick = 256;

    private readonly double step;

    public FullDynamics(Neuron neuron, double? step)
    {
        // Euler's method needs (dt/ε)(x² − 1) < 2 wherever the neuron goes: x = ±2 after a jump, or the fixed point.
        double limit = 2 * neuron.Epsilon / Potential.Curvature(Math.Max(2, neuron.A));
        this.step = Limit.Step.Check(step ?? Math.Min(neuron.Epsilon / 10, limit / 3));
        if (this.step >= limit)
        {
            throw new ParameterException("dt", Invariant($"must be below Euler's stability limit, {limit:G3} at eps = {neuron.Epsilon}, but is {step}. The default is eps/10."));
        }

        Neuron = neuron;
        Frame = PhaseFrame.Of(neuron);
    }

    public Neuron Neuron { get; }

    public PhaseFrame Frame { get; }

    public override Pace PaceFor(double couplingRate)
    {
        // A tick is short against the input's changes, and against a stay in a well, so that no pair of jumps hides in it.
        double fastTime = Neuron.Noise > 0.2 ? 1 : 30;
        double time = Math.Min(Math.Min(0.003, 0.05 / couplingRate), fastTime * Neuron.Epsilon);
        int tick = 4 * (int)Math.Clamp(time / (4 * step), 1, LongestTick / 4);
        return new Pace(step, tick, 4, Neuron.Epsilon).StableAt(couplingRate);
    }

    public override Population Create<T>(Oscillator[] members, Clock clock) => new FullPopulation<T>(members, clock.Pace);
}
