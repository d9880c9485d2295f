using SisrPhase.Model;
using SisrPhase.Phase;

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

    protected RunSettings Settings => settings;

    protected Theories Theories => theories;

    public static Sensitivity SensitivityOf(RunSettings settings) => settings.Sensitivity ?? Sensitivity.Hybrid;

    public static PhaseReduction Of(RunSettings settings, Runner runner) =>
        Of(settings, runner.TheoriesOf(settings.System), runner);

    public static PhaseReduction Of(RunSettings settings, Theories theories, Runner runner) =>
        SensitivityOf(settings) == Sensitivity.Kinetic
            ? new Kinetic(settings, theories)
            : new Hybrid(settings, theories, runner);

    /// <summary>The paper's reduction, which takes ω_e and D_e from the full model.</summary>
    private sealed class Hybrid(RunSettings settings, Theories theories, Runner runner)
        : PhaseReduction(settings, theories)
    {
        public override Answer<Rhythm> OwnRhythm => Calibration.Rhythm;

        public override double SpikePhase => Theories.Cycle.Value.JumpPhases[0];

        public override IReadOnlyList<string> Warnings
        {
            get
            {
                IReadOnlyList<string> ofCalibration = Settings.Rhythm is null ? Calibration.Warnings : [];
                return
                [
                    .. Theories.CycleWarnings,
                    .. ofCalibration.Select(warning => $"In the run that measures omega_e and D_e: {warning}"),
                ];
            }
        }

        // The step in the settings is the phase model's, and not for this run.
        private FreeRun Calibration => runner.Free(Settings.Calibration(step: null));
    }

    private sealed class Kinetic(RunSettings settings, Theories theories) : PhaseReduction(settings, theories)
    {
        public override Answer<Rhythm> OwnRhythm => Theories.Kinetic.Map(Rhythm.Of);

        public override double SpikePhase => Theories.Kinetic.Value.SpikePhase;

        public override IReadOnlyList<string> Warnings => Theories.Kinetic.OrNull?.Warnings ?? [];
    }
}
