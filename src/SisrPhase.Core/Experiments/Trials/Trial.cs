using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Trials;

/// <summary>An experiment at one step and duration: what is to be run, and the sums that it will fill.</summary>
internal abstract class Trial(RunSettings settings, OscillatorModel model, Runner runner)
{
    /// <summary>A run that is too short is repeated so many times as long.</summary>
    public const int Extension = 4;

    // The fractional part of the golden ratio.
    private const double GoldenTurn = 0.6180339887498949;

    public RunSettings Settings { get; } = runner.Resolve(settings);

    public Runner Runner => runner;

    public Problem Problem => Settings.Problem;

    public OscillatorModel Model => model;

    public Dynamics Dynamics { get; protected init; } = null!;

    public abstract Clock Clock { get; }

    /// <summary>About its cost, in the units of <see cref="Budget"/>.</summary>
    public abstract double Work { get; }

    /// <summary>Once it has run, the results by which its step is judged.</summary>
    public IReadOnlyList<ConvergenceMetric> Metrics => field ??= [.. ReadMetrics()];

    /// <summary>Once it has run, whether it should have been longer.</summary>
    public abstract Need Need { get; }

    /// <summary>What runs at other steps showed, if there were any.</summary>
    public StepBias? Bias { get; set; }

    /// <summary>Once it has run, whether its spike levels counted its turns.</summary>
    public LevelCheck Levels => LazyInitializer.EnsureInitialized(ref field, () => new(this));

    public virtual bool MayLastLonger => Settings.MayLastLonger;

    /// <summary>Phases that fill the circle evenly however many are taken.</summary>
    public static double SpreadPhase(int index) => Math.Tau * ((0.5 + (index * GoldenTurn)) % 1);

    /// <summary>Starts it, and returns what waits for its end.</summary>
    public abstract Action Start();

    /// <summary>The settings of a longer run, if it may have one.</summary>
    public virtual RunSettings? Longer() =>
        MayLastLonger ? Settings with { Duration = Extension * Settings.Duration } : null;

    /// <summary>Why the step, the model or the phases may mislead, in a run that reports phases.</summary>
    public Warning[] Warnings(Input? input) =>
        WarningLists.Found([
            .. Dynamics.StepWarnings(Clock.Schedule.Step, hasInput: input is not (null or Coupling { Mu: 0 })),
            Bias?.Warning,
            .. Model.Warnings(Settings, runner),
            Dynamics.Reader?.Warning,
            .. Levels.Warnings,
            Levels.Silence(),
            // A coupling is judged with its nodes.
            .. input is PeriodicForce force ? Model.ForceWarnings(Settings, force, runner) : [],
        ]);

    protected abstract IEnumerable<ConvergenceMetric> ReadMetrics();

    protected string Label(string own) => Settings.IsCheck ? "checking the step" : own;
}

/// <summary>A trial of independent paths or pairs.</summary>
internal abstract class EnsembleTrial(RunSettings settings, OscillatorModel model, Runner runner)
    : Trial(settings, model, runner)
{
    // Of more paths than this, an even sample is watched. The stride is odd, so that it meets both sides of a pair.
    private const int MostWatched = 1 << 16;

    public Ensemble Ensemble
    {
        get;
        protected init
        {
            int stride = (value.Size / MostWatched) | 1;
            field = value with { Member = path => Levels.Fit(path, value.Member(path), path % stride == 0) };
        }
    } = null!;

    public override Clock Clock => Ensemble.Clock;

    public override double Work => Dynamics.Work(Clock, Ensemble.Size);

    /// <summary>Its job, if a batch has started it together with others.</summary>
    public Job? Started { get; set; }

    public override Action Start() => (Started ?? Runner.Start([Ensemble])[0]).Wait;
}
