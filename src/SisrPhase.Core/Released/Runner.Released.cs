using System.ComponentModel;
using SisrPhase.Equations;
using SisrPhase.Experiments.Models;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Experiments;

// The lookups of earlier releases. Each only forwards.
public sealed partial class Runner
{
    /// <summary>Short for the theories of <see cref="Problem.Of(Neuron)"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Theories TheoriesOf(Neuron neuron) => TheoriesOf(Problem.Of(neuron));

    /// <summary>Short for the theories of the problem in <see cref="RunSettings(OdeSystem)"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Theories TheoriesOf(OdeSystem system) => TheoriesOf(new RunSettings(system).Problem);

    /// <summary>Short for the theories of the settings' problem.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Theories TheoriesOf(RunSettings settings) => TheoriesOf(settings.Problem);

    /// <summary>The spikes, step and duration that pilot runs find for some equations.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Survey SurveyOf(OdeSystem system) => Resolve(new RunSettings(system).Problem).Survey;

    /// <summary>Short for <see cref="PhaseReduction.Scales"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Scales ScalesOf(RunSettings settings) => new PhaseReduction(settings, this).Scales;

    /// <summary>Short for <see cref="PhaseReduction.Sensitivity"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Sensitivity SensitivityOf(RunSettings settings) => new PhaseReduction(settings, this).Sensitivity;

    /// <summary>Short for <see cref="PhaseReduction.Measurement"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Answer<MeasuredPhase> MeasuredPhaseOf(RunSettings settings) =>
        new PhaseReduction(settings, this).Measurement;

    /// <summary>Short for <see cref="PhaseReduction.PairedKicks"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public PairedResponse PairedResponseOf(RunSettings settings) => new PhaseReduction(settings, this).PairedKicks();

    /// <summary>Short for <see cref="Problem.SpikePhase"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double SpikePhaseOf(RunSettings settings) => Resolve(settings.Problem).SpikePhase;

    /// <summary>Short for <see cref="PhaseReduction.Rhythm"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Answer<Rhythm> RhythmOf(RunSettings settings) => new PhaseReduction(settings, this).Rhythm;

    /// <summary>Short for <see cref="PhaseReduction.Profile"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Answer<PhaseProfile> ProfileOf(RunSettings settings) => new PhaseReduction(settings, this).Profile;

    /// <summary>Why the model in the settings may not stand for the system. Empty for the full model.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<Warning> DiagnosticsOf(RunSettings settings) =>
        settings.Model.Model().Warnings(Resolve(settings), this);

    /// <summary>The text of each of the <see cref="DiagnosticsOf"/> the settings.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<string> WarningsOf(RunSettings settings) => DiagnosticsOf(settings).Texts();
}
