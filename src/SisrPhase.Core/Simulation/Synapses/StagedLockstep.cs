using System.Runtime.CompilerServices;
using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// Any coupling, with an exchange at each stage of each step. In one round all sums are added up, while the signals are
/// in the cache. In the next, each block goes on to the following stage, and shows its signals for that.
/// </summary>
internal sealed class StagedLockstep : Lockstep
{
    private const int Width = LaneRows.Width;

    // Nanoseconds for a stage of one node, besides its links.
    private const int NodeCost = 10;

    private readonly IStagedBlock[] blocks;
    private readonly Synapses synapses;
    private readonly (int Index, NeighbourSum Sum)[] sums;
    private readonly double[] stageTimes;
    private readonly int stepsPerExchange;
    private readonly History? history;

    // The delay in steps, if all links have the same one. Each node then shows the signals that it had so long ago.
    private readonly double commonDelay;
    private readonly Moment now;
    private readonly Action<int> addUp;
    private readonly Action<int> goOn;

    // The stage whose signals are shown, and the one before, which is -1 at the very start.
    private int stage = -1;
    private int lastStage;

    public StagedLockstep(IStagedBlock[] blocks, Graph graph, Synapses synapses, Clock clock)
        : base([.. blocks.Select(block => block.Population)])
    {
        this.blocks = blocks;
        this.synapses = synapses;
        (addUp, goOn) = (AddUp, GoOn);
        stageTimes = blocks[0].StageTimes;
        stepsPerExchange = clock.Schedule.Quantum;
        Cost = (long)synapses.LinksVisited(graph) / 2 + ((long)graph.Size * (NodeCost + (stepsPerExchange / 2)));
        now = new Moment([.. synapses.Plan.IsSent.Select(_ => new double[graph.Size + 1])]);

        // A delay beyond the whole run reads only the history before it.
        double InSteps(double delay) => Math.Min(delay, 2 * clock.Duration) / (stepsPerExchange * clock.Schedule.Step);
        double[]? delays = synapses.DelaysOfLinks(graph) is { } own ? Array.ConvertAll(own, InSteps) : null;
        commonDelay = delays is null ? InSteps(synapses.Delay) : 0;
        double longest = delays?.DefaultIfEmpty().Max() ?? commonDelay;
        history = longest > 0 ? new History(synapses.Plan.IsSent, graph.Size, longest) : null;

        ILookup<bool, (int Index, EdgeSum Sum)> byChange = synapses
            .Plan.Sums.Index()
            .ToLookup(one => one.Item is not { Signal: null, Joint: null });
        sums = [.. byChange[true].Select(one => (one.Index, Adder(graph, one.Sum, history is null ? null : delays)))];
        foreach ((int index, EdgeSum constant) in byChange[false])
        {
            WriteConstant(index, Strengths(graph, constant));
        }
    }

    public override long Cost { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AdvanceTo(long target, Team team, CancellationToken cancellation)
    {
        while (stage < 0 || now.Step * stepsPerExchange < target)
        {
            cancellation.ThrowIfCancellationRequested();
            if (stage >= 0)
            {
                team.For(addUp);
            }

            (lastStage, stage) = (stage, (stage + 1) % stageTimes.Length);
            now.Step += lastStage >= 0 && stage == 0 ? 1 : 0;
            now.StageTime = stageTimes[stage];
            team.For(goOn);
            foreach ((_, NeighbourSum sum) in sums)
            {
                sum.Close();
            }
        }
    }

    private NeighbourSum Adder(Graph graph, EdgeSum sum, double[]? delays)
    {
        if (sum.Signal is not { } signal || delays is not null)
        {
            return new LinkSum(graph, synapses, sum, delays is null ? null : (history!, delays));
        }

        if (synapses.HasWindows(graph))
        {
            double weight = graph.Reach is null ? 1.0 / (graph.Size - 1) : 1;
            return new WindowSum(graph.Size, graph.Reach, synapses.Mu * weight, signal);
        }

        double[] weights = synapses.WeightsOfLinks(graph, sum);
        return graph.Size <= ushort.MaxValue
            ? new SparseSum<ushort>(graph, weights, synapses.Mu, signal)
            : new SparseSum<uint>(graph, weights, synapses.Mu, signal);
    }

    // A sum with no signal in it.
    private double[] Strengths(Graph graph, EdgeSum sum)
    {
        double[]? weights = synapses.HasWindows(graph) ? null : synapses.WeightsOfLinks(graph, sum);
        double Of(int node) =>
            weights is null
                ? graph.Strength(node)
                : new ArraySegment<double>(weights, graph.Links.FirstInto(node), graph.Links.Into(node).Length).Sum();

        return [.. Enumerable.Range(0, graph.Size).Select(node => synapses.Mu * Of(node))];
    }

    private void WriteConstant(int sum, double[] values)
    {
        foreach ((int index, IStagedBlock block) in blocks.Index())
        {
            for (int each = 0; each < stageTimes.Length; each++)
            {
                block.WriteSum(each, sum, values.AsSpan(index * Width, block.Population.Count));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUp(int block)
    {
        Span<double> values = stackalloc double[Width];
        values = values[..Blocks[block].Count];
        foreach ((int which, NeighbourSum sum) in sums)
        {
            sum.Add(block, now, values);
            blocks[block].WriteSum(stage, which, values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GoOn(int index)
    {
        IStagedBlock block = blocks[index];
        if (lastStage >= 0)
        {
            block.Take(lastStage);
        }

        if (stage == 0)
        {
            block.Open();
        }

        for (int signal = 0; signal < now.Signals.Length; signal++)
        {
            Show(index, signal);
        }

        foreach ((_, NeighbourSum sum) in sums)
        {
            sum.Note(index, now);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Show(int block, int signal)
    {
        int first = block * Width;
        Span<double> row = now.Signals[signal].AsSpan(first, Blocks[block].Count);
        blocks[block].ReadSignal(stage, signal, row);
        for (int lane = 0; synapses.Runaway is not null && stage == 0 && lane < row.Length; lane++)
        {
            synapses.Runaway.Check(row[lane]);
        }

        if (history is null || !synapses.Plan.IsSent[signal])
        {
            return;
        }

        if (stage == 0)
        {
            history.Record(signal, now.Step, first, row);
        }

        if (commonDelay > 0)
        {
            history.Read(signal, history.SlotOf(now.Step), now.StageTime - commonDelay, first, row);
        }
    }
}
