using System.Runtime.ExceptionServices;

namespace SisrPhase.Simulation;

/// <summary>A parallel loop that fails as a plain one does.</summary>
internal sealed class Workers(int threads, CancellationToken cancellation)
{
    private readonly ParallelOptions options = new()
    {
        MaxDegreeOfParallelism = threads,
        CancellationToken = cancellation,
    };

    public void For(int count, Action<int> body)
    {
        if (threads == 1)
        {
            for (int i = 0; i < count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                body(i);
            }

            return;
        }

        try
        {
            Parallel.For(0, count, options, body);
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }
}
