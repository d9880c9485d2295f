using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Simulation;

/// <summary>The neuron of Eq. (1), stepped in a tuned kernel.</summary>
internal sealed class NeuronDynamics(
    Neuron neuron,
    ClassicalStepper stepper,
    PlanarPhaseReader reader,
    IStepAdvice advice,
    double? givenStep
) : Dynamics
{
    /// <summary>
    /// The most steps between looks at the input and at jumps. At this length the looks cost a few percent.
    /// </summary>
    public const int LongestTick = 256;

    // The kernel takes steps four at a time.
    private const int Quantum = 4;

    // The instructions of one step, with its noise.
    private const int StepWork = 12;

    public Neuron Neuron => neuron;

    public override string Method => stepper.Name;

    public override double Order => stepper.Order;

    public override PlanarPhaseReader Reader => reader;

    public override IStepAdvice Advice => advice;

    public override StepSchedule ScheduleFor(double couplingRate)
    {
        double limit = NeuronStepAdvice.StabilityLimit(neuron);
        if (givenStep >= limit)
        {
            throw new ParameterException(
                "dt",
                Invariant(
                    $"must be below the {stepper.Name} step's stability limit, {limit:G3} at eps = {neuron.Epsilon}, "
                ) + Invariant($"but is {givenStep}. Leave it out for a safe one.")
            );
        }

        double time = LongestTickTime(couplingRate, unitOfTime: 1);
        double step = givenStep ?? Math.Min(advice.StepFor(hasInput: couplingRate > 0), time / Quantum);
        int tick = Quantum * (int)Math.Clamp(time / (Quantum * step), 1, LongestTick / Quantum);
        return new StepSchedule(step, tick, Quantum, neuron.Epsilon) { Stepper = stepper }.StableAt(couplingRate);
    }

    public override double Work(Clock clock, int paths) =>
        (double)StepWork * clock.Steps * Math.Max(paths, LaneRows.Width);

    public override Population Create<T>(Oscillator[] members, Clock clock) =>
        new NeuronPopulation<T>(members, clock.Schedule);
}
