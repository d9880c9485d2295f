namespace SisrPhase.Simulation;

/// <summary>
/// One ensemble in a pool. It hands out its paths in parts, and merges the parts' results in path order.
/// </summary>
/// <remarks>Failures are taken in that order too, so the one that is reported does not depend on the threads.</remarks>
/// <param name="ensemble">What to run.</param>
/// <param name="progress">Is called with the fraction of the work that is done.</param>
internal sealed class Job(Ensemble ensemble, Action<double> progress)
{
    private readonly Lock gate = new();
    private readonly TaskCompletionSource done = new();

    // By their first path, the parts that have ended while an earlier one is still running.
    private readonly Dictionary<int, (Observer? Summary, Exception? Failure)> ended = [];
    private volatile bool hasFailed;
    private int handedOut;
    private int folded;
    private double stepsDone;

    public Ensemble Ensemble => ensemble;

    /// <summary>The number of paths in the next part.</summary>
    public int NextCount => Math.Min(LaneRows.Width, ensemble.Size - handedOut);

    public bool HasPartsLeft => NextCount > 0 && !hasFailed;

    /// <summary>Returns when every slice has been folded, or throws what stopped the first that failed.</summary>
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

    public void Finish(Part part, Observer summary) => End(part, summary, failure: null);

    public void Fail(Part part, Exception failure)
    {
        hasFailed = true;
        End(part, summary: null, failure);
    }

    private void End(Part part, Observer? summary, Exception? failure)
    {
        lock (gate)
        {
            ended[part.First] = (summary, failure);
            while (!done.Task.IsCompleted && ended.Remove(folded, out (Observer? Summary, Exception? Failure) next))
            {
                folded += LaneRows.Width;
                if ((next.Failure ?? FailureOfFolding(next.Summary!)) is { } first)
                {
                    hasFailed = true;
                    done.SetException(first);
                }
                else if (folded >= ensemble.Size)
                {
                    done.SetResult();
                }
            }
        }
    }

    private static Exception? FailureOfFolding(Observer summary)
    {
        try
        {
            summary.Fold();
            return null;
        }
        catch (Exception failure)
        {
            return failure;
        }
    }
}
