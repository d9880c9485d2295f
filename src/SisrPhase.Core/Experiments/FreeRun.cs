using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>An ensemble of neurons with no input, Eq. (1). An estimate is null where too little fired for it.</summary>
public sealed class FreeRun
{
    /// <summary>Runs the ensemble.</summary>
    public FreeRun(RunSettings settings, Runner runner)
        : this(settings, runner, recorders: []) { }

    /// <summary>Runs the ensemble, and shows its spikes and states to the recorders.</summary>
    public FreeRun(RunSettings settings, Runner runner, IReadOnlyList<PathRecorder> recorders)
        : this(runner.Complete(new FreeTrial(settings, runner, recorders))) { }

    internal FreeRun(FreeTrial trial)
    {
        FreeSums sums = trial.Sums;
        Clock clock = trial.Ensemble.Clock;
        RhythmEstimate found = sums.Intervals.Estimate() ?? sums.Counts.Estimate();
        Rhythm? assumed = trial.Settings.Model.Model().AssumedRhythm(trial.Settings, trial.Runner);
        SampledFrequency = found.Frequency?.Widened(assumed?.FrequencyError ?? 0);
        Frequency = SampledFrequency?.Widened(SampledFrequency.Value.Value * BiasWithoutNoise(trial));
        Diffusion = found.Diffusion?.Widened(assumed?.DiffusionError ?? 0);
        PeriodVariation = found.Variation;
        Left = sums.Left;
        Right = sums.Right;
        Spikes = sums.Spikes;
        Step = trial.Dynamics.TakesSteps ? clock.Schedule.Step : null;

        string?[] doubts = [Doubt(found, trial), trial.Dynamics.DoubtAbout(clock.Schedule.Step, hasInput: false)];
        Warnings = [.. doubts.OfType<string>(), .. trial.Runner.WarningsOf(trial.Settings)];
    }

    /// <summary>ω_e. For a user's system without noise, its error is that of the step.</summary>
    public Estimate? Frequency { get; }

    /// <summary>D_e, the long-time growth rate of the phase variance.</summary>
    public Estimate? Diffusion { get; }

    /// <summary>Both of them, as a phase model or a detuning takes them.</summary>
    public Answer<Rhythm> Rhythm =>
        (Frequency, Diffusion) is ({ } frequency, { } diffusion)
            ? new(Experiments.Rhythm.Of(frequency, diffusion))
            : Answer<Rhythm>.None(
                "The neuron fired too rarely to measure omega_e and D_e. "
                    + "Give --omega-e and --diffusion, or --frequency in place of --detuning."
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
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>ω_e at this step, with only its sampling error.</summary>
    internal Estimate? SampledFrequency { get; }

    // With nothing to sample, the error would else claim ten digits of which three hold.
    private static double BiasWithoutNoise(FreeTrial trial) =>
        trial.Dynamics is OdeDynamics { System: { IsNoiseless: true } system }
            ? trial.Runner.SurveyOf(system).Advice.BiasAt(trial.Ensemble.Clock.Schedule.Step) ?? 0
            : 0;

    private string? Doubt(RhythmEstimate found, FreeTrial trial)
    {
        if (Spikes == 0)
        {
            return trial.Settings.Equations is null
                ? "Nothing fired: no path left the left branch. "
                    + "Bring a nearer to 0, raise the noise, or run for longer."
                : "Nothing fired. Change a parameter, add noise, run for longer, "
                    + "or give another --spike or --threshold.";
        }

        if (trial.Settings is { Equations.IsNoiseless: true, Paths: > 1 } && found.Variation?.Value > 1e-3)
        {
            return "Without noise all paths are the same, so the errors are too small. Use --paths 1.";
        }

        if (found.Doubt is null && trial.Blocks.IsTooShort)
        {
            return Invariant($"By t = {trial.Blocks.Duration:G4} a path has hardly forgotten its start, ")
                + "so the estimates may be biased. Run for longer.";
        }

        return found.Doubt;
    }
}
