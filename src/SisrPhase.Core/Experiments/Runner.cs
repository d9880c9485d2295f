using System.Collections.Concurrent;
using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// The threads that experiments run on. It remembers theory and calibration, so that they share them.
/// </summary>
public sealed class Runner
{
    // A sweep may visit any number of parameters.
    private const int MostRemembered = 256;

    private readonly ConcurrentDictionary<(Type, object), Lazy<object>> remembered = new();
    private readonly Action<string, double>? progress;
    private readonly LanePool pool;

    /// <summary>Sets how experiments run.</summary>
    /// <param name="threads">The most threads to use, or null for all cores.</param>
    /// <param name="progress">Told the name of a piece of work and the share that is done, from any thread.</param>
    /// <param name="cancellation">Stops a run with an <see cref="OperationCanceledException"/>.</param>
    public Runner(
        int? threads = null,
        Action<string, double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Threads = Limit.Threads.Check(threads ?? Environment.ProcessorCount);
        Cancellation = cancellation;
        pool = new LanePool(Threads, cancellation);
        this.progress = progress;
    }

    /// <summary>The width of this processor's vectors, in bits. Results do not depend on it.</summary>
    public static int VectorBits => Dynamics.VectorBits;

    /// <summary>The most threads that it uses.</summary>
    public int Threads { get; }

    internal CancellationToken Cancellation { get; }

    /// <summary>The theories of a neuron.</summary>
    public Theories TheoriesOf(Neuron neuron) => TheoriesOf((ISystem)neuron);

    /// <summary>The theories of a user's system.</summary>
    public Theories TheoriesOf(OdeSystem system) => TheoriesOf((ISystem)system);

    /// <summary>The theories of whichever the settings run.</summary>
    public Theories TheoriesOf(RunSettings settings) => TheoriesOf(settings.System);

    /// <summary>The spikes, step and duration of a user's system.</summary>
    public Survey SurveyOf(OdeSystem system) => Once(system, () => new Survey(system, this));

    /// <summary>Sizes of inputs that suit the system in the settings.</summary>
    public Scales ScalesOf(RunSettings settings) =>
        new(settings.Equations is { } system ? SurveyOf(system) : null, TheoriesOf(settings));

    /// <summary>
    /// ω_e and D_e of the model and step in the settings, unless those give their own. They may take a free run to
    /// measure: an error of 0.001 in ω_e would move Δ by 0.02 at μ = 0.05.
    /// </summary>
    public Answer<Rhythm> RhythmOf(RunSettings settings) => settings.Model.Model().RhythmOf(settings, this);

    /// <summary>The profile from which Eqs. (7) and (9) predict a run with these settings.</summary>
    public Answer<PhaseProfile> ProfileOf(RunSettings settings)
    {
        Theories theories = TheoriesOf(settings);
        Answer<PhaseProfile> profile = theories.Profile(PhaseReduction.SensitivityOf(settings));
        if (settings.Equations is not { } system || PhaseReduction.SensitivityOf(settings) != Sensitivity.Hybrid)
        {
            return profile;
        }

        // A run counts spikes, so a limit cycle must have one in a turn.
        if (!theories.IsCycleHybrid)
        {
            return SurveyOf(system).Turn.Then(_ => profile);
        }

        return theories.WellsUnderInput.OrNull is null ? Answer<PhaseProfile>.None(Theories.MissesJumpShift) : profile;
    }

    /// <summary>Why the model in the settings may not stand for the neuron. Empty for the full model.</summary>
    public IReadOnlyList<string> WarningsOf(RunSettings settings) => settings.Model.Model().Warnings(settings, this);

    internal Theories TheoriesOf(ISystem system) => Once(system, () => new Theories(system, this, Wells));

    internal Units UnitsOf(RunSettings settings) =>
        settings.Equations is { } system ? SurveyOf(system).Units : Units.OfNeuron;

    internal Answer<WellTable> Wells(double noise) => Once(noise, () => CubicWell.Tabulate(noise));

    /// <summary>A free run, shared by everything that asks for the same one.</summary>
    internal FreeRun Free(RunSettings settings) => Once(settings, () => new FreeRun(settings, this));

    internal void Report(string label, double share) => progress?.Invoke(label, share);

    /// <summary>Starts the ensembles together, so that small ones share blocks.</summary>
    internal Job[] Start(IEnumerable<Ensemble> ensembles)
    {
        Job[] jobs = [.. ensembles.Select(ensemble => new Job(ensemble, share => Report(ensemble.Label, share)))];
        pool.Start(jobs);
        return jobs;
    }

    internal void Run(Ensemble ensemble) => Start([ensemble])[0].Wait();

    /// <summary>Returns the trial once it has run.</summary>
    internal T Complete<T>(T trial)
        where T : ITrial
    {
        Run(trial.Ensemble);
        return trial;
    }

    // Computes the value of this type for this key, unless that was done before.
    private T Once<T>(object key, Func<T> compute)
        where T : class
    {
        Cancellation.ThrowIfCancellationRequested();
        if (remembered.Count > MostRemembered)
        {
            remembered.Clear();
        }

        return (T)remembered.GetOrAdd((typeof(T), key), _ => new Lazy<object>(compute)).Value;
    }
}
