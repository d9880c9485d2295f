using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// What every simulation needs. Times are slow times or the file's own, and each value is checked as it is set.
/// </summary>
/// <param name="Neuron">The model's parameters, unless there are <see cref="Equations"/>.</param>
public sealed record RunSettings(Neuron Neuron)
{
    /// <summary>Settings for a user's system, with the file's total as the duration.</summary>
    public RunSettings(OdeSystem equations)
        : this(Neuron.Paper)
    {
        Equations = equations;
        Method = equations.Method;
        Duration = equations.Duration;
    }

    /// <summary>A user's system, which is run in place of the neuron.</summary>
    public OdeSystem? Equations
    {
        get => field is null || field.Method == Method ? field : field with { Method = Method };
        init;
    }

    /// <summary>
    /// How the full model is stepped, also where it only measures ω_e and D_e. It overrules the system's.
    /// </summary>
    public StepMethod Method { get; init; }

    /// <summary>The description to simulate.</summary>
    public ModelKind Model { get; init; }

    /// <summary>
    /// Whose Z the phase models use. If null, it is the kinetic one in a network and else the hybrid.
    /// </summary>
    public Sensitivity? Sensitivity { get; init; }

    /// <summary>dt, or null for the model's own: for the full model ε/10, or less where that would bias it.</summary>
    public double? Step
    {
        get;
        init => field = value is { } step ? Limit.Step.For(System).Check(step) : null;
    }

    /// <summary>The length of each path.</summary>
    public double Duration
    {
        get;
        init => field = Limit.Duration.For(System).Check(value);
    } = 200;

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

    internal ISystem System => (ISystem?)Equations ?? Neuron;

    /// <summary>A seed for one part of a study, whose noise is independent of that of any other name.</summary>
    public static ulong SeedFor(ulong seed, string name) => new Seed(seed).Child(name).Value;

    /// <summary>The free run of the full model that measures ω_e and D_e, at the given step.</summary>
    internal RunSettings Calibration(double? step, Runner runner) =>
        new(Neuron)
        {
            Equations = Equations,
            Step = step,
            Method = Method,
            Duration = Equations is null ? 200 : runner.SurveyOf(Equations).Duration,
            Paths = Equations is { IsNoiseless: true } ? 1 : CalibrationPaths,
            Seed = CalibrationSeed ?? Seed,
        };

    /// <summary>The same settings for another system of the same kind.</summary>
    internal RunSettings For(ISystem system) =>
        system is Neuron neuron
            ? this with
            {
                Neuron = neuron,
                Equations = null,
            }
            : this with
            {
                Equations = (OdeSystem)system,
            };
}
