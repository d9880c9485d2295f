using System.Collections.Concurrent;
using SisrPhase.Escape;
using SisrPhase.Experiments.Surveying;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// The threads that experiments run on. It reports their progress, and keeps what is costly for all to share.
/// </summary>
public sealed partial class Runner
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

    /// <summary>Lets a measurement that was made before serve its problem.</summary>
    public void Remember(MeasuredPhase measured) => given[(measured.Subject, measured.Variable)] = measured;

    internal MeasuredPhase? GivenFor(Problem problem, int variable) =>
        given.IsEmpty ? null : given.GetValueOrDefault((MeasuredPhase.SubjectOf(problem), variable));

    internal void NoteUse(MeasuredPhase measured) => used[(measured.Subject, measured.Variable)] = measured;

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
