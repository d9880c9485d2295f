using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Simulation;

/// <summary>
/// The phase equation (5), dθ = (ω + Z_y(θ) · input) dt + √D dW. Without a profile the input adds to dθ/dt directly, as
/// an averaged force does, or any coupling. The oscillator's output is then its phase.
/// </summary>
internal sealed class PhaseDynamics(
    double frequency,
    double diffusion,
    double spikePhase,
    PhaseProfile? profile,
    double? step,
    double unitOfTime
) : Dynamics
{
    // A step of one path takes about as long as so many instructions of a kernel on one lane.
    private const double StepWork = 100;

    public double Frequency => frequency;

    public double Diffusion => diffusion;

    public double SpikePhase => spikePhase;

    public PhaseProfile? Profile => profile;

    /// <summary>Whether its input is averaged, and so smooth.</summary>
    public bool IsAveraged { get; init; } = profile is null;

    // Before averaging, a step must resolve the peak of Z, which is about 0.3 rad wide and multiplies the input by up
    // to ten.
    // A faster rhythm than the paper's shortens it in proportion.
    private double UsualStep => unitOfTime * (IsAveraged ? 0.02 : 0.005) / Math.Ceiling(frequency * unitOfTime / 4);

    private double InputGain => IsAveraged ? 2 : 10;

    public override StepSchedule ScheduleFor(double couplingRate) =>
        StepSchedule.Reduced(step, UsualStep, InputGain * couplingRate);

    public override IEnumerable<Warning> StepWarnings(double step, bool hasInput) =>
        StepSchedule.WarningsOfReduced(step, UsualStep);

    public override double Work(Clock clock, int paths) => StepWork * clock.Steps * Math.Max(paths, LaneRows.Width);

    public override Population Create<T>(Oscillator[] members, Clock clock) =>
        new PhasePopulation<T>(members, clock.Schedule.Step);
}
