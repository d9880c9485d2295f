using System.Runtime.Intrinsics;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>
/// One oscillator to simulate: its model, its noise, the phase it starts at and a kick at t = 0. The partner of a
/// kicked oscillator has a kick of 0.
/// </summary>
internal readonly record struct Oscillator(Dynamics Dynamics, Seed Seed, double Phase, double? Kick = null)
{
    /// <summary>The seed of the noise that it shares with those that it is coupled to.</summary>
    public Seed CommonSeed { get; init; }

    /// <summary>How it sends and receives signals, if it is coupled and its kernel does not do that itself.</summary>
    public NodeCoupling? Coupling { get; init; }

    /// <summary>What its spikes are, if not what its model says.</summary>
    public SpikeRule? Rule { get; init; }

    /// <summary>What follows its turns, to check that rule.</summary>
    public TurnWatch? Watch { get; init; }
}

/// <summary>One model of an oscillator at given parameters, with the steps it needs.</summary>
internal abstract class Dynamics
{
    /// <summary>A tick lasts at most this share of the system's unit of time, so that an input stays smooth.</summary>
    private const double TickShare = 0.003;

    /// <summary>It also lasts at most this share of the time in which the input changes.</summary>
    private const double InputShare = 0.05;

    /// <summary>The vector width in use, in bits. Results do not depend on it.</summary>
    public static int VectorBits => 32 * (Vector512.IsHardwareAccelerated ? Lanes512.Count : NativeLanes.Count);

    /// <summary>False if it goes from event to event, and its step only rounds the times of samples.</summary>
    public virtual bool TakesSteps => true;

    /// <summary>Whether a coupling's formulas can be compiled into its steps.</summary>
    public virtual bool TakesFormulas => false;

    /// <summary>The name of the scheme that steps the full model. A reduced one has its own.</summary>
    public virtual string? Method => null;

    /// <summary>The power of the step in its bias.</summary>
    public virtual double Order => 1;

    /// <summary>What reads its phases from its states. A phase model needs none.</summary>
    public virtual PhaseReader? Reader => null;

    /// <summary>What is known of its step. A reduced model has no such advice.</summary>
    public virtual IStepAdvice? Advice => null;

    /// <summary>
    /// The step in slow time and the steps per tick, under an input that relaxes y at the given rate.
    /// </summary>
    public abstract StepSchedule ScheduleFor(double couplingRate);

    /// <summary>The schedule under a force, whose values are known ahead.</summary>
    public virtual StepSchedule ScheduleUnderForce(double rate) => ScheduleFor(rate);

    /// <summary>Why this step is too long.</summary>
    public virtual IEnumerable<Warning> StepWarnings(double step, bool hasInput) =>
        Advice?.Warnings(step, hasInput) ?? [];

    /// <summary>About the cost of a run, in instructions on one lane. Two cores do about 3e10 a second.</summary>
    public virtual double Work(Clock clock, int paths) => 0;

    /// <summary>A block of oscillators, all of this model, though not all at these parameters.</summary>
    public Population Create(Oscillator[] members, Clock clock) =>
        Vector512.IsHardwareAccelerated ? Create<Lanes512>(members, clock) : Create<NativeLanes>(members, clock);

    public abstract Population Create<T>(Oscillator[] members, Clock clock)
        where T : struct, ILanes<T>;

    /// <summary>How long the input may be held, if it changes at this rate.</summary>
    protected static double LongestTickTime(double rate, double unitOfTime) =>
        rate > 0 ? Math.Min(TickShare * unitOfTime, InputShare / rate) : double.PositiveInfinity;
}
