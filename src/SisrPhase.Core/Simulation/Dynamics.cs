using System.Runtime.Intrinsics;

namespace SisrPhase.Simulation;

/// <summary>
/// One oscillator to simulate: its model, its noise, the phase it starts at and a kick at t = 0.
/// </summary>
internal readonly record struct Oscillator(Dynamics Dynamics, Seed Seed, double Phase, double Kick = 0);

/// <summary>How long a kicked path runs, and for how much of that its phase is seen to diffuse.</summary>
internal readonly record struct KickWait(double Duration, double Diffusing);

/// <summary>One model of an oscillator at given parameters, with the steps it needs.</summary>
internal abstract class Dynamics
{
    /// <summary>The vector width in use, in bits. Results do not depend on it.</summary>
    public static int VectorBits => 32 * (Vector512.IsHardwareAccelerated ? Lanes512.Count : NativeLanes.Count);

    /// <summary>False if it goes from event to event, and its step only rounds the times of samples.</summary>
    public virtual bool TakesSteps => true;

    /// <summary>
    /// The step in slow time and the steps per tick, under an input that relaxes y at the given rate.
    /// </summary>
    public abstract StepSchedule ScheduleFor(double couplingRate);

    /// <summary>The same under a force, which is known ahead.</summary>
    public virtual StepSchedule ScheduleUnderForce(double rate) => ScheduleFor(rate);

    /// <summary>When a kick's effect is read, on a cycle of this period.</summary>
    public virtual KickWait WaitAfterKick(double period) => new(period, period);

    /// <summary>Why this step is too long, or null.</summary>
    public abstract string? DoubtAbout(double step, bool hasInput);

    /// <summary>A block of oscillators, all of this model, though not all at these parameters.</summary>
    public Population Create(Oscillator[] members, Clock clock) =>
        Vector512.IsHardwareAccelerated ? Create<Lanes512>(members, clock) : Create<NativeLanes>(members, clock);

    public abstract Population Create<T>(Oscillator[] members, Clock clock)
        where T : struct, ILanes<T>;
}
