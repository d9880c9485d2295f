using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Runs;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>An ensemble under a periodic force, Eq. (6) or a reduction. Paths start at φ = θ − Ωt = 0.</summary>
public sealed partial class ForcedRun
{
    private readonly ForcedTrial trial;

    /// <summary>Runs the ensemble.</summary>
    public ForcedRun(RunSettings settings, PeriodicForce force, Runner runner)
        : this(SelfCheck.Run(settings, own => new ForcedTrial(own, force, runner))) { }

    internal ForcedRun(ForcedTrial trial)
    {
        this.trial = trial;
        Diagnostics = WarningLists.Found([
            CheckLocking(),
            trial.Entrainment.CheckTransient(),
            .. trial.Warnings(trial.Force),
            .. trial.Force.Waveform?.Diagnostics ?? [],
        ]);
    }

    /// <summary>How long it ran, which <see cref="RunSettings.MayExtend"/> lets be more than was asked.</summary>
    public double Duration => trial.Settings.Duration;

    /// <summary>Ω.</summary>
    public double ForcingFrequency => trial.Frequency;

    /// <summary>
    /// The circular mean of φ over the last fifth of the run, in (−π, π]. It is a locked phase only under 1:1 locking.
    /// </summary>
    public Estimate LockedPhase => trial.LatePhase.Angle;

    /// <summary>The length of that mean: near 1 when locked, near 0 when φ drifts freely.</summary>
    public double Coherence => trial.LatePhase.Length.Value;

    /// <summary>Its standard error, or null for a single path.</summary>
    public double? CoherenceError => trial.LatePhase.Length.StandardError;

    /// <summary>The mean of dφ/dt, which is Ω (rotation number − 1).</summary>
    public Estimate Drift => RotationNumber.Minus(new Estimate(1, 0)).Times(ForcingFrequency);

    /// <summary>Spikes per period of the force, after the first fifth of the run, which is the transient's.</summary>
    public Estimate RotationNumber => trial.Entrainment.RotationNumber;

    /// <summary>|⟨e^(iΩt)⟩| over the same spikes: 1 if all come at one phase of the force. Null with none.</summary>
    public Estimate? VectorStrength => trial.Entrainment.VectorStrength;

    /// <summary>Whether the spikes cluster at phases of the force, in a ratio of small whole numbers to it.</summary>
    public bool IsLocked => trial.Entrainment.Locking is not null;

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

    private Warning? CheckLocking() =>
        trial.Entrainment.Locking switch
        {
            null => new Warning(
                WarningCode.NotLocked,
                "The oscillator is not locked to the force, "
                    + "so locked_phase is only the mean of a phase that drifts or slips.",
                $"Read drift and rotation_number."
            ),
            { } ratio when ratio.Spikes != ratio.Periods => new Warning(
                WarningCode.HigherOrderLocking,
                $"The oscillator is locked {ratio.Periods}:{ratio.Spikes} (periods of the force to spikes). "
                    + "locked_phase, coherence, drift and the averaged equation's predictions all refer to 1:1, "
                    + "and mean little here.",
                $"Read rotation_number and vector_strength."
            ),
            _ => null,
        };
}
