using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// What Eq. (5) takes from one theory. Ensembles, pairs and networks all build their phase models on it.
/// </summary>
internal abstract class PhaseReduction(RunSettings settings, Theories theories)
{
    // The unit of time is this share of a period, as it is for the paper's neuron.
    private const double UnitOfPeriod = 0.4;

    // Beyond this CV of the period, or half this shift of the frequency, a limit cycle's Z is several percent off.
    private const double WeakVariation = 0.1;

    /// <summary>Z(θ) and y(θ).</summary>
    public PhaseProfile Profile => TheoryProfile.Value;

    /// <summary>The profile, if it can predict a run, which counts spikes.</summary>
    public virtual Answer<PhaseProfile> ProfileOfRun => TheoryProfile;

    /// <summary>ω_e and D_e, unless the settings give their own.</summary>
    public abstract Answer<Rhythm> OwnRhythm { get; }

    public abstract IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The share of ω_e that an input may add to dθ/dt, and still count as weak.</summary>
    public virtual double WeakInput => 1;

    protected RunSettings Settings => settings;

    protected Theories Theories => theories;

    /// <summary>The phase at which the oscillator spikes.</summary>
    protected abstract double SpikePhase { get; }

    private Answer<PhaseProfile> TheoryProfile => field ??= ProfileOf(theories.Input, isDriven: true);

    public static PhaseReduction Of(RunSettings settings, Runner runner) =>
        Of(settings, runner.TheoriesOf(settings), runner);

    public static PhaseReduction Of(RunSettings settings, Theories theories, Runner runner) =>
        (settings.Sensitivity ?? Usual(settings, theories, runner)) switch
        {
            Sensitivity.Measured => new Measured(settings, theories, runner),
            Sensitivity.Kinetic => new Kinetic(settings, theories),
            Sensitivity.FokkerPlanck => new Planar(settings, theories),
            _ => new OnCycle(settings, theories, runner),
        };

    /// <summary>The cycle's, unless it does not serve and a measurement does.</summary>
    public static Sensitivity Usual(RunSettings settings, Theories theories, Runner runner)
    {
        if (settings.Problem.IsNoiseless || settings.Problem.Choices.Cycle is not null)
        {
            return Sensitivity.Hybrid;
        }

        // A model with states needs Z only for a prediction. That is not worth a measurement if the user has given the
        // rhythm to skip one, or for a fast variable, whose kicks take minutes to resolve.
        MeasuredPhase? given = runner.GivenFor(settings.Problem, theories.Input);
        bool isCostly =
            settings.Rhythm is not null || (theories.IsCycleHybrid && theories.FastInputWarning is not null);
        if (settings.Model == ModelKind.Jump || (settings.Model.HasStates() && isCostly && given is null))
        {
            return Sensitivity.Hybrid;
        }

        var onCycle = new OnCycle(settings, theories, runner);
        Rhythm? FreeRhythm() => given?.Rhythm ?? settings.Rhythm ?? onCycle.OwnRhythm.OrNull;
        bool IsFar() =>
            FreeRhythm() is { } rhythm
            && Math.Abs((rhythm.Frequency / theories.Cycle.Value.Frequency) - 1) > WeakVariation / 2;

        bool serves = onCycle.ProfileOfRun.OrNull is not null && (theories.IsCycleHybrid || !IsFar());
        return serves || runner.MeasuredPhaseOf(settings, theories.Input).OrNull is null
            ? Sensitivity.Hybrid
            : Sensitivity.Measured;
    }

    /// <summary>
    /// Why Eqs. (7) and (9) may not predict a run with these settings, beyond what the run says itself.
    /// </summary>
    public static Warning[] WarningsOfPrediction(RunSettings settings, Rhythm? rhythm, Runner runner)
    {
        PhaseReduction reduction = Of(settings, runner);
        if (rhythm is null || !settings.Model.HasStates())
        {
            return [];
        }

        IEnumerable<Warning> ofProfile = reduction.ProfileOfRun.Refusal is { } refusal
            ? [refusal]
            : reduction.WarningsOfProfile(rhythm);
        return
        [
            .. ofProfile.Select(one => one.Within("In the prediction")),
            .. settings.Model.Model().RhythmWarnings(settings, runner),
        ];
    }

    /// <summary>A variable's waveform, with its Z if it is driven.</summary>
    public virtual Answer<PhaseProfile> ProfileOf(int variable, bool isDriven) =>
        variable == theories.Input
            ? theories.Profile(settings.Sensitivity!.Value)
            : Answer<PhaseProfile>.None(
                $"This sensitivity knows only {theories.Variables[theories.Input]}, and the coupling also concerns "
                    + $"{theories.Variables[variable]}.",
                $"Use {Means.CycleSensitivity}, or {Means.FullModel}."
            );

    /// <summary>Why its Z leaves out part of what an input to a variable does, or null.</summary>
    public virtual Warning? DoubtOf(int variable) => null;

    /// <summary>Why the profile may not hold for an oscillator with this rhythm.</summary>
    public virtual IEnumerable<Warning> WarningsOfProfile(Rhythm rhythm) => Warnings;

    /// <summary>Once averaged, or through a readout, the input adds to dθ/dt directly.</summary>
    public PhaseDynamics Dynamics(bool isAveraged, bool hasReadout = false)
    {
        PhaseProfile profile = Profile;
        double spikePhase = SpikePhase;
        Rhythm rhythm = settings.Rhythm ?? OwnRhythm.Value;
        double unitOfTime = settings.Problem.Portrait.Scaling?.Time ?? (UnitOfPeriod * Math.Tau / rhythm.Frequency);
        return new PhaseDynamics(
            rhythm.Frequency,
            rhythm.Diffusion,
            spikePhase,
            isAveraged || hasReadout ? null : profile,
            settings.Step,
            unitOfTime
        )
        {
            IsAveraged = isAveraged,
        };
    }

    /// <summary>The paper's reduction: Z from the cycle's adjoint, and ω_e and D_e from the full model.</summary>
    private sealed class OnCycle(RunSettings settings, Theories theories, Runner runner)
        : PhaseReduction(settings, theories)
    {
        public override Answer<PhaseProfile> ProfileOfRun
        {
            get
            {
                if (!Theories.IsCycleHybrid)
                {
                    return Settings.Problem.Survey.Turn.Then(_ => base.ProfileOfRun);
                }

                return Theories.FastInputWarning is { } warning ? new(warning) : base.ProfileOfRun;
            }
        }

        public override Answer<Rhythm> OwnRhythm =>
            Settings.Problem.IsNoiseless
                ? Theories.Cycle.Map(cycle => new Rhythm(cycle.Frequency, diffusion: 0))
                : Calibration.Rhythm;

        public override IReadOnlyList<Warning> Warnings
        {
            get
            {
                bool isMeasured = Settings.Rhythm is null && !Settings.Problem.IsNoiseless;
                return
                [
                    .. WarningsOfProfile(Settings.Rhythm ?? OwnRhythm.Value),
                    .. isMeasured ? Calibration.WarningsAsCalibration : [],
                ];
            }
        }

        protected override double SpikePhase =>
            Theories.IsCycleHybrid ? Theories.Cycle.Value.JumpPhases[0] : Settings.Problem.Survey.Turn.Value.SpikePhase;

        // The step in the settings is the phase model's, and not for this run.
        private FreeTrial Calibration => FreeTrial.Shared(Settings.Calibration(step: null), runner);

        public override Answer<PhaseProfile> ProfileOf(int variable, bool isDriven) =>
            Settings.Problem.Portrait.ProfileOf(variable);

        public override Warning? DoubtOf(int variable) =>
            Theories.IsCycleHybrid ? Theories.FastInputWarningFor(variable) : null;

        public override IEnumerable<Warning> WarningsOfProfile(Rhythm rhythm)
        {
            if (Theories.IsCycleHybrid || Theories.Cycle.OrNull is not { } cycle)
            {
                return Theories.CycleDiagnostics;
            }

            double variation = Math.Sqrt(rhythm.Diffusion / (Math.Tau * rhythm.Frequency));
            double shift = Math.Abs((rhythm.Frequency / cycle.Frequency) - 1);
            string message =
                Invariant($"The noise is not weak: it moves the frequency by {shift:0.#%} and makes the period ")
                + Invariant($"vary by {variation:0%}, but Z is that of the cycle without it.");
            FormattableString remedy = $"Use {Means.MeasuredSensitivity}, or rely on {Means.FullModel}.";
            return variation > WeakVariation || shift > WeakVariation / 2
                ? [new Warning("strong_noise", message, remedy)]
                : [];
        }
    }

    /// <summary>Z from paired kicks, with the mean orbit, ω_e and D_e of the full model.</summary>
    private sealed class Measured(RunSettings settings, Theories theories, Runner runner)
        : PhaseReduction(settings, theories)
    {
        // Its amplitude is seldom much faster than its phase. For two-slow.ode, a share of 0.8 is far from weak.
        public override double WeakInput => 0.5;

        public override Answer<Rhythm> OwnRhythm => OfInput.Map(measured => measured.Rhythm);

        public override IReadOnlyList<Warning> Warnings => OfInput.OrNull?.Diagnostics ?? [];

        protected override double SpikePhase => Settings.Problem.SpikePhase;

        private Answer<MeasuredPhase> OfInput => runner.MeasuredPhaseOf(Settings, Theories.Input);

        public override Answer<PhaseProfile> ProfileOf(int variable, bool isDriven) =>
            runner
                .MeasuredPhaseOf(Settings, isDriven ? variable : Theories.Input)
                .Map(measured => measured.ProfileOf(variable, SpikePhase));
    }

    private sealed class Planar(RunSettings settings, Theories theories) : PhaseReduction(settings, theories)
    {
        // Beyond this CV of the period, a phase model's locking and synchrony are only roughly right.
        private const double MostVariation = 0.4;

        public override Answer<Rhythm> OwnRhythm =>
            Theories.FokkerPlanck.Map(solution => new Rhythm(solution.Frequency, solution.Diffusion));

        public override IReadOnlyList<Warning> Warnings =>
            Theories.FokkerPlanck.OrNull switch
            {
                { PeriodVariation: > MostVariation } found =>
                [
                    .. found.Diagnostics,
                    new(
                        "irregular_firing",
                        Invariant($"The period varies by {found.PeriodVariation:0%}, so a phase that diffuses evenly ")
                            + "describes the spikes only roughly.",
                        $"Rely on {Means.FullModel}."
                    ),
                ],
                var found => found?.Diagnostics ?? [],
            };

        protected override double SpikePhase => Theories.FokkerPlanck.Value.SpikePhase;
    }

    private sealed class Kinetic(RunSettings settings, Theories theories) : PhaseReduction(settings, theories)
    {
        public override Answer<Rhythm> OwnRhythm => Theories.Kinetic.Map(Rhythm.Of);

        public override IReadOnlyList<Warning> Warnings => Theories.Kinetic.OrNull?.Diagnostics ?? [];

        protected override double SpikePhase => Theories.Kinetic.Value.SpikePhase;
    }
}
