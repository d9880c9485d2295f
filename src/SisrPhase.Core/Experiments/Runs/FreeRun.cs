using SisrPhase.Experiments.Models;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>An ensemble of neurons with no input, Eq. (1). An estimate is null where too little fired for it.</summary>
public sealed partial class FreeRun
{
    /// <summary>Runs the ensemble.</summary>
    public FreeRun(RunSettings settings, Runner runner)
        : this(settings, runner, recorders: []) { }

    /// <summary>Runs the ensemble, and shows its spikes and states to the recorders.</summary>
    public FreeRun(RunSettings settings, Runner runner, IReadOnlyList<PathRecorder> recorders)
        : this(FreeTrial.Run(settings, settings.Model.Model(), runner, recorders)) { }

    internal FreeRun(FreeTrial trial)
    {
        trial.ShowToRecorders();
        (Frequency, SampledFrequency, StepError) = (trial.Frequency, trial.SampledFrequency, trial.StepError);
        (Diffusion, Rhythm) = (trial.Diffusion, trial.Rhythm);
        (PeriodVariation, Bursts) = (trial.Found.Variation, trial.Found.Bursts);
        (Left, Right, Spikes) = (trial.Left, trial.Right, trial.Spikes);
        (Method, Order, Step) = (trial.Dynamics.Method, trial.Dynamics.Order, trial.Step);
        (Settings, Diagnostics) = (trial.Settings, trial.Diagnostics);
    }

    /// <summary>
    /// ω_e, which is negative for an angle that turns backward. Without noise, its error includes the step's.
    /// </summary>
    public Estimate? Frequency { get; }

    /// <summary>
    /// The most that the step may bias ω_e, as runs at other steps show it. For the neuron a closed form gives it, with
    /// no error. A reduced model has none.
    /// </summary>
    public Estimate? StepError { get; }

    /// <summary>The name of the scheme that stepped the full model, such as rk4 or adaptive.</summary>
    public string? Method { get; }

    /// <summary>How long it ran, which <see cref="RunSettings.MayExtend"/> lets be more than was asked.</summary>
    public double Duration => Settings.Duration;

    /// <summary>
    /// How many paths it ran, which a <see cref="RunSettings.TargetError"/> lets be more than was asked.
    /// </summary>
    public int Paths => Settings.Paths;

    /// <summary>Null unless the spikes come in bursts.</summary>
    public Bursts? Bursts { get; }

    /// <summary>D_e, the long-time growth rate of the phase variance.</summary>
    public Estimate? Diffusion { get; }

    /// <summary>Both of them, as a phase model or a detuning takes them.</summary>
    public Answer<Rhythm> Rhythm { get; }

    /// <summary>The coefficient of variation of the interval between spikes.</summary>
    public Estimate? PeriodVariation { get; }

    /// <summary>y_l. A phase model has none.</summary>
    public JumpPositions Left { get; }

    /// <summary>y_r. A phase model has none.</summary>
    public JumpPositions Right { get; }

    /// <summary>The number of jumps from the left branch, over all paths.</summary>
    public long Spikes { get; }

    /// <summary>
    /// The step that was taken, or null for an adaptive solution, and for the jump process run from jump to jump.
    /// </summary>
    public double? Step { get; }

    /// <summary>Why the estimates are missing or biased. Empty where they are sound.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; }

    /// <summary>ω_e at this step, with only its sampling error.</summary>
    internal Estimate? SampledFrequency { get; }

    /// <summary>Those with which it was run in the end.</summary>
    internal RunSettings Settings { get; }

    /// <summary>The power of the step in its bias.</summary>
    internal double Order { get; }
}
