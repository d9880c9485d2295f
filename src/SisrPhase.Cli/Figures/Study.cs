using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Figures;

/// <summary>
/// The experiments that figures share, each run once. Its noise follows from its name, so a figure is the same alone
/// as among others.
/// </summary>
internal sealed class Study(RunSettings settings, bool quick, double scale, Runner runner)
{
    public const double PairDuration = 500;

    public const string SizesInWords = "128 to 1024 paths to t = 500 at most, and 64 to 256 with --quick";

    private readonly Dictionary<RunSettings, object> finished = [];

    public Runner Runner => runner;

    public Neuron Neuron => settings.Neuron;

    public Theories Theories => runner.TheoriesOf(settings);

    public Scales Scales => runner.ScalesOf(settings);

    public bool IsOfNeuron => settings.Equations is null;

    /// <summary>What its free runs and kicks of a user's system have doubted so far.</summary>
    public IEnumerable<string> Warnings =>
        IsOfNeuron
            ? []
            :
            [
                .. finished.Values.OfType<FreeRun>().SelectMany(run => run.Warnings),
                .. finished.Values.OfType<KickResponse>().SelectMany(run => run.Warnings),
            ];

    public bool Quick => quick;

    /// <summary>The model asked for.</summary>
    public ModelKind Model => settings.Model;

    /// <summary>The same if it has an x and a y, and else the full model.</summary>
    public ModelKind StateModel => Model.HasStates() ? Model : ModelKind.Full;

    /// <summary>Whether it is the study that these settings ask for.</summary>
    public bool IsFor(RunSettings other, bool otherQuick, double otherScale) =>
        (settings, quick, scale) == (other, otherQuick, otherScale);

    /// <summary>The paths or pairs of one experiment, times --scale. An error needs at least two.</summary>
    public int Size(int usual, int? whenQuick = null)
    {
        int unscaled = quick ? whenQuick ?? usual : usual;
        return Math.Max((int)Math.Round(scale * unscaled), 2);
    }

    /// <summary>The same for paths that all start alike, and so differ only by their noise.</summary>
    public int Paths(int usual, int? whenQuick = null) =>
        settings.Equations is { IsNoiseless: true } ? 2 : Size(usual, whenQuick);

    /// <summary>From small to large.</summary>
    public static double[] KicksOf(Scales scales) =>
        [.. ((double[])[0.025, 0.05, 0.1, 0.2]).Select(size => Scales.Times(size, scales.Kick))];

    /// <summary>
    /// Settings for one experiment, which lasts so many units of time. --dt applies to the model asked for.
    /// </summary>
    public RunSettings Run(string name, ModelKind model, int paths, double duration) =>
        new(Neuron)
        {
            Equations = settings.Equations,
            Model = model,
            Method = settings.Method,
            Step = model == Model ? settings.Step : null,
            Paths = paths,
            Duration = duration * Scales.Time,
            Seed = RunSettings.SeedFor(settings.Seed, name),
        };

    /// <summary>The free run that measures the jump positions, ω_e and D_e.</summary>
    public FreeRun Free(ModelKind model)
    {
        RunSettings run = Run("free", model, Paths(1024, whenQuick: 256), duration: quick ? 250 : 500);
        return Once(run, () => new FreeRun(run, runner));
    }

    /// <summary>The direct measurement of Z_y.</summary>
    public KickResponse Kicks(ModelKind model)
    {
        RunSettings run = Run("kicks", model, Paths(256, whenQuick: 64), duration: 1) with
        {
            Rhythm = model.HasStates() ? null : RhythmOf(model),
        };
        return Once(run, () => new KickResponse(run, KicksOf(Scales), phases: 32, runner));
    }

    /// <summary>An ensemble forced at a detuning, with a weak μ.</summary>
    public ForcedRun Forced(ModelKind model, double detuning, int paths, double duration)
    {
        RunSettings run = Run($"forced {model} {detuning}", model, paths, duration) with { Rhythm = RhythmOf(model) };
        return Once(run, () => ForcedRun.Detuned(run, Scales.Force, detuning, runner));
    }

    /// <summary>Eq. (7) for the same, with the measured ω_e and D_e.</summary>
    public ForcingPrediction PredictForced(ModelKind model, double detuning) =>
        ForcingPrediction.AtDetuning(settings with { Rhythm = RhythmOf(model) }, Scales.Force, detuning, runner);

    /// <summary>Coupled pairs, run to t = 500.</summary>
    public CoupledRun Pairs(ModelKind model, double mu)
    {
        RunSettings run = PairSettings(model, mu);
        return Once(run, () => new CoupledRun(run, mu, runner));
    }

    /// <summary>Eq. (9) for the same, with the measured D_e.</summary>
    public PairPrediction PredictPairs(ModelKind model, double mu) => new(PairSettings(model, mu), mu, runner);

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
                : runner.RhythmOf(
                    new RunSettings(Neuron)
                    {
                        Equations = settings.Equations,
                        Method = settings.Method,
                        Model = source,
                    }
                );
        return rhythm.Value;
    }

    private T Once<T>(RunSettings run, Func<T> experiment)
        where T : class
    {
        if (!finished.TryGetValue(run, out object? result))
        {
            result = experiment();
            finished[run] = result;
        }

        return (T)result;
    }
}
