using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>
/// Any system, by Euler–Maruyama written plainly: one path at a time, in double precision. It serves a system that
/// has no kernel of its own, and is the twin that a kernel is tested against.
/// </summary>
internal sealed class PlainDynamics(ISystem system, double? step) : Dynamics
{
    public ISystem System => system;

    public override Pace PaceFor(double couplingRate) => Pace.Reduced(step, system.UsualStep, couplingRate);

    public override string DoubtAbout(double step, bool hasInput) =>
        "No bound on the bias of Euler's step is known for this system. Measure it with a step check.";

    public override Population Create<T>(Oscillator[] members, Clock clock) =>
        new PlainPopulation<T>(members, clock.Pace.Step);
}
