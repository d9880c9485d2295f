using SisrPhase.Model;
using SisrPhase.Phase;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// What Eq. (5) takes from one theory. Ensembles, pairs and networks all build their phase models on it.
/// </summary>
internal abstract class PhaseReduction(RunSettings settings, Theories theories)
{
    /// <summary>Z(θ) and y(θ).</summary>
    public PhaseProfile Profile => theories.Profile(SensitivityOf(settings)).Value;

    /// <summary>ω_e and D_e, unless the settings give their own.</summary>
    public abstract Answer<Rhythm> OwnRhythm { get; }

    /// <summary>The phase at which the neuron spikes.</summary>
    public abstract double SpikePhase { get; }

    public abstract IReadOnlyList<string> Warnings { get; }

    /// <summary>About 0.4 of a period.</summary>
    public double UnitOfTime =>
        theories.Wells.OrNull?.Scaling.Time ?? (0.4 * Math.Tau / (settings.Rhythm ?? OwnRhythm.Value).Frequency);

    protected RunSettings Settings => settings;

    protected Theories Theories => theories;

    public static Sensitivity SensitivityOf(RunSettings settings) => settings.Sensitivity ?? Sensitivity.Hybrid;

    public static PhaseReduction Of(RunSettings settings, Runner runner) =>
        Of(settings, runner.TheoriesOf(settings.System), runner);

    public static PhaseReduction Of(RunSettings settings, Theories theories, Runner runner) =>
        SensitivityOf(settings) switch
        {
            Sensitivity.Kinetic => new Kinetic(settings, theories),
            Sensitivity.FokkerPlanck => new Planar(settings, theories),
            _ => new Hybrid(settings, theories, runner),
        };

    /// <summary>The paper's reduction, which takes ω_e and D_e from the full model.</summary>
    private sealed class Hybrid(RunSettings settings, Theories theories, Runner runner)
        : PhaseReduction(settings, theories)
    {
        // Beyond this CV of the period, a limit cycle's Z is off by several percent.
        private const double WeakVariation = 0.1;

        public override Answer<Rhythm> OwnRhythm =>
            IsExact ? Theories.Cycle.Map(cycle => new Rhythm(cycle.Frequency, diffusion: 0)) : Calibration.Rhythm;

        public override double SpikePhase =>
            Settings.Equations is { } system && !Theories.IsCycleHybrid
                ? runner.SurveyOf(system).Turn.Value.SpikePhase
                : Theories.Cycle.Value.JumpPhases[0];

        public override IReadOnlyList<string> Warnings
        {
            get
            {
                IReadOnlyList<string> ofCalibration = Settings.Rhythm is null && !IsExact ? Calibration.Warnings : [];
                return
                [
                    .. Theories.CycleWarnings,
                    .. OfNoise(),
                    .. ofCalibration.Select(warning => $"In the run that measures omega_e and D_e: {warning}"),
                ];
            }
        }

        private bool IsExact => Settings.Equations is { IsNoiseless: true };

        // The step in the settings is the phase model's, and not for this run.
        private FreeRun Calibration => runner.Free(Settings.Calibration(step: null, runner));

        private IEnumerable<string> OfNoise()
        {
            if (Settings.Equations is null || Theories.IsCycleHybrid || Theories.Cycle.OrNull is not { } cycle)
            {
                yield break;
            }

            Rhythm rhythm = Settings.Rhythm ?? OwnRhythm.Value;
            double variation = Math.Sqrt(rhythm.Diffusion / (Math.Tau * rhythm.Frequency));
            double shift = Math.Abs((rhythm.Frequency / cycle.Frequency) - 1);
            if (variation > WeakVariation || shift > WeakVariation / 2)
            {
                yield return Invariant(
                    $"The noise is not weak: it moves the frequency by {shift:0.#%} and makes the period "
                ) + Invariant($"vary by {variation:0%}, but Z is that of the cycle without it. Use --model full.");
            }
        }
    }

    private sealed class Planar(RunSettings settings, Theories theories) : PhaseReduction(settings, theories)
    {
        // Beyond this CV of the period, a phase model's locking and synchrony are only roughly right.
        private const double MostVariation = 0.4;

        public override Answer<Rhythm> OwnRhythm =>
            Theories.FokkerPlanck.Map(solution => new Rhythm(solution.Frequency, solution.Diffusion));

        public override double SpikePhase => Theories.FokkerPlanck.Value.SpikePhase;

        public override IReadOnlyList<string> Warnings =>
            Theories.FokkerPlanck.OrNull switch
            {
                { PeriodVariation: > MostVariation } found =>
                [
                    .. found.Warnings,
                    Invariant($"The period varies by {found.PeriodVariation:0%}, so a phase that diffuses evenly ")
                        + "describes the spikes only roughly. Use --model full.",
                ],
                var found => found?.Warnings ?? [],
            };
    }

    private sealed class Kinetic(RunSettings settings, Theories theories) : PhaseReduction(settings, theories)
    {
        public override Answer<Rhythm> OwnRhythm => Theories.Kinetic.Map(Rhythm.Of);

        public override double SpikePhase => Theories.Kinetic.Value.SpikePhase;

        public override IReadOnlyList<string> Warnings => Theories.Kinetic.OrNull?.Warnings ?? [];
    }
}
