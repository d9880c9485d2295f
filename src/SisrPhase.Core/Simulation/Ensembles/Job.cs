namespace SisrPhase.Simulation;

/// <summary>
/// One ensemble in a pool. It hands out its paths in parts, and merges the parts' results in path order.
/// </summary>
/// <param name="ensemble">What to run.</param>
/// <param name="progress">Is called with the fraction of the work that is done.</param>
internal sealed class Job(Ensemble ensemble, Action<double> progress)
{
    private readonly Lock gate = new();
    private readonly TaskCompletionSource done = new();
    private readonly Dictionary<int, Observer> unfolded = [];
    private int handedOut;
    private int folded;
    private double stepsDone;

    public Ensemble Ensemble => ensemble;

    /// <summary>The number of paths in the next part.</summary>
    public int NextCount => Math.Min(LaneRows.Width, ensemble.Size - handedOut);

    public bool HasPartsLeft => NextCount > 0 && !done.Task.IsCompleted;

    /// <summary>Returns when every slice has been folded, or throws what stopped one.</summary>
    public void Wait() => done.Task.GetAwaiter().GetResult();

    public Part Next()
    {
        var part = new Part(ensemble, handedOut, NextCount);
        handedOut += part.Count;
        return part;
    }

    public void Report(long steps)
    {
        lock (gate)
        {
            stepsDone += steps;
            progress(Math.Min(stepsDone / ensemble.Clock.Steps / ensemble.Size, 1));
        }
    }

    public void Finish(Part part, Observer observer)
    {
        lock (gate)
        {
            unfolded[part.First] = observer;
            while (unfolded.Remove(folded, out Observer? next))
            {
                next.Fold();
                folded += LaneRows.Width;
            }

            if (folded >= ensemble.Size)
            {
                done.TrySetResult();
            }
        }
    }

    public void Fail(Exception error) => done.TrySetException(error);
}
