namespace SisrPhase.Simulation;

/// <summary>
/// Shares the threads among all ensembles that are running. A large ensemble is cut into blocks; small ones that share
/// a clock are packed into one. A path's numbers depend on neither.
/// </summary>
internal sealed class LanePool(int threads, CancellationToken cancellation)
{
    private readonly object gate = new();
    private readonly List<Job> waiting = [];
    private int workers;

    /// <summary>How long a block with free lanes waits for another ensemble to arrive. Worth it only where many run at once.</summary>
    public TimeSpan Patience { get; set; }

    /// <summary>Returns when every slice has been folded. Progress is told the share done.</summary>
    public void Run(Ensemble ensemble, Action<double> progress)
    {
        var job = new Job(ensemble, progress);
        lock (gate)
        {
            waiting.Add(job);
            Monitor.PulseAll(gate);
            for (int wanted = ((ensemble.Size - 1) / LaneRows.Width) + 1; wanted > 0 && workers < threads; wanted--, workers++)
            {
                new Thread(Work) { IsBackground = true }.Start();
            }
        }

        job.Done.Task.GetAwaiter().GetResult();
    }

    private void Work()
    {
        while (Take() is { Count: > 0 } taken)
        {
            RunTogether(taken);
        }
    }

    private void RunTogether(List<(Job Job, Part Part)> taken)
    {
        try
        {
            var block = new Block([.. taken.Select(item => item.Part)]);
            Observer[] observers = block.Run(steps => taken.ForEach(item => item.Job.Report(steps * item.Part.Count)), cancellation);
            foreach (((Job job, Part part), Observer observer) in taken.Zip(observers))
            {
                job.Finish(part, observer);
            }
        }
        catch (Exception error) when (taken.Count == 1 || error is OperationCanceledException)
        {
            taken.ForEach(item => item.Job.Done.TrySetException(error));
        }
        catch (Exception)
        {
            // One ensemble's failure must not become its neighbours'.
            taken.ForEach(item => RunTogether([item]));
        }
    }

    private List<(Job Job, Part Part)> Take()
    {
        lock (gate)
        {
            List<Job> chosen = Choose();
            while (chosen.Count > 0 && chosen.Sum(job => job.NextCount) + chosen[0].NextCount <= LaneRows.Width && Patience > TimeSpan.Zero)
            {
                bool arrived = Monitor.Wait(gate, Patience);
                chosen = Choose();
                if (!arrived)
                {
                    break;
                }
            }

            workers -= chosen.Count == 0 ? 1 : 0;
            return [.. chosen.Select(job => (job, job.Next()))];
        }
    }

    private List<Job> Choose()
    {
        waiting.RemoveAll(job => job.NextCount == 0 || job.Done.Task.IsCompleted);
        var chosen = new List<Job>();
        int free = LaneRows.Width;
        foreach (Job job in waiting.Where(job => job.NextCount <= free && job.CanJoin(waiting[0])))
        {
            chosen.Add(job);
            free -= job.NextCount;
        }

        return chosen;
    }

    private sealed class Job(Ensemble ensemble, Action<double> progress)
    {
        private readonly Dictionary<int, Observer> unfolded = [];
        private int handedOut;
        private int folded;
        private double stepsDone;

        public TaskCompletionSource Done { get; } = new();

        public int NextCount => Math.Min(LaneRows.Width, ensemble.Size - handedOut);

        private Clock Clock => ensemble.Clock;

        // Only the full model has an ε in its pace, and only it is slow enough for packing to matter.
        public bool CanJoin(Job other) => other == this || (Clock.Pace.Epsilon > 0 && Clock == other.Clock);

        public Part Next()
        {
            var part = new Part(ensemble, handedOut, NextCount);
            handedOut += part.Count;
            return part;
        }

        public void Report(long steps)
        {
            lock (unfolded)
            {
                stepsDone += steps;
                progress(Math.Min(stepsDone / Clock.Steps / ensemble.Size, 1));
            }
        }

        public void Finish(Part part, Observer observer)
        {
            lock (unfolded)
            {
                unfolded[part.First] = observer;
                for (; unfolded.Remove(folded, out Observer? next); folded += LaneRows.Width)
                {
                    next.Fold();
                }

                if (folded >= ensemble.Size)
                {
                    Done.TrySetResult();
                }
            }
        }
    }
}
