using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Inputs;
using SisrPhase.Experiments.Problems;
using SisrPhase.Experiments.Reduction;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// Finds the <see cref="PhaseModel"/> that stands for a run: it chooses a theory or a measurement for Z, and takes ω_e
/// and D_e from the model that is run. Each part is found when it is asked for, and the runner keeps what was costly.
/// </summary>
public sealed class PhaseReduction
{
    // Beyond this CV of the period, or this shift of the frequency, a limit cycle's Z may be several percent off.
    private const double WeakVariation = 0.1;
    private const double WeakShift = 0.05;

    // Only Γ's swing pulls the phases together. Its mean shifts both frequencies, and may be so many times as large.
    private const double MeanOverSwing = 3;

    private readonly RunSettings settings;
    private readonly Theories theories;
    private readonly Runner runner;
    private Sensitivity? sensitivity;

    /// <summary>For runs with these settings.</summary>
    public PhaseReduction(RunSettings settings, Runner runner)
        : this(runner.Resolve(settings), runner.TheoriesOf(settings.Problem), runner) { }

    internal PhaseReduction(RunSettings settings, Theories theories, Runner runner) =>
        (this.settings, this.theories, this.runner) = (settings, theories, runner);

    /// <summary>
    /// The one that the settings name. If they name none it is the cycle's, unless there is no cycle for this input, or
    /// noise has moved the rhythm far from it. It is then measured.
    /// </summary>
    public Sensitivity Sensitivity => sensitivity ??= settings.Sensitivity ?? UsualSensitivity();

    /// <summary>The model that reduced runs and predictions with these settings take.</summary>
    public Answer<PhaseModel> Model => field ??= ModelOf(ModelScope.Of(Problem.Input));

    /// <summary>Its Z, if that can predict the run. Asking takes no free run, unless Z is measured.</summary>
    public Answer<PhaseProfile> Profile => field ??= ProfileBy(Sensitivity);

    /// <summary>
    /// Its ω_e and D_e, which are those of the model and step in the settings, unless those give their own. They may
    /// take a free run to measure: an error of 0.001 in ω_e would move Δ by 0.02 at μ = 0.05.
    /// </summary>
    public Answer<Rhythm> Rhythm => field ??= FindRhythm();

    /// <summary>The problem's scales. Where its sensitivity is measured, they follow from that.</summary>
    public Scales Scales =>
        Problem.Scales.Or(() =>
            Sensitivity == Sensitivity.Measured ? SourceOf(ModelScope.Of(Problem.Input)).OrNull : null
        );

    /// <summary>The measurement of the input's Z. It is made once, unless the runner was given it.</summary>
    public Answer<MeasuredPhase> Measurement => Measurer.Of(Problem.Input);

    /// <summary>Why Eqs. (7) and (9) may not predict the run, beyond what it says itself.</summary>
    internal IEnumerable<Warning> PredictionWarnings
    {
        get
        {
            if (!settings.Model.HasStates() || Rhythm.OrNull is not { } rhythm)
            {
                return Problem.PhaseModel?.Diagnostics ?? [];
            }

            IEnumerable<Warning> ofProfile = Profile.Refusal is { } refusal
                ? [refusal]
                : WarningsOfProfile(SourceOf(ModelScope.Of(Problem.Input)).Value, rhythm);
            return
            [
                .. ofProfile.Select(one => one.Within("In the prediction")),
                .. FreeRun?.WarningsAsCalibration ?? [],
            ];
        }
    }

    private Problem Problem => settings.Problem;

    private Measurer Measurer => new(settings, runner);

    // The run that gives ω_e and D_e, if one does. A phase model's own step is not for that run.
    private FreeTrial? FreeRun =>
        settings switch
        {
            { Rhythm: not null } or { Model: ModelKind.Jump } => null,
            { Model: ModelKind.Full } => Calibration.Of(settings, settings.Step, runner),
            _ => Sensitivity == Sensitivity.Hybrid && !Problem.IsNoiseless && Problem.PhaseModel is null
                ? Calibration.Of(settings, step: null, runner)
                : null,
        };

    /// <summary>The paired kicks that give the <see cref="Measurement"/> by default.</summary>
    /// <exception cref="NoAnswerException">The system does not fire steadily.</exception>
    public PairedResponse PairedKicks() => Measurer.KicksOf(Problem.Input);

    /// <summary>A μ at which a coupling is as weak as the paper's, on a graph or else in a pair.</summary>
    public double WeakMu(Coupling coupling, Graph? graph)
    {
        // A network of full models needs no measurement for anything else.
        PhaseReduction own = graph is null
            ? this
            : new(settings with { Sensitivity = Sensitivity.Hybrid }, theories, runner);
        Scales scales = own.Scales;
        if (coupling.Formulas.Count == 0 || scales.AreFixed)
        {
            return scales.Coupling;
        }

        var connection = new Connection(coupling, [Problem], graph);
        Answer<CouplingOnCycle> onCycle = own.SourceOf(connection.Scope)
            .Then(model => CouplingOnCycle.Of(connection, Problem, model));
        if (onCycle.OrNull?.Average() is not { } gamma)
        {
            return RoundNumber.ToDigits(scales.Coupling / (connection.Size.Rate is > 0 and var rate ? rate : 1), 1);
        }

        double swing = (gamma.Maximum().Value - gamma.Minimum().Value) / 2;
        return scales.CouplingOf(Math.Max(swing, gamma.LargestSize / MeanOverSwing));
    }

    /// <summary>The model that knows these variables, with the run's ω_e and D_e.</summary>
    internal Answer<PhaseModel> ModelOf(ModelScope scope) =>
        SourceOf(scope).Then(WithOneSpike).Then(source => Rhythm.Map(rhythm => WithRhythm(source, rhythm)));

    /// <summary>The model as its theory or measurement gives it, with their own ω_e and D_e.</summary>
    internal Answer<PhaseModel> SourceOf(ModelScope scope) => SourceOf(scope, Sensitivity);

    private Answer<PhaseModel> SourceOf(ModelScope scope, Sensitivity kind) =>
        Problem.PhaseModel is { } given ? Covering(given, scope)
        : kind == Sensitivity.Measured ? Measurer.ModelOf(scope)
        : theories.PhaseModelOf(kind, scope);

    private Answer<PhaseModel> Covering(PhaseModel given, ModelScope scope)
    {
        IEnumerable<string> NamesOf(int[] variables) => variables.Select(variable => Problem.Variables[variable]);
        IEnumerable<string> gaps =
        [
            .. NamesOf(scope.Driven).Except(given.Profiles.Keys).Select(name => $"no Z for {name}, which is driven"),
            .. NamesOf(scope.Read)
                .Except(given.Orbit.Keys)
                .Select(name => $"no orbit of {name}, which the coupling reads"),
        ];
        return gaps.FirstOrDefault() is { } gap ? Answer<PhaseModel>.None($"The phase model has {gap}.") : new(given);
    }

    // A run counts spikes, and a phase model turns.
    private Answer<PhaseModel> WithOneSpike(PhaseModel model) =>
        model.SpikePhases.Count == 1 ? new(model) : new(PairedResponse.NotOneSpike(Problem, model.SpikePhases.Count));

    private Answer<PhaseProfile> ProfileBy(Sensitivity kind) =>
        SourceOf(ModelScope.Of(Problem.Input), kind)
            .Then(WithOneSpike)
            .Then(model => model.Omission is { } omission ? new Answer<PhaseProfile>(omission) : new(model.Profile));

    private Answer<Rhythm> FindRhythm()
    {
        if (settings.Rhythm is { } given)
        {
            return new(given);
        }

        return settings.Model == ModelKind.Jump
            ? theories.Kinetic.Map(theory => new Rhythm(theory.Frequency, theory.Diffusion))
            : FreeRun?.Rhythm ?? SourceOf(ModelScope.Of(Problem.Input)).Then(WithOneSpike).Map(Experiments.Rhythm.Of);
    }

    private PhaseModel WithRhythm(PhaseModel source, Rhythm rhythm) =>
        source
            .WithRhythm(new(rhythm.Frequency, rhythm.FrequencyError), new(rhythm.Diffusion, rhythm.DiffusionError))
            .With(WarningLists.Found([CheckNoise(source, rhythm), .. FreeRun?.WarningsAsCalibration ?? []]));

    private Warning[] WarningsOfProfile(PhaseModel source, Rhythm rhythm) =>
        WarningLists.Found([.. source.Diagnostics, CheckNoise(source, rhythm)]);

    private Warning? CheckNoise(PhaseModel source, Rhythm rhythm)
    {
        if (Sensitivity != Sensitivity.Hybrid || theories.WeakNoise.OrNull is not { } weak)
        {
            return null;
        }

        // A slow input may give a large D_e and yet leave Z exact, so the theory must have its own doubts too.
        double variation = Math.Sqrt(rhythm.Diffusion / (Math.Tau * rhythm.Frequency));
        var miss = new Estimate(rhythm.Diffusion - weak.Diffusion, rhythm.DiffusionError);
        bool mayBeStrong = variation > WeakVariation || new Check(miss, weak.Diffusion).Fails;
        double shift = ShiftOf(rhythm, source.Frequency.Value);
        return shift > WeakShift || (mayBeStrong && weak.Doubt is not null)
            ? new Warning(
                WarningCode.StrongNoise,
                Invariant($"The noise is not weak: it moves the frequency by {shift:0.#%}, and D_e is ")
                    + Invariant($"{rhythm.Diffusion:G3} where weak noise would give {weak.Diffusion:G3}. ")
                    + "But Z is that of the cycle without it.",
                $"Use {SettingNames.MeasuredSensitivity}, or rely on {SettingNames.FullModel}."
            )
            : null;
    }

    private Sensitivity UsualSensitivity()
    {
        if (Problem.PhaseModel is not null)
        {
            return Sensitivity.Measured;
        }

        if (Problem.IsNoiseless || Problem.Choices.Cycle is not null || settings.Model == ModelKind.Jump)
        {
            return Sensitivity.Hybrid;
        }

        // The full model needs Z only for a prediction. That is not worth a measurement if the user has given the
        // rhythm to skip one, for a fast variable, whose kicks take minutes to resolve, or for a burster, as kicks
        // would take each of its spikes for a turn.
        MeasuredPhase? given = runner.GivenFor(Problem, Problem.Input);
        bool isCostly =
            settings.Rhythm is not null
            || (theories.IsCycleHybrid && theories.FastInputWarning is not null)
            || theories.SpikesPerCycle > 1;
        if (settings.Model == ModelKind.Full && isCostly && given is null)
        {
            return Sensitivity.Hybrid;
        }

        Rhythm? FreeRhythm() =>
            given?.Rhythm ?? settings.Rhythm ?? Calibration.Of(settings, step: null, runner).Rhythm.OrNull;
        bool IsFar() => FreeRhythm() is { } rhythm && ShiftOf(rhythm, theories.Cycle.Value.Frequency) > WeakShift;
        bool serves = ProfileBy(Sensitivity.Hybrid).OrNull is not null && (theories.IsCycleHybrid || !IsFar());
        return serves || Measurement.OrNull is null ? Sensitivity.Hybrid : Sensitivity.Measured;
    }

    private static double ShiftOf(Rhythm rhythm, double frequency) => Math.Abs((rhythm.Frequency / frequency) - 1);
}
