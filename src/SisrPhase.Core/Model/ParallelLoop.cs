using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace SisrPhase.Model;

internal static class ParallelLoop
{
    /// <summary>A parallel loop that fails as a plain one does, with the exception of the lowest index.</summary>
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

        // Unlike a stop, a break lets every lower index finish.
        var failures = new ConcurrentDictionary<int, Exception>();
        Parallel.For(0, count, parallel, (index, loop) =>
        {
            try
            {
                body(index);
            }
            catch (Exception error)
            {
                failures[index] = error;
                loop.Break();
            }
        });
        if (!failures.IsEmpty)
        {
            ExceptionDispatchInfo.Throw(failures[failures.Keys.Min()]);
        }
    }
}
