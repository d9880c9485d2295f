using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Simulation;

/// <summary>How a run's step differs from the one that its model would take.</summary>
/// <param name="Value">Multiplies that step.</param>
/// <param name="NoiseSteps">The step, in steps of the run whose noise it shares. It is 1 for noise of its own.</param>
internal readonly record struct StepFactor(double Value, double NoiseSteps = 1)
{
    public StepFactor Times(double ratio) => new(Value * ratio);

    /// <summary>The same, on the Wiener paths of the run at this step.</summary>
    public StepFactor CompanionAt(double ratio) => new(Value * ratio, NoiseSteps: ratio);
}

/// <summary>How a model advances. The input is renewed once a tick, and a tick is a multiple of the quantum.</summary>
/// <param name="Step">dt, in slow time.</param>
/// <param name="Tick">Steps in a tick.</param>
/// <param name="Quantum">The fewest steps that the kernel takes at once.</param>
/// <param name="Epsilon">ε, where the kernel depends on it. Oscillators share a block only if it agrees.</param>
internal readonly record struct StepSchedule(double Step, int Tick = 1, int Quantum = 1, double Epsilon = 0)
{
    // A reduced model's step lets the coupling act for this share of its time at most.
    private const double CouplingShare = 0.1;

    // A reduced model's bias passes its errors at about this many times its own step.
    private const double ToleratedSteps = 4;

    /// <summary>
    /// How long after its time a jump may be reported: many times longer than the flight to the far branch.
    /// </summary>
    public double LongestDelay => Math.Max(1, 20 * Epsilon);

    /// <summary>The stepper of the neuron's tuned kernel. Oscillators share a block only if it agrees.</summary>
    public ClassicalStepper? Stepper { get; init; }

    /// <summary>Whether a tick may end early at a sample, as that changes nothing in a free run.</summary>
    public bool MayCutTick { get; init; }

    /// <inheritdoc cref="StepFactor.NoiseSteps"/>
    public double NoiseSteps { get; init; } = 1;

    /// <summary>
    /// The schedule of a reduced model: the step asked for, or its usual one, shortened where the coupling is strong.
    /// </summary>
    public static StepSchedule Reduced(double? step, double usual, double couplingRate) =>
        new StepSchedule(step ?? Math.Min(usual, CouplingShare / couplingRate)).StableAt(couplingRate);

    public static Warning[] WarningsOfReduced(double step, double usual) =>
        step > ToleratedSteps * usual
            ?
            [
                new Warning(
                    WarningCode.StepBias,
                    Invariant($"The step of {step:G3} is {step / usual:F0} times this model's own, ")
                        + "and biases it beyond the stated errors.",
                    $"Leave out {SettingNames.Step}."
                ),
            ]
            : [];

    public double TickLength => Tick * Step;

    public Tick TickAfter(long stepsDone, int steps) => new((stepsDone + (steps / 2.0)) * Step, steps * Step);

    /// <summary>
    /// The schedule of coupled nodes, whose ticks are never cut. Those that cannot look back into a tick are sampled
    /// only at its end.
    /// </summary>
    public StepSchedule InWholeTicks() => MayCutTick ? this with { Quantum = Tick, MayCutTick = false } : this;

    public StepSchedule Scaled(StepFactor factor) =>
        this with
        {
            Step = Step * factor.Value,
            NoiseSteps = factor.NoiseSteps,
        };

    public StepSchedule StableAt(double couplingRate)
    {
        if (Step * Tick * couplingRate > 1)
        {
            double longest = 1 / (Tick * couplingRate);
            throw new ParameterException(
                "dt",
                Invariant($"must be at most {longest:G3} for coupling this strong, but is {Step}.")
            );
        }

        return this;
    }
}

/// <summary>The steps of one run, and those at which it is sampled. All counts are integers.</summary>
internal sealed record Clock
{
    private const double MostSteps = 1e15;

    public Clock(StepSchedule schedule, double duration, long samples)
    {
        double quanta = Math.Max(Math.Round(duration / (schedule.Step * schedule.Quantum)), 1);
        if (quanta * schedule.Quantum > MostSteps)
        {
            throw new ParameterException(
                "duration",
                Invariant($"must be at most {MostSteps * schedule.Step:G3}, which is 1e15 steps of {schedule.Step}, ")
                    + Invariant($"but is {duration}.")
            );
        }

        Schedule = schedule;
        Steps = (long)quanta * schedule.Quantum;
        Samples = samples;
    }

    public StepSchedule Schedule { get; }

    public long Steps { get; }

    /// <summary>The last sample's index. Sample 0 is the start.</summary>
    public long Samples { get; }

    public double Duration => Steps * Schedule.Step;

    public long StepOf(long sample)
    {
        Int128 quanta = Steps / Schedule.Quantum;
        return (long)(quanta * sample / Samples) * Schedule.Quantum;
    }

    /// <summary>The time of a sample, rounded so that 0.3 does not read 0.30000000000000004.</summary>
    public double TimeOf(long sample) => Math.Round(StepOf(sample) * Schedule.Step, Schedule.Step < 1e-9 ? 15 : 12);
}
