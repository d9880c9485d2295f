using SisrPhase.Equations;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Trials;

/// <summary>Sets up a <see cref="FreeRun"/>, and gathers its spikes and jump positions.</summary>
internal sealed class FreeTrial : EnsembleTrial
{
    // An adaptive solution aims at this share of its frequency.
    private const double SolverAim = 1e-6;

    private const int MostWatchedVariables = 64;

    private readonly RhythmMeter meter;
    private readonly TimeBlocks blocks;
    private readonly Nondimensionalisation scaling;

    // Recorders see only the run that stands. While this one may yet be discarded, they wait and its spikes are stored.
    private readonly IReadOnlyList<PathRecorder> waiting;
    private readonly SpikeStore? store;

    public FreeTrial(RunSettings settings, OscillatorModel model, Runner runner, IReadOnlyList<PathRecorder> recorders)
        : this(settings, model, runner, recorders, isFinal: !MayBeRepeated(settings) && !settings.IsCheck) { }

    private FreeTrial(
        RunSettings settings,
        OscillatorModel model,
        Runner runner,
        IReadOnlyList<PathRecorder> recorders,
        bool isFinal
    )
        : base(settings, model, runner)
    {
        IReadOnlyList<PathRecorder> live = isFinal ? recorders : [];
        waiting = isFinal ? [] : recorders;
        store = waiting.Count > 0 && !settings.IsCheck ? new() : null;
        int? samples = Recording.SamplesFor(live);
        Dynamics = Model.BuildFree(Settings, runner, readsStates: samples is not null);
        Assumed = Model.AssumedRhythm(Settings, runner);
        StepSchedule schedule = Dynamics.ScheduleFor(0).Scaled(settings.StepFactor);

        // A reduced model has no variable that is slower than its phase.
        double? memory = Settings.Model.HasStepCheck() ? Problem.Memory : Problem.Units.Time;
        blocks = new TimeBlocks(new Clock(schedule, settings.Duration, samples: 1).Duration, memory);
        meter = new RhythmMeter(settings.Paths, IsNoiseless, blocks)
        {
            HasStimulus = Problem.DependsOnTime,
            Watched = memory is null && samples is null && !IsNoiseless ? SlowCandidates() : [],
        };
        scaling = Problem.Portrait.Scaling ?? Nondimensionalisation.Identity;
        (Left, Right) = (NewPositions(settings.Paths), NewPositions(settings.Paths));

        var clock = new Clock(schedule, settings.Duration, samples ?? meter.Samples);
        var recording = new Recording(live, blocks);
        Seed seed = new Seed(settings.Seed).Child("free");
        Ensemble = new Ensemble(
            Label(settings.TargetError is null ? "free running" : ErrorTarget.Cost(settings, clock)),
            clock,
            settings.Paths,
            path => new Oscillator(Dynamics, seed.Child(path), SpreadPhase(path)),
            (first, count) => new Tally(this, recording.Observe(clock, first, count), first, count)
        );
    }

    public JumpPositions Left { get; }

    public JumpPositions Right { get; }

    public long Spikes { get; private set; }

    /// <summary>Once it has run, its rhythm, with only the errors of sampling.</summary>
    public RhythmEstimate Found => field ??= meter.Estimate();

    /// <summary>ω_e at this step. A phase model inherits the error of the ω_e that it was given.</summary>
    public Estimate? SampledFrequency => Found.Frequency?.Widened(Assumed?.FrequencyError ?? 0);

    /// <summary>With nothing to sample, the error would claim ten digits of which the step leaves three.</summary>
    public Estimate? Frequency => SampledFrequency?.Widened(IsNoiseless ? StepError?.Value ?? 0 : 0);

    public Estimate? Diffusion => Found.Diffusion?.Widened(Assumed?.DiffusionError ?? 0);

    /// <summary>ω_e and D_e, as a phase model or a detuning takes them.</summary>
    public Answer<Rhythm> Rhythm =>
        (Frequency, Diffusion) is ({ Value: > 0 } frequency, { } diffusion)
            ? new(Experiments.Rhythm.Of(frequency, diffusion))
            : Answer<Rhythm>.None(
                Frequency?.Value < 0
                    ? "The angle turns backward, so omega_e is negative."
                    : "Too little fired to measure omega_e and D_e.",
                $"Give {SettingNames.Rhythm}, or {SettingNames.Frequency} in place of {SettingNames.Detuning}."
            );

    /// <summary>Null if the steps were adaptive, or went from jump to jump.</summary>
    public double? Step => Dynamics.TakesSteps ? Clock.Schedule.Step : null;

    /// <summary>The most that the step does to ω_e, as other steps show it or a closed form bounds it.</summary>
    public Estimate? StepError =>
        Found.Frequency is not { Value: var frequency } ? null
        : Dynamics.Advice?.BiasAt(Clock.Schedule.Step) is { } bound ? new Estimate(bound * frequency, null)
        : Bias?.OfFirst;

    /// <summary>Once it has run, why its estimates are missing or biased.</summary>
    public IReadOnlyList<Warning> Diagnostics =>
        field ??= WarningLists.Found([
            CheckSampling(),
            .. Dynamics.StepWarnings(Clock.Schedule.Step, hasInput: false),
            Bias?.Warning,
            ErrorTarget.Check(this),
            .. Model.Warnings(Settings, Runner),
        ]);

    /// <summary>Its warnings, as those of a run that only measures ω_e and D_e for another.</summary>
    public IEnumerable<Warning> WarningsAsCalibration =>
        Diagnostics.Select(warning => warning.Within("In the run that measures omega_e and D_e"));

    public override Need Need => Found.Need;

    public override bool MayLastLonger => base.MayLastLonger && Settings.Model.HasStepCheck() && Stillness is null;

    private Rhythm? Assumed { get; }

    private bool IsNoiseless => Assumed is null ? Problem.IsNoiseless : Assumed.Diffusion == 0;

    private Warning? Stillness => Settings.Model.HasStepCheck() ? Problem.Stillness : null;

    /// <summary>Runs it until it stands, and returns that trial.</summary>
    public static FreeTrial Run(
        RunSettings settings,
        OscillatorModel model,
        Runner runner,
        IReadOnlyList<PathRecorder> recorders
    )
    {
        FreeTrial Plan(RunSettings own) => new(own, model, runner, recorders);
        return settings.TargetError is { } target
            ? ErrorTarget.Reach(settings, target, Plan)
            : SelfCheck.Run(settings, Plan);
    }

    /// <summary>Shows a run that stands to the recorders that have waited. States take a second run.</summary>
    public void ShowToRecorders()
    {
        if (waiting.Count == 0)
        {
            return;
        }

        long sampledBlocks = (waiting.Max(one => (long)one.SampledPaths) + LaneRows.Width - 1) / LaneRows.Width;
        int repeated = (int)
            Math.Min(store?.Spikes is null ? int.MaxValue : sampledBlocks * LaneRows.Width, Settings.Paths);
        if (repeated > 0)
        {
            new FreeTrial(Settings with { Paths = repeated }, Model, Runner, waiting, isFinal: true).Start()();
        }

        new Recording(waiting, blocks).PlayBack(store?.Spikes ?? [], repeated, Settings.Paths);
    }

    protected override IEnumerable<ConvergenceMetric> ReadMetrics() =>
        meter.Metrics(Found, Tolerance.AimingAt(Dynamics.TakesSteps ? Settings.StepTolerance : SolverAim));

    // Only the full model's run may be discarded for a longer or finer one.
    private static bool MayBeRepeated(RunSettings settings) =>
        settings.Model.HasStepCheck()
        && (settings.MeasuresStepBias || settings.MayLastLonger || settings.TargetError is not null);

    // A longer run of an experiment would only go on past its stimulus.
    private static Warning OfExperiment(Warning warning) =>
        new(
            warning.Kind,
            warning.Message,
            $"It depends on t: see {SettingNames.Trace}, and give {SettingNames.HeldTime} or {SettingNames.Duration}."
        );

    private Warning? CheckSampling()
    {
        var silent = new Warning(
            WarningCode.NoSpikes,
            "Nothing fired.",
            $"Change a value, add noise, run longer, or give {SettingNames.SpikeVariable}, {SettingNames.Levels}."
        );
        Warning? found = Stillness ?? (Spikes == 0 ? silent : Found.Warning);
        return found is not null && Problem.DependsOnTime ? OfExperiment(found) : found;
    }

    private WatchedVariable[] SlowCandidates()
    {
        Dependencies dependencies = Problem.Survey.Dependencies;
        WatchedVariable Watch(int variable) => new(variable, Problem.Variables[variable], dependencies.Paces[variable]);
        return [.. dependencies.Secular.Take(MostWatchedVariables).Select(Watch)];
    }

    private JumpPositions NewPositions(int paths) => new(paths, blocks, scaling);

    private sealed class Tally(FreeTrial trial, Observer recording, int first, int count) : Observer
    {
        private readonly Observer meter = trial.meter.Observe(first, count);
        private readonly JumpPositions left = trial.NewPositions(count);
        private readonly JumpPositions right = trial.NewPositions(count);
        private readonly SpikeStore? store = trial.store?.Spikes is null ? null : new();
        private long spikes;

        public override void Record(in Jump jump)
        {
            meter.Record(jump);
            recording.Record(jump);
            if (jump.Y is { } y)
            {
                (jump.From == Branch.Left ? left : right).Push(jump.Lane, jump.Time, y);
            }

            if (jump.From == Branch.Left)
            {
                spikes++;
                store?.Add(new Spike(first + jump.Lane, jump.Time));
            }
        }

        public override void Sample(long index, Slice slice)
        {
            meter.Sample(index, slice);
            recording.Sample(index, slice);
        }

        public override void Fold()
        {
            meter.Fold();
            recording.Fold();
            trial.Left.Add(left);
            trial.Right.Add(right);
            trial.Spikes += spikes;
            if (store is not null)
            {
                trial.store!.Add(store);
            }
        }
    }
}
