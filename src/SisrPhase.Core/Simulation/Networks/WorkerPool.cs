using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace SisrPhase.Simulation;

/// <summary>
/// Threads that share the blocks of a network, round after round. A round takes microseconds, which a parallel loop
/// would spend on starting.
/// </summary>
/// <remarks>
/// Each thread begins with the same blocks every time, so that they stay in its cache, and then helps the others. So a
/// thread that has no core holds up only the block that it has begun.
/// </remarks>
internal sealed class WorkerPool : IDisposable
{
    // Counters lie so many integers apart, each in a cache line of its own.
    private const int Spacing = 32;

    // A waiting thread goes to sleep only after so many tries.
    private const int Patience = 5000;

    private readonly int blocks;
    private readonly int threads;

    // For each thread, the next block of its share. After them comes the number of blocks that are done.
    private readonly int[] counters;
    private Action<int> work = _ => { };
    private ExceptionDispatchInfo? failure;
    private int failedBlock;
    private int round;
    private volatile bool isOver;

    public WorkerPool(int blocks, int threads)
    {
        this.blocks = blocks;
        this.threads = Math.Clamp(threads, 1, blocks);
        counters = new int[(this.threads + 2) * Spacing];
        for (int worker = 1; worker < this.threads; worker++)
        {
            int own = worker;
            new Thread(() => Serve(own)) { IsBackground = true }.Start();
        }
    }

    private ref int Done => ref counters[(threads + 1) * Spacing];

    /// <summary>Works on every block, and returns when all are done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void For(Action<int> onBlock)
    {
        if (threads == 1)
        {
            for (int block = 0; block < blocks; block++)
            {
                onBlock(block);
            }

            return;
        }

        work = onBlock;
        Volatile.Write(ref Done, 0);
        for (int worker = 0; worker < threads; worker++)
        {
            Volatile.Write(ref Next(worker), FirstOf(worker));
        }

        Interlocked.Increment(ref round);
        Help(0);
        for (var wait = default(SpinWait); Volatile.Read(ref Done) < blocks; )
        {
            wait.SpinOnce(Patience);
        }

        failure?.Throw();
    }

    public void Dispose() => isOver = true;

    private ref int Next(int worker) => ref counters[(worker + 1) * Spacing];

    private int FirstOf(int worker) => (int)((long)blocks * worker / threads);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Serve(int worker)
    {
        int seen = 0;
        var wait = default(SpinWait);
        while (!isOver)
        {
            if (Volatile.Read(ref round) is var now && now == seen)
            {
                wait.SpinOnce(Patience);
                continue;
            }

            seen = now;
            Help(worker);
            wait.Reset();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Help(int worker)
    {
        int finished = 0;
        for (int turn = 0; turn < threads; turn++)
        {
            int owner = (worker + turn) % threads;
            int end = FirstOf(owner + 1);
            while (
                Volatile.Read(ref Next(owner)) < end
                && Interlocked.Increment(ref Next(owner)) - 1 is var block
                && block < end
            )
            {
                Try(block);
                finished++;
            }
        }

        Interlocked.Add(ref Done, finished);
    }

    // Of several failures in one round, that of the first block is reported, whichever thread met it.
    private void Try(int block)
    {
        try
        {
            work(block);
        }
        catch (Exception error)
        {
            lock (counters)
            {
                if (failure is null || block < failedBlock)
                {
                    (failure, failedBlock) = (ExceptionDispatchInfo.Capture(error), block);
                }
            }
        }
    }
}
