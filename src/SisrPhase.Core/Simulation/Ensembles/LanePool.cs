namespace SisrPhase.Simulation;

/// <summary>
/// Shares the threads among all ensembles that are running. A large ensemble is cut into blocks, and small ones that
/// share a clock are packed into one. A path's numbers depend on neither.
/// </summary>
/// <param name="threads">The most blocks that run at once.</param>
/// <param name="cancellation">Fails all jobs.</param>
/// <param name="mostHistoryBytes">Fewer blocks run at once if their delays would need more memory than this.</param>
internal sealed class LanePool(int threads, CancellationToken cancellation, double mostHistoryBytes = History.MostBytes)
{
    private readonly object gate = new();
    private readonly List<Job> waiting = [];
    private int workers;
    private int runningBlocks;
    private double historyBytes;

    /// <summary>Queues all the jobs before any begins, so that they can share blocks. It does not wait.</summary>
    public void Start(IReadOnlyList<Job> jobs)
    {
        lock (gate)
        {
            waiting.AddRange(jobs);
            long blocks = jobs.Sum(job => ((job.Ensemble.Size - 1L) / LaneRows.Width) + 1);
            for (long wanted = Math.Min(blocks, threads - workers); wanted > 0; wanted--)
            {
                workers++;
                new Thread(Work) { IsBackground = true }.Start();
            }
        }
    }

    private void Work()
    {
        while (Take() is { Count: > 0 } taken)
        {
            double bytes = taken.Sum(item => item.Job.Ensemble.HistoryBytes(item.Part.Count));
            Reserve(bytes);
            RunTogether(taken);
            Release(bytes);
        }
    }

    // A block that is too large even alone may begin once no other runs, and then refuses.
    private void Reserve(double bytes)
    {
        lock (gate)
        {
            while (runningBlocks > 0 && historyBytes + bytes > mostHistoryBytes)
            {
                Monitor.Wait(gate);
            }

            runningBlocks++;
            historyBytes += bytes;
        }
    }

    private void Release(double bytes)
    {
        // Left to itself, the collector may keep a history while the next block allocates its own.
        if (threads * bytes > mostHistoryBytes / 2)
        {
            GC.Collect();
        }

        lock (gate)
        {
            runningBlocks--;
            historyBytes -= bytes;
            Monitor.PulseAll(gate);
        }
    }

    // Takes the oldest job's next part, and any others that fit in the same block. If there is none, the worker stops.
    private List<(Job Job, Part Part)> Take()
    {
        lock (gate)
        {
            waiting.RemoveAll(job => !job.HasPartsLeft);
            List<(Job Job, Part Part)> taken = [];
            int free = LaneRows.Width;
            foreach (Job job in waiting)
            {
                bool mayJoin = taken.Count == 0 || job.Ensemble.CanShareBlockWith(waiting[0].Ensemble);
                if (mayJoin && job.NextCount <= free)
                {
                    free -= job.NextCount;
                    taken.Add((job, job.Next()));
                }
            }

            if (taken.Count == 0)
            {
                workers--;
            }

            return taken;
        }
    }

    private void RunTogether(List<(Job Job, Part Part)> taken)
    {
        void Report(long steps) => taken.ForEach(item => item.Job.Report(steps * item.Part.Count));
        try
        {
            var block = new Block([.. taken.Select(item => item.Part)]);
            foreach (((Job job, Part part), Observer observer) in taken.Zip(block.Run(Report, cancellation)))
            {
                job.Finish(part, observer);
            }
        }
        catch (Exception error) when (taken.Count == 1 || error is OperationCanceledException)
        {
            taken.ForEach(item => item.Job.Fail(item.Part, error));
        }
        catch (Exception)
        {
            // Run each part alone, so that one ensemble's failure does not fail the others in its block.
            taken.ForEach(item => RunTogether([item]));
        }
    }
}
