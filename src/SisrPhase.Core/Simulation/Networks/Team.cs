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
internal sealed class Team : IDisposable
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

    public Team(int blocks, int threads)
    {
        this.blocks = blocks;
        this.threads = Math.Clamp(threads, 1, blocks);
        counters = new int[(this.threads + 2) * Spacing];
        for (int member = 1; member < this.threads; member++)
        {
            int own = member;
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
        for (int member = 0; member < threads; member++)
        {
            Volatile.Write(ref Next(member), FirstOf(member));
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

    private ref int Next(int member) => ref counters[(member + 1) * Spacing];

    private int FirstOf(int member) => (int)((long)blocks * member / threads);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Serve(int member)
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
            Help(member);
            wait.Reset();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Help(int member)
    {
        int finished = 0;
        for (int turn = 0; turn < threads; turn++)
        {
            int owner = (member + turn) % threads;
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
