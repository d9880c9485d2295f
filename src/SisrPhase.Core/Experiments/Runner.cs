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
    private readonly ConcurrentDictionary<(string Subject, int Variable), MeasuredPhase> given = new();
    private readonly ConcurrentDictionary<(string Subject, int Variable), MeasuredPhase> used = new();
    private readonly Action<string, double>? progress;
    private readonly LanePool pool;
    private readonly Workspace workspace;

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
        workspace = new Workspace(
            new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = cancellation },
            Wells
        );
        pool = new LanePool(Threads, cancellation);
        this.progress = progress;
    }

    /// <summary>The width of this processor's vectors, in bits. Results do not depend on it.</summary>
    public static int VectorBits => Dynamics.VectorBits;

    /// <summary>The most threads that it uses.</summary>
    public int Threads { get; }

    /// <summary>The measurements that its phase models have been built on so far.</summary>
    public IReadOnlyList<MeasuredPhase> Measurements =>
        [
            .. used.OrderBy(one => one.Key.Subject, StringComparer.Ordinal)
                .ThenBy(one => one.Key.Variable)
                .Select(one => one.Value),
        ];

    internal ParallelOptions Parallel => workspace.Parallel;

    /// <summary>
    /// The runner's own copy of a problem, whose pilots use its threads and are run once for all that ask.
    /// </summary>
    public Problem Resolve(Problem problem) =>
        Once(problem, () =>
            problem.Choices.Workspace == workspace
                ? problem
                : problem.With(problem.Choices with { Workspace = workspace })
        );

    /// <summary>The theories of a problem.</summary>
    public Theories TheoriesOf(Problem problem) => Once(problem, () => new Theories(Resolve(problem)));

    /// <summary>Short for the theories of <see cref="Problem.Of(Neuron)"/>.</summary>
    public Theories TheoriesOf(Neuron neuron) => TheoriesOf(Problem.Of(neuron));

    /// <summary>Short for the theories of <see cref="Problem.Of(OdeSystem)"/>.</summary>
    public Theories TheoriesOf(OdeSystem system) => TheoriesOf(new RunSettings(system));

    /// <summary>Short for the theories of the settings' problem.</summary>
    public Theories TheoriesOf(RunSettings settings) => TheoriesOf(settings.Problem);

    /// <summary>The spikes, step and duration that pilot runs find for some equations.</summary>
    public Survey SurveyOf(OdeSystem system) => Resolve(new RunSettings(system)).Problem.Survey;

    /// <summary>
    /// The scales of the settings' problem. Where its sensitivity is measured, they follow from that.
    /// </summary>
    public Scales ScalesOf(RunSettings settings) =>
        Resolve(settings.Problem)
            .Scales.Or(() =>
                SensitivityOf(settings) == Sensitivity.Measured && MeasuredPhaseOf(settings).OrNull is { } found
                    ? (found.Profile, found.Frequency.Value)
                    : null
            );

    /// <summary>
    /// The sensitivity that the settings name. If they name none it is the cycle's, unless there is no cycle for this
    /// input, or noise has moved the rhythm far from it. It is then measured.
    /// </summary>
    public Sensitivity SensitivityOf(RunSettings settings) =>
        settings.Sensitivity ?? PhaseReduction.Usual(Resolve(settings), TheoriesOf(settings), this);

    /// <summary>
    /// The measurement that phase models with these settings take. It is made once, unless it was given.
    /// </summary>
    public Answer<MeasuredPhase> MeasuredPhaseOf(RunSettings settings) =>
        MeasuredPhaseOf(Resolve(settings), Resolve(settings.Problem).Input);

    /// <summary>The paired kicks that give such a measurement by default.</summary>
    /// <exception cref="NoAnswerException">The system does not fire steadily.</exception>
    public PairedResponse PairedResponseOf(RunSettings settings) =>
        PairedResponseOf(Resolve(settings), Resolve(settings.Problem).Input);

    /// <summary>
    /// The θ that the full model's runs give to the spike. A <see cref="MeasuredPhase"/> has it at 0.
    /// </summary>
    public double SpikePhaseOf(RunSettings settings) => Resolve(settings.Problem).SpikePhase;

    /// <summary>Lets a measurement that was made before serve its problem.</summary>
    public void Remember(MeasuredPhase measured) => given[(measured.Subject, measured.Variable)] = measured;

    /// <summary>
    /// ω_e and D_e of the model and step in the settings, unless those give their own. They may take a free run to
    /// measure: an error of 0.001 in ω_e would move Δ by 0.02 at μ = 0.05.
    /// </summary>
    public Answer<Rhythm> RhythmOf(RunSettings settings) => settings.Model.Model().RhythmOf(Resolve(settings), this);

    /// <summary>The profile from which Eqs. (7) and (9) predict a run with these settings.</summary>
    public Answer<PhaseProfile> ProfileOf(RunSettings settings) =>
        PhaseReduction.Of(Resolve(settings), this).ProfileOfRun;

    /// <summary>Why the model in the settings may not stand for the system. Empty for the full model.</summary>
    public IReadOnlyList<Warning> DiagnosticsOf(RunSettings settings) =>
        settings.Model.Model().Warnings(Resolve(settings), this);

    /// <summary>The text of each of the <see cref="DiagnosticsOf"/> the settings.</summary>
    public IReadOnlyList<string> WarningsOf(RunSettings settings) => DiagnosticsOf(settings).Texts();

    internal MeasuredPhase? GivenFor(Problem problem, int variable) =>
        given.IsEmpty ? null : given.GetValueOrDefault((MeasuredPhase.SubjectOf(problem), variable));

    internal Answer<MeasuredPhase> MeasuredPhaseOf(RunSettings settings, int variable)
    {
        MeasuredPhase? known = GivenFor(settings.Problem, variable);
        if (known is null && PairedResponse.WhyNot(ForMeasuring(settings), this) is { } refusal)
        {
            return new(refusal);
        }

        MeasuredPhase measured = known ?? PairedResponseOf(settings, variable).Measured;
        return new(used[(measured.Subject, variable)] = measured);
    }

    internal RunSettings Resolve(RunSettings settings) => settings with { Problem = Resolve(settings.Problem) };

    /// <summary>Works on all items in parallel, and reports the progress under a label.</summary>
    internal TResult[] Map<T, TResult>(string label, IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        int done = 0;
        Parallel.For(items.Count, index =>
        {
            results[index] = work(items[index]);
            Report(label, (double)Interlocked.Increment(ref done) / items.Count);
        });
        return results;
    }

    internal Answer<WellTable> Wells(double noise) => Once(noise, () => CubicWell.Tabulate(noise));

    internal void Report(string label, double share) => progress?.Invoke(label, share);

    /// <summary>Starts the ensembles together, so that small ones share blocks.</summary>
    internal Job[] Start(IEnumerable<Ensemble> ensembles)
    {
        Job[] jobs = [.. ensembles.Select(ensemble => new Job(ensemble, share => Report(ensemble.Label, share)))];
        pool.Start(jobs);
        return jobs;
    }

    internal void Run(Ensemble ensemble) => Start([ensemble])[0].Wait();

    // All that a measurement depends on. The step in the settings may be a reduced model's.
    private static RunSettings ForMeasuring(RunSettings settings) =>
        new(settings.Problem)
        {
            Seed = settings.CalibrationSeed ?? settings.Seed,
            CalibrationPaths = settings.CalibrationPaths,
        };

    private PairedResponse PairedResponseOf(RunSettings settings, int variable) =>
        Once((ForMeasuring(settings), variable), () =>
            new PairedResponse(ForMeasuring(settings), variable, new PairedOptions(), this)
        );

    /// <summary>Computes the value of this type for this key, unless that was done before.</summary>
    internal T Once<T>(object key, Func<T> compute)
        where T : class
    {
        Parallel.CancellationToken.ThrowIfCancellationRequested();
        if (remembered.Count > MostRemembered)
        {
            remembered.Clear();
        }

        return (T)remembered.GetOrAdd((typeof(T), key), _ => new Lazy<object>(compute)).Value;
    }
}
