using SisrPhase.Escape;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Simulation;

/// <summary>The neuron of Eq. (1), stepped in a tuned kernel.</summary>
internal sealed class NeuronDynamics : Dynamics
{
    /// <summary>
    /// The most steps between looks at the input and at jumps. At this length the looks cost a few percent.
    /// </summary>
    public const int LongestTick = 256;

    private const double ToleratedBias = 0.01;

    private readonly double? givenStep;
    private readonly StepMethod method;
    private readonly double stableBelow;
    private readonly NeuronWells wells;

    public NeuronDynamics(Neuron neuron, double? step, StepMethod method = StepMethod.Euler)
    {
        this.method = method;
        // Both methods need (dt/ε)(x² − 1) < 2 wherever the neuron goes: x = ±2 after a jump, or the fixed point.
        stableBelow = 2 * neuron.Epsilon / Potential.Curvature(Math.Max(2, Math.Abs(neuron.A)));
        if (step >= stableBelow)
        {
            throw new ParameterException(
                "dt",
                Invariant($"must be below {method}'s stability limit, {stableBelow:G3} at eps = {neuron.Epsilon}, ")
                    + Invariant($"but is {step}. Leave it out for a safe one.")
            );
        }

        givenStep = step;
        Neuron = neuron;
        wells = new NeuronWells(neuron);
        Frame = PlanarPhaseReader.Of(wells);
    }

    public Neuron Neuron { get; }

    public PlanarPhaseReader Frame { get; }

    public override StepSchedule ScheduleFor(double couplingRate)
    {
        bool hasInput = couplingRate > 0;

        // A tick, which is at least four steps, is short against the input's changes.
        double time = hasInput ? Math.Min(0.003, 0.05 / couplingRate) : double.PositiveInfinity;
        double safe = stableBelow * (method == StepMethod.Heun ? 0.8 : 1.0 / 3);
        double step = givenStep ?? Math.Min(BiasUnder(hasInput).DefaultStep, Math.Min(safe, time / 4));
        int tick = 4 * (int)Math.Clamp(time / (4 * step), 1, LongestTick / 4);
        return new StepSchedule(step, tick, 4, Neuron.Epsilon) { Method = method }.StableAt(couplingRate);
    }

    public override string? DoubtAbout(double step, bool hasInput)
    {
        double bias = BiasUnder(hasInput).At(step);
        if (bias > ToleratedBias)
        {
            return Invariant(
                    $"{method}'s step of {step:G3} may bias the firing rate by {Math.Min(bias, 1):0.#%} here, "
                ) + "beyond the stated error. Lower --dt, or measure the bias with simulate --check-step.";
        }

        return method == StepMethod.Euler && step > Neuron.Epsilon / 4
            ? "The step is more than eps/4, so Euler's method is coarse. Its bias grows in proportion to dt/eps."
            : null;
    }

    public override Population Create<T>(Oscillator[] members, Clock clock) =>
        new NeuronPopulation<T>(members, clock.Schedule);

    // An input can make a silent neuron fire.
    private StepBias BiasUnder(bool hasInput) =>
        new(Neuron, Frame.MatchedCycle, hasInput || wells.Silence is null, method);
}
