using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Figures;

/// <summary>
/// The experiments that figures share, each run once. Its noise follows from its name, so a figure is the same alone
/// as among others.
/// </summary>
internal sealed class Study(RunSettings settings, bool quick, double scale, Runner runner)
{
    public const double PairDuration = 500;

    // Single kicks are drawn while their error is below this share of the largest |Z|.
    private const double DrownedShare = 0.25;

    public const string SizesInWords = "128 to 1024 paths to t = 500 at most, and 64 to 256 with --quick";

    private readonly Dictionary<RunSettings, object> finished = [];
    private readonly List<Warning> warnings = [];
    private Sensitivity? sensitivity;

    public Runner Runner => runner;

    public Problem Problem => settings.Problem;

    public Theories Theories => runner.TheoriesOf(settings.Problem);

    public Scales Scales => field ??= new PhaseReduction(settings with { Sensitivity = Sensitivity }, runner).Scales;

    public Sensitivity Sensitivity =>
        sensitivity ??= new PhaseReduction(
            settings.Model == ModelKind.Full ? settings with { Model = ModelKind.Phase } : settings,
            runner
        ).Sensitivity;

    /// <summary>Z and the waveform, as the predictions take them.</summary>
    public PhaseProfile Profile =>
        Sensitivity == Sensitivity.Measured
            ? new PhaseReduction(settings, runner).Profile.Value
            : Theories.Profile(Sensitivity).Value;

    /// <summary>The μ of its forces. A weaker one would not lock against the phase diffusion.</summary>
    public double Force => Problem.IsNoiseless ? Scales.Force : Scales.ForceAgainst(RhythmOf(Model).Diffusion);

    public bool Quick => quick;

    private int KickedPaths => Paths(256, whenQuick: 64);

    /// <summary>The model asked for.</summary>
    public ModelKind Model => settings.Model;

    /// <summary>The model asked for if it has an x and a y, and else the full model.</summary>
    public ModelKind StateModel => Model.HasStates() ? Model : ModelKind.Full;

    /// <summary>The warnings of all that was asked for since the last call: the first of each kind.</summary>
    public Warning[] TakeWarnings()
    {
        Warning[] taken = [.. warnings.DistinctBy(warning => warning.Code)];
        warnings.Clear();
        return taken;
    }

    /// <summary>Notes warnings that belong to the figure in hand.</summary>
    public void Note(IEnumerable<Warning> found) => warnings.AddRange(found);

    /// <summary>Whether it is the study that these settings ask for.</summary>
    public bool IsFor(RunSettings other, bool otherQuick, double otherScale) =>
        (settings, quick, scale) == (other, otherQuick, otherScale);

    /// <summary>The paths or pairs of one experiment, times --scale. An error needs at least two.</summary>
    public int Size(int usual, int? whenQuick = null)
    {
        int unscaled = quick ? whenQuick ?? usual : usual;
        return Math.Max((int)Math.Round(scale * unscaled), 2);
    }

    /// <summary>The number of paths that all start alike, and so differ only by their noise.</summary>
    public int Paths(int usual, int? whenQuick = null) => Problem.IsNoiseless ? 2 : Size(usual, whenQuick);

    /// <summary>From small to large.</summary>
    public static double[] KicksOf(Scales scales) =>
        [.. ((double[])[0.025, 0.05, 0.1, 0.2]).Select(size => Scales.Times(size, scales.Kick))];

    /// <summary>
    /// Settings for one experiment, which lasts so many units of time. --dt applies to the model asked for.
    /// </summary>
    public RunSettings Run(string name, ModelKind model, int paths, double duration) =>
        new(Problem)
        {
            Model = model,
            Step = model == Model ? settings.Step : null,
            Paths = paths,
            Duration = duration * Scales.Time,
            Seed = RunSettings.SeedFor(settings.Seed, name),
            Sensitivity = Sensitivity,
            CalibrationSeed = settings.Seed,
            CalibrationPaths = settings.CalibrationPaths,
        };

    /// <summary>The free run that measures the jump positions, ω_e and D_e.</summary>
    public FreeRun Free(ModelKind model)
    {
        RunSettings run = Run("free", model, Paths(1024, whenQuick: 256), duration: quick ? 250 : 500);
        return Once(run, () => new FreeRun(run, runner), free => free.Diagnostics);
    }

    /// <summary>The direct measurement of Z_y.</summary>
    public KickResponse Kicks(ModelKind model)
    {
        RunSettings run = Run("kicks", model, KickedPaths, duration: 1) with
        {
            Rhythm = model.HasStates() ? null : RhythmOf(model),
        };
        return Once(run, () => new KickResponse(run, KicksOf(Scales), phases: 32, runner), kicks => kicks.Diagnostics);
    }

    /// <summary>
    /// Paired kicks, where there is no cycle to kick, or where single ones would show mostly noise. Else null.
    /// </summary>
    public PairedResponse? PairedKicks()
    {
        if (
            Sensitivity != Sensitivity.Measured
            && (!AreKicksDrowned() || new PhaseReduction(settings, runner).Measurement.OrNull is null)
        )
        {
            return null;
        }

        PairedResponse response = new PhaseReduction(settings, runner).PairedKicks();
        Note(response.Measured.Diagnostics);
        return response;
    }

    /// <summary>The θ of the spike in its runs.</summary>
    public double SpikePhase => runner.Resolve(Problem).SpikePhase;

    /// <summary>An ensemble forced at a detuning, with a weak μ.</summary>
    public ForcedRun Forced(ModelKind model, double detuning, int paths, double duration)
    {
        RunSettings run = Run($"forced {model} {detuning}", model, paths, duration) with { Rhythm = RhythmOf(model) };

        // Beyond this detuning the figures show slips and drift from a common start, so these are no fault there.
        bool isMeantToDrift = Math.Abs(detuning) > Scales.Detuning;
        bool IsFault(Warning warning) =>
            !(isMeantToDrift && (warning.Kind == WarningCode.NotLocked || IsOfTransient(warning)));
        return Once(
            run,
            () => ForcedRun.Detuned(run, Force, detuning, runner),
            forced => forced.Diagnostics.Where(IsFault).Select(one => one.Within($"At a detuning of {detuning}"))
        );
    }

    /// <summary>Eq. (7) for such an ensemble, with the measured ω_e and D_e.</summary>
    public ForcingPrediction PredictForced(ModelKind model, double detuning)
    {
        var prediction = ForcingPrediction.AtDetuning(
            settings with
            {
                Rhythm = RhythmOf(model),
                Sensitivity = Sensitivity,
            },
            Force,
            detuning,
            runner
        );
        Note(prediction.Diagnostics);
        return prediction;
    }

    /// <summary>Coupled pairs, run to t = 500.</summary>
    public CoupledRun Pairs(ModelKind model, double mu)
    {
        RunSettings run = PairSettings(model, mu);

        // The figures compare a stated stretch of time with Eq. (9) evolved over it, so a transient is no fault.
        return Once(
            run,
            () => new CoupledRun(run, new Coupling(mu), runner),
            pairs => pairs.Diagnostics.Where(one => !IsOfTransient(one))
        );
    }

    /// <summary>Eq. (9) for such pairs, with the measured D_e.</summary>
    public PairPrediction PredictPairs(ModelKind model, double mu)
    {
        var prediction = new PairPrediction(PairSettings(model, mu), new Coupling(mu), runner);
        Note(prediction.Diagnostics);
        return prediction;
    }

    private static bool IsOfTransient(Warning warning) =>
        warning.Kind == WarningCode.Transient
        || warning.Kind == WarningCode.ShortRun
        || warning.Kind == WarningCode.PathsInStep;

    // The shifts of the smallest kick scatter by √(2 D_e T)/δ. The paper's own sizes are left as they are.
    private bool AreKicksDrowned()
    {
        if (Problem.IsNoiseless || Model != ModelKind.Full || Problem.Duration is null)
        {
            return false;
        }

        Rhythm rhythm = RhythmOf(Model);
        double error = Math.Sqrt(2 * rhythm.Diffusion * Math.Tau / rhythm.Frequency / KickedPaths) / KicksOf(Scales)[0];
        return error > DrownedShare * Profile.Points(cells: 64).Max(point => Math.Abs(point.Sensitivity));
    }

    private RunSettings PairSettings(ModelKind model, double mu) =>
        Run($"pairs {model} {mu}", model, Size(1024, whenQuick: 128), PairDuration) with
        {
            Rhythm = RhythmOf(model),
        };

    // Figure 1's run measures ω_e and D_e of the full model, and a phase model takes those of the state model.
    private Rhythm RhythmOf(ModelKind model)
    {
        ModelKind source = model.HasStates() ? model : StateModel;
        Answer<Rhythm> rhythm =
            source == ModelKind.Full
                ? Free(source).Rhythm
                : new PhaseReduction(new RunSettings(Problem) { Model = source }, runner).Rhythm;
        return rhythm.Value;
    }

    private T Once<T>(RunSettings run, Func<T> experiment, Func<T, IEnumerable<Warning>> warningsOf)
        where T : class
    {
        if (!finished.TryGetValue(run, out object? result))
        {
            result = experiment();
            finished[run] = result;
        }

        Note(warningsOf((T)result));
        return (T)result;
    }
}
