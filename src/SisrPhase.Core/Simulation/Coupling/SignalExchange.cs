using System.Runtime.CompilerServices;
using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// Advances coupled nodes together, whatever their model, coupling and graph. At each stage of a step every node sends
/// its signals, and then receives their weighted sums over the edges into it.
/// </summary>
/// <remarks>
/// A stage takes two rounds over the blocks. The first adds up all sums, while the signals are in the cache. In the
/// second, each block receives its sums and sends the signals of the next stage. A step here is one tick of the clock.
/// </remarks>
internal sealed class SignalExchange
{
    private const int Width = LaneRows.Width;

    // Nanoseconds for a stage of one node, besides its links and its steps.
    private const int NodeCost = 10;

    private readonly ICoupledBlock[] blocks;
    private readonly EdgeCoupling coupling;
    private readonly NeighbourSum[] sums;
    private readonly double[] stageTimes;
    private readonly int stepsPerTick;
    private readonly History? history;

    // The delay in ticks, if all links have the same one. Each node then sends the signals that it had so long ago.
    private readonly double commonDelay;
    private readonly Moment now;
    private readonly Action<int> addUp;
    private readonly Action<int> receiveAndSend;

    // The stage whose signals are sent next, and the one whose sums are received before that. Both start as none.
    private int sendingStage = -1;
    private int receivingStage = -1;

    public SignalExchange(ICoupledBlock[] blocks, Graph graph, EdgeCoupling coupling, Clock clock)
    {
        this.blocks = blocks;
        this.coupling = coupling;
        (addUp, receiveAndSend) = (AddUp, ReceiveAndSend);
        Blocks = [.. blocks.Select(block => block.Population)];
        stageTimes = blocks[0].StageTimes;
        stepsPerTick = clock.Schedule.Tick;
        Cost = ((long)coupling.LinksVisited(graph) / 2) + ((long)graph.Size * (NodeCost + (stepsPerTick / 2)));
        now = new Moment([.. coupling.Plan.Signals.Select(_ => new double[(blocks.Length * Width) + 1])]);

        double InTicks(double delay) => History.TicksOf(delay, clock);
        double[]? delays = coupling.DelaysOfLinks(graph) is { } own ? Array.ConvertAll(own, InTicks) : null;
        commonDelay = delays is null ? InTicks(coupling.Delay) : 0;
        double longest = delays?.DefaultIfEmpty().Max() ?? commonDelay;
        history = longest > 0 ? new History(coupling.Plan.Signals, graph.Size, longest) : null;

        sums = NeighbourSum.AllOf(graph, coupling, history is null || delays is null ? null : (history, delays));
        foreach ((int row, EdgeSum sum) in coupling.Plan.Sums.Index().Where(one => one.Item.IsConstant))
        {
            WriteConstant(row, coupling.Strengths(graph, sum));
        }
    }

    public Population[] Blocks { get; }

    /// <summary>About how many nanoseconds one stage of all blocks takes.</summary>
    public long Cost { get; }

    public long StepsDone => now.Tick * stepsPerTick;

    /// <summary>Takes whole ticks until at least so many steps are done in all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceTo(long target, WorkerPool workers, CancellationToken cancellation)
    {
        while (StepsDone < target)
        {
            cancellation.ThrowIfCancellationRequested();
            receivingStage = sendingStage;
            if (receivingStage >= 0)
            {
                workers.For(addUp);
            }

            if (++sendingStage == stageTimes.Length)
            {
                sendingStage = 0;
                now.Tick++;
            }

            now.StageTime = stageTimes[sendingStage];
            workers.For(receiveAndSend);
            foreach (NeighbourSum sum in sums)
            {
                sum.AfterAllSent();
            }
        }
    }

    private void WriteConstant(int row, double[] values)
    {
        foreach ((int index, ICoupledBlock block) in blocks.Index())
        {
            for (int stage = 0; stage < stageTimes.Length; stage++)
            {
                values.AsSpan(index * Width, block.Population.Count).CopyTo(block.Sums(stage)[(row * Width)..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUp(int block)
    {
        Span<double> rows = blocks[block].Sums(receivingStage);
        foreach (NeighbourSum sum in sums)
        {
            sum.Add(block, now, rows);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReceiveAndSend(int block)
    {
        if (receivingStage >= 0)
        {
            blocks[block].Receive(receivingStage);
        }

        ReadOnlySpan<double> rows = blocks[block].Send(sendingStage);
        int count = Blocks[block].Count;
        if (sendingStage == 0)
        {
            coupling.Runaway?.Check(rows[..count]);
        }

        for (int signal = 0; signal < now.Signals.Length; signal++)
        {
            Span<double> sent = now.Signals[signal].AsSpan(block * Width, count);
            rows.Slice(signal * Width, count).CopyTo(sent);
            if (history?.Keeps(signal) == true)
            {
                Delay(history, signal, block * Width, sent);
            }
        }

        foreach (NeighbourSum sum in sums)
        {
            sum.AfterSent(block, now);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Delay(History past, int signal, int firstNode, Span<double> sent)
    {
        if (sendingStage == 0)
        {
            past.Record(signal, now.Tick, firstNode, sent);
        }

        if (commonDelay > 0)
        {
            past.Read(signal, past.SlotOf(now.Tick), now.StageTime - commonDelay, firstNode, sent);
        }
    }
}
