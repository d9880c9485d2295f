using SisrPhase.Model;
using static System.FormattableString;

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
        : this(runner.Complete(new FreeTrial(settings, runner, recorders))) { }

    internal FreeRun(FreeTrial trial)
    {
        FreeSums sums = trial.Sums;
        double step = trial.Clock.Schedule.Step;
        RhythmEstimate found = sums.Intervals.Estimate() ?? sums.Counts.Estimate();
        Rhythm? assumed = trial.Model.AssumedRhythm(trial.Settings, trial.Runner);
        SampledFrequency = found.Frequency?.Widened(assumed?.FrequencyError ?? 0);

        // With nothing to sample, the error would claim ten digits of which the step leaves three.
        double? bias = trial.Problem.IsNoiseless ? trial.Dynamics.Advice?.BiasAt(step) : null;
        Frequency = SampledFrequency?.Widened(SampledFrequency.Value.Value * (bias ?? 0));
        Diffusion = found.Diffusion?.Widened(assumed?.DiffusionError ?? 0);
        PeriodVariation = found.Variation;
        Left = sums.Left;
        Right = sums.Right;
        Spikes = sums.Spikes;
        Step = trial.Dynamics.TakesSteps ? step : null;
        Diagnostics =
        [
            .. CheckSampling(found, trial),
            .. trial.Dynamics.StepWarnings(step, hasInput: false),
            .. trial.Model.Warnings(trial.Settings, trial.Runner),
        ];
    }

    /// <summary>ω_e. Without noise, its error is that of the step.</summary>
    public Estimate? Frequency { get; }

    /// <summary>D_e, the long-time growth rate of the phase variance.</summary>
    public Estimate? Diffusion { get; }

    /// <summary>Both of them, as a phase model or a detuning takes them.</summary>
    public Answer<Rhythm> Rhythm =>
        (Frequency, Diffusion) is ({ } frequency, { } diffusion)
            ? new(Experiments.Rhythm.Of(frequency, diffusion))
            : Answer<Rhythm>.None(
                "Too little fired to measure omega_e and D_e.",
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

    /// <summary>The step that was taken, or null for the jump process run from jump to jump.</summary>
    public double? Step { get; }

    /// <summary>Why the estimates are missing or biased. Empty where they are sound.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; }

    /// <summary>The text of each of the <see cref="Diagnostics"/>.</summary>
    public IReadOnlyList<string> Warnings => Diagnostics.Texts();

    /// <summary>ω_e at this step, with only its sampling error.</summary>
    internal Estimate? SampledFrequency { get; }

    /// <summary>Its warnings, as those of a run that only measures ω_e and D_e for another.</summary>
    internal IEnumerable<Warning> WarningsAsCalibration =>
        Diagnostics.Select(warning => warning.Within("In the run that measures omega_e and D_e"));

    private IEnumerable<Warning> CheckSampling(RhythmEstimate found, FreeTrial trial)
    {
        if (Spikes == 0)
        {
            yield return new Warning(
                "no_spikes",
                "Nothing fired.",
                $"Change a parameter, add noise, run for longer, or give {Means.SpikeVariable}, {Means.Levels}."
            );
            yield break;
        }

        if (trial.Problem.IsNoiseless && trial.Settings.Paths > 1 && found.Variation?.Value > LeastVariation)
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
        else if (trial.Blocks.IsTooShort)
        {
            yield return new Warning(
                "short_run",
                Invariant($"By t = {trial.Blocks.Duration:G4} a path has hardly forgotten its start, ")
                    + "so the estimates may be biased.",
                $"Run for longer."
            );
        }
    }
}
