using SisrPhase.Experiments.Surveying;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// What every simulation needs. Times are slow times or the file's own, and each value is checked as it is set.
/// </summary>
public sealed partial record RunSettings
{
    private readonly Problem problem;

    /// <summary>The default settings of a problem. The duration is its file's total, and 200 for the neuron.</summary>
    public RunSettings(Problem problem)
    {
        this.problem = problem;
        Duration = problem.System.Duration;
        Model = problem.PhaseModel is null ? ModelKind.Full : ModelKind.Phase;
    }

    /// <summary>What is simulated.</summary>
    public Problem Problem
    {
        get => problem;
        init => problem = SteppedBy(value, Stepper);
    }

    /// <summary>How the full model is stepped, also where it only measures ω_e and D_e.</summary>
    public Stepper Stepper
    {
        get => problem.Choices.Stepper;
        init => problem = SteppedBy(problem, value);
    }

    /// <summary>The description to simulate. It is the full model, unless the problem has no equations.</summary>
    public ModelKind Model { get; init; }

    /// <summary>
    /// Whose Z the phase models use. If null, it is the kinetic one in a network, and else as
    /// <see cref="PhaseReduction.Sensitivity"/> says.
    /// </summary>
    public Sensitivity? Sensitivity { get; init; }

    /// <summary>dt, or null for the model's own: for the neuron ε/10 or less, and for other equations one whose
    /// bias the run finds to be small.</summary>
    public double? Step
    {
        get;
        init => field = value is { } step ? problem.RangeOf(Limit.Step).Check(step) : null;
    }

    /// <summary>The length of each path.</summary>
    public double Duration
    {
        get;
        init => field = problem.RangeOf(Limit.Duration).Check(value);
    }

    /// <summary>
    /// Whether a run may last longer, until it shows a lasting state. A free run of a reduced model never needs to.
    /// </summary>
    public bool MayExtend { get; init; }

    /// <summary>
    /// If set, a free run of the full model grows until ω_e has this relative error, with the step's.
    /// </summary>
    public double? TargetError
    {
        get;
        init => field = value is { } share ? Limit.TargetError.Check(share) : null;
    }

    /// <summary>The number of paths, or of pairs.</summary>
    public int Paths
    {
        get;
        init => field = Limit.Paths.Check(value);
    } = 512;

    /// <summary>The same seed gives the same numbers, at any thread count and vector width.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>ω_e and D_e, for phase models and for detunings. If null, they are measured when needed.</summary>
    public Rhythm? Rhythm { get; init; }

    /// <summary>The paths of the run that measures them, for the default duration.</summary>
    public int CalibrationPaths
    {
        get;
        init => field = Limit.Paths.Check(value);
    } = 512;

    /// <summary>That run's seed, if it is not <see cref="Seed"/>.</summary>
    public ulong? CalibrationSeed { get; init; }

    /// <summary>Multiplies the step that the model would take.</summary>
    internal StepFactor StepFactor { get; init; } = new(1);

    /// <summary>Multiplies the time for which a kick's effect is awaited.</summary>
    internal double WaitFactor { get; init; } = 1;

    /// <summary>The share of the firing rate that the step's bias should stay below.</summary>
    internal double StepTolerance { get; init; } = Tolerance.Frequency.Aim(1);

    /// <summary>The spike levels that fit the driven run, if the free system's do not.</summary>
    internal MovedLevels? Levels { get; init; }

    /// <summary>Whether the run is itself a check of another, and so needs none.</summary>
    internal bool IsCheck { get; init; }

    /// <summary>Whether runs at other steps must show the step's bias, as no closed form bounds it.</summary>
    internal bool MeasuresStepBias => Model.HasStepCheck() && !IsCheck && !problem.StepAdvice.HasBound;

    /// <summary>A file that depends on t is an experiment, and ends with its total.</summary>
    internal bool MayLastLonger => MayExtend && !IsCheck && !problem.DependsOnTime;

    /// <summary>A seed for one part of a study, whose noise is independent of that of any other name.</summary>
    public static ulong SeedFor(ulong seed, string name) => new Seed(seed).Child(name).Value;

    private static Problem SteppedBy(Problem problem, Stepper stepper) =>
        problem.Choices.Stepper == stepper ? problem : problem.With(problem.Choices with { Stepper = stepper });
}
