using System.Runtime.ExceptionServices;

namespace SisrPhase.Model;

internal static class ParallelLoop
{
    /// <summary>A parallel loop that fails as a plain one does, with the body's own exception.</summary>
    public static void For(this ParallelOptions parallel, int count, Action<int> body)
    {
        if (parallel.MaxDegreeOfParallelism == 1)
        {
            for (int i = 0; i < count; i++)
            {
                parallel.CancellationToken.ThrowIfCancellationRequested();
                body(i);
            }

            return;
        }

        try
        {
            Parallel.For(0, count, parallel, body);
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }
}
