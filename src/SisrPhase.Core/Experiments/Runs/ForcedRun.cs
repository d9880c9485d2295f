using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Predictions;
using SisrPhase.Experiments.Runs;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>An ensemble under a periodic force, Eq. (6) or a reduction. Paths start at φ = θ − Ωt = 0.</summary>
public sealed partial class ForcedRun
{
    // A prediction's drift may be off by this share of the tongue's width, as its Z may by the same share.
    private static readonly double ShareOfTongue = Tolerance.Response.Share;

    private readonly ForcedTrial trial;

    // What the step and the errors of ω_e and D_e add to the errors of the paths.
    private readonly ForcedErrors inherited;

    /// <summary>Runs the ensemble.</summary>
    public ForcedRun(RunSettings settings, PeriodicForce force, Runner runner)
        : this(SelfCheck.Run(settings, own => new ForcedTrial(own, force, runner))) { }

    internal ForcedRun(ForcedTrial trial, ForcingPrediction? prediction = null)
    {
        this.trial = trial;

        // With no noise to cover it, the step's bias is much of the drift's error.
        double ofStep = trial.Problem.IsNoiseless ? trial.Bias?.OfFirst?.Value ?? 0 : 0;
        inherited = new ForcedErrors(Drift: ofStep * ForcingFrequency, Strength: 0, Phase: 0).And(
            prediction?.ErrorsOfRun(trial.Settings.Model, IsLocked) ?? default
        );
        Diagnostics = WarningLists.Found([
            CheckDirection(),
            CheckLocking(),
            trial.Locking.Doubt,
            .. trial.Warnings(trial.Force),
            .. trial.Force.Waveform?.Diagnostics ?? [],
            prediction is null ? null : CheckPrediction(prediction),
        ]);
    }

    /// <summary>How long it ran, which <see cref="RunSettings.MayExtend"/> lets be more than was asked.</summary>
    public double Duration => trial.Settings.Duration;

    /// <summary>Ω.</summary>
    public double ForcingFrequency => trial.Frequency;

    /// <summary>
    /// The circular mean of φ over the last fifth of the run, in (−π, π]. It is a locked phase only under 1:1 locking.
    /// </summary>
    public Estimate LockedPhase => trial.LatePhase.Angle.Widened(inherited.Phase);

    /// <summary>The length of that mean: near 1 when locked, near 0 when φ drifts freely.</summary>
    public double Coherence => trial.LatePhase.Length.Value;

    /// <summary>Its standard error, or null for a single path.</summary>
    public double? CoherenceError => trial.LatePhase.Length.Widened(inherited.Strength).StandardError;

    /// <summary>The mean of dφ/dt, which is Ω (rotation number − 1).</summary>
    public Estimate Drift => trial.Entrainment.Drift.Widened(inherited.Drift);

    /// <summary>Spikes per period of the force, after the first fifth of the run, which is the transient's.</summary>
    public Estimate RotationNumber => trial.Entrainment.RotationNumber.Widened(inherited.Drift / ForcingFrequency);

    /// <summary>|⟨e^(iΩt)⟩| over the same spikes: 1 if all come at one phase of the force. Null with none.</summary>
    public Estimate? VectorStrength => trial.Entrainment.VectorStrength?.Widened(inherited.Strength);

    /// <summary>
    /// Whether the spikes cluster at phases of the force, in a ratio of small whole numbers to it, and return there
    /// after a disturbance. Null if the run cannot tell.
    /// </summary>
    public bool? Locked => trial.Locking.IsLocked;

    /// <summary>Whether <see cref="Locked"/> is true.</summary>
    public bool IsLocked => Locked == true;

    /// <summary>The spike levels, if the force has moved the cycle off the free system's.</summary>
    public (double Rearm, double Threshold)? MovedLevels => trial.Levels.Moved;

    /// <summary>The density of Ωt at the spikes, at the centres of equal bins. Empty if nothing fired.</summary>
    public IEnumerable<(double Phase, double Density)> SpikePhases => trial.Entrainment.SpikePhases();

    /// <summary>Why a result may mislead. Empty where all are sound.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; }

    /// <summary>The times of the series.</summary>
    public IReadOnlyList<double> Times => trial.Clock.SeriesTimes();

    /// <summary>The mean of the unwrapped φ over paths, at each time.</summary>
    public IReadOnlyList<double> Mean => [.. trial.Series.Select(point => point.Mean)];

    /// <summary>Its standard deviation.</summary>
    public IReadOnlyList<double> Deviation =>
        [.. trial.Series.Select(point => point.Count > 1 ? point.StandardDeviation : 0)];

    /// <summary>φ at each time, for the first hundred paths.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Paths => trial.Kept;

    /// <summary>Runs the ensemble at Ω = ω_e − μΔ, with the ω_e of the model and step being forced.</summary>
    /// <exception cref="NoAnswerException">The neuron does not oscillate.</exception>
    public static ForcedRun Detuned(RunSettings settings, double mu, double detuning, Runner runner) =>
        new(settings, ForcingPrediction.AtDetuning(settings, mu, detuning, runner).Force, runner);

    /// <summary>
    /// The same run, beside the prediction that gave it its force. It warns if it contradicts that prediction, and its
    /// errors include those of the ω_e and D_e that it was posed with.
    /// </summary>
    public ForcedRun ComparedWith(ForcingPrediction prediction) => new(trial, prediction);

    // The prediction is of the lasting state, near one turn for each period of the force.
    private Warning? CheckPrediction(ForcingPrediction prediction)
    {
        bool isOtherRatio = trial.Locking.Ratio is { } ratio && ratio.RotationNumber != prediction.Spikes;
        if (
            trial.Locking.Doubt is not null
            || isOtherRatio
            || CheckDirection() is not null
            || prediction.Equation is null
        )
        {
            return null;
        }

        (double low, double high) = prediction.Tongue!.Value;
        Tolerance ofDrift = trial.Entrainment.DriftTolerance;
        ofDrift = ofDrift with { Size = ofDrift.Size + (ShareOfTongue * prediction.Spikes * (high - low)) };
        ForcedErrors errors = prediction.ErrorsAgainst(trial.Settings.Model);
        Estimate strength = trial.Entrainment.VectorStrength!.Value.Widened(errors.Strength);
        Comparison OfPhase(double predicted) =>
            new("locked_phase", LockedPhase, predicted, Tolerance.Phase)
            {
                Difference = trial.LatePhase.Angle.Widened(errors.Phase) with
                {
                    Value = Angle.Signed(LockedPhase.Value - predicted),
                },
            };

        return Comparison.Contradiction(
            new("drift", trial.Entrainment.Drift.Widened(errors.Drift), prediction.Drift!.Value, ofDrift),
            new("vector_strength", strength, prediction.VectorStrength!.Value, Tolerance.Order),
            IsLocked && prediction.StablePhase is { } stable ? OfPhase(stable) : null
        );
    }

    // A backward turn that counts as a spike is off by two.
    private Warning? CheckDirection()
    {
        (long forward, long backward) = trial.Turns;
        double share = (double)backward / (forward + backward);
        return 2 * share > Tolerance.Frequency.ForOneCause(new(1, 0))
            ? new Warning(
                WarningCode.BackwardAngle,
                FormattableString.Invariant($"{trial.Problem.SpikeName} turns backward in {share:0.#%} of its turns. ")
                    + "Each counts as a spike, so rotation_number has lost its sign, "
                    + "and drift and the phases follow the direction of the motion.",
                $"For signed values, write the equations for the angle's negative."
            )
            : null;
    }

    private Warning? CheckLocking() =>
        trial.Locking.Ratio switch
        {
            null when Locked == false => new Warning(
                WarningCode.NotLocked,
                "The oscillator is not locked to the force, "
                    + "so locked_phase and coherence describe only the mean of a phase that drifts or slips.",
                $"Read drift and rotation_number."
            ),
            null when trial.Locking.Doubt is null => new Warning(
                WarningCode.ShortRun,
                "The run cannot tell whether the oscillator is locked: its phase slips about as soon as it returns.",
                $"Read drift and vector_strength, or run more paths."
            ),
            { } ratio when ratio.Spikes != ratio.Periods => new Warning(
                WarningCode.HigherOrderLocking,
                $"The oscillator is locked {ratio.Periods}:{ratio.Spikes} (periods of the force to spikes). "
                    + "locked_phase, coherence and drift refer to 1:1, and mean little here. "
                    + "The averaged equation predicts only one turn of the cycle for each period.",
                $"Read rotation_number and vector_strength."
            ),
            _ => null,
        };
}
