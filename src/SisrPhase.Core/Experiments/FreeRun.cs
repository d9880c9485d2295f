using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>An ensemble of neurons with no input, Eq. (1). An estimate is null where too little fired for it.</summary>
public sealed class FreeRun
{
    // Without noise, intervals that vary by more than this CV are not those of one simple cycle.
    private const double LeastVariation = 1e-3;

    /// <summary>Runs the ensemble.</summary>
    public FreeRun(RunSettings settings, Runner runner)
        : this(settings, runner, recorders: []) { }

    /// <summary>Runs the ensemble, and shows its spikes and states to the recorders.</summary>
    public FreeRun(RunSettings settings, Runner runner, IReadOnlyList<PathRecorder> recorders)
        : this(Run(settings, runner, recorders)) { }

    internal FreeRun(FreeTrial trial)
    {
        FreeSums sums = trial.Sums;
        double step = trial.Clock.Schedule.Step;
        RhythmEstimate found = trial.Found;
        Rhythm? assumed = trial.Model.AssumedRhythm(trial.Settings, trial.Runner);
        SampledFrequency = found.Frequency?.Widened(assumed?.FrequencyError ?? 0);

        // With nothing to sample, the error would claim ten digits of which the step leaves three.
        StepError = trial.StepError;
        Frequency = SampledFrequency?.Widened(trial.Problem.IsNoiseless ? StepError?.Value ?? 0 : 0);
        Settings = trial.Settings;
        Method = trial.Dynamics.Method;
        Order = trial.Dynamics.Order;
        Bursts = found.Bursts;
        Diffusion = found.Diffusion?.Widened(assumed?.DiffusionError ?? 0);
        PeriodVariation = found.Variation;
        Left = sums.Left;
        Right = sums.Right;
        Spikes = sums.Spikes;
        Step = trial.Dynamics.TakesSteps ? step : null;
        Diagnostics = WarningLists.Found([
            .. CheckSampling(found, trial).Select(one => trial.Problem.DependsOnTime ? OfExperiment(one) : one),
            .. trial.Dynamics.StepWarnings(step, hasInput: false),
            trial.Bias?.Warning,
            ErrorTarget.Check(trial),
            .. trial.Model.Warnings(trial.Settings, trial.Runner),
        ]);
    }

    /// <summary>
    /// ω_e, which is negative for an angle that turns backward. Without noise, its error includes the step's.
    /// </summary>
    public Estimate? Frequency { get; }

    /// <summary>
    /// The size of the step's bias in ω_e, as runs at other steps show it. For the neuron it is a bound, and has no
    /// error. A reduced model has none.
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

    /// <summary>Null unless the spikes of one's own equations come in bursts.</summary>
    public Bursts? Bursts { get; }

    /// <summary>D_e, the long-time growth rate of the phase variance.</summary>
    public Estimate? Diffusion { get; }

    /// <summary>Both of them, as a phase model or a detuning takes them.</summary>
    public Answer<Rhythm> Rhythm =>
        (Frequency, Diffusion) is ({ Value: > 0 } frequency, { } diffusion)
            ? new(Experiments.Rhythm.Of(frequency, diffusion))
            : Answer<Rhythm>.None(
                Frequency?.Value < 0
                    ? "The angle turns backward, so omega_e is negative."
                    : "Too little fired to measure omega_e and D_e.",
                $"Give {Means.Rhythm}, or {Means.Frequency} in place of {Means.Detuning}."
            );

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

    /// <summary>The text of each of the <see cref="Diagnostics"/>.</summary>
    public IReadOnlyList<string> Warnings => Diagnostics.Texts();

    /// <summary>ω_e at this step, with only its sampling error.</summary>
    internal Estimate? SampledFrequency { get; }

    /// <summary>Those with which it was run in the end.</summary>
    internal RunSettings Settings { get; }

    /// <summary>The power of the step in its bias.</summary>
    internal int Order { get; }

    /// <summary>Its warnings, as those of a run that only measures ω_e and D_e for another.</summary>
    internal IEnumerable<Warning> WarningsAsCalibration =>
        Diagnostics.Select(warning => warning.Within("In the run that measures omega_e and D_e"));

    /// <summary>Whether a run with these settings may be discarded for a better one.</summary>
    internal static bool IsRepeated(RunSettings settings) =>
        Trial.IsChecked(settings) || settings.TargetError is not null;

    // A longer run of an experiment would only go on past its stimulus.
    private static Warning OfExperiment(Warning warning) =>
        new(
            warning.Code,
            warning.Message,
            $"It depends on t: look at it with {Means.Trace}, and give {Means.HeldTime} or {Means.Duration}."
        );

    // Recorders see only the run that stands.
    private static FreeTrial Run(RunSettings settings, Runner runner, IReadOnlyList<PathRecorder> recorders)
    {
        bool mustWait = IsRepeated(settings) && recorders.Count > 0;
        FreeTrial Plan(RunSettings own) =>
            new(own, runner, mustWait ? [] : recorders) { Store = mustWait && !own.IsCheck ? new() : null };

        FreeTrial done = settings.TargetError is { } target
            ? ErrorTarget.Reach(settings, target, runner, Plan)
            : SelfCheck.Run(settings, Plan);
        if (mustWait)
        {
            done.Show(recorders);
        }

        return done;
    }

    private IEnumerable<Warning> CheckSampling(RhythmEstimate found, FreeTrial trial)
    {
        bool isChecked = Trial.IsChecked(Settings);
        if (isChecked && trial.Problem.Survey.Stillness is { } stillness)
        {
            yield return stillness;
            yield break;
        }

        if (Spikes == 0)
        {
            yield return new Warning(
                "no_spikes",
                "Nothing fired.",
                $"Change a parameter, add noise, run for longer, or give {Means.SpikeVariable}, {Means.Levels}."
            );
            yield break;
        }

        if (
            !isChecked
            && trial.Problem.IsNoiseless
            && trial.Settings.Paths > 1
            && found.Variation?.Value > LeastVariation
        )
        {
            yield return new Warning(
                "identical_paths",
                "Without noise all paths are the same, so the errors are too small.",
                $"Use {Means.OnePath}."
            );
        }

        if (found.Warning is { } warning)
        {
            yield return warning;
        }
    }
}
