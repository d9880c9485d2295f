using System.Collections.Concurrent;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>The threads that experiments run on. It remembers theory and calibration, so that experiments share them.</summary>
public sealed class Runner
{
    // A sweep may visit any number of parameters.
    private const int MostRemembered = 256;

    private readonly ConcurrentDictionary<(Type, object), Lazy<object>> remembered = new();
    private readonly Action<string, double>? progress;

    /// <summary>Sets how experiments run.</summary>
    /// <param name="threads">The most threads to use, or null for all cores.</param>
    /// <param name="progress">Told the name of a piece of work and the share of it that is done, from any thread.</param>
    /// <param name="cancellation">Stops a run with an <see cref="OperationCanceledException"/>.</param>
    public Runner(int? threads = null, Action<string, double>? progress = null, CancellationToken cancellation = default)
    {
        Threads = Limit.Threads.Check(threads ?? Environment.ProcessorCount);
        Cancellation = cancellation;
        Pool = new LanePool(Threads, cancellation);
        this.progress = progress;
    }

    internal int Threads { get; }

    internal CancellationToken Cancellation { get; }

    internal LanePool Pool { get; }

    internal void Report(string label, double share) => progress?.Invoke(label, share);

    internal void Run(Ensemble ensemble) => Pool.Run(ensemble, share => Report(ensemble.Label, share));

    /// <summary>Computes the value of this type for this key, unless that was done before.</summary>
    internal T Once<T>(object key, Func<T> compute)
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
