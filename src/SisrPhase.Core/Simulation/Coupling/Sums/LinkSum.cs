using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// A sum whose term is computed for each link: it mixes both nodes, or the link has a delay of its own. The links take
/// the lanes of a compiled kernel.
/// </summary>
internal sealed class LinkSum : NeighbourSum
{
    private readonly Links links;
    private readonly EdgeCoupling coupling;
    private readonly int size;
    private readonly int sumRow;
    private readonly double[] weights;
    private readonly int[] targets;
    private readonly (History History, double[] Ticks)? delays;
    private readonly int[] inputs;
    private readonly double[][] columns;
    private readonly (CompiledStep Step, double[] Coefficients)? kernel;
    private readonly StepRows?[] rowsOfBlock;

    /// <param name="graph">The links.</param>
    /// <param name="coupling">The coupling.</param>
    /// <param name="row">Which of its sums.</param>
    /// <param name="delays">The past signals and each link's delay in ticks, if links have their own.</param>
    public LinkSum(Graph graph, EdgeCoupling coupling, int row, (History, double[])? delays)
    {
        (links, this.coupling, this.delays) = (graph.Links, coupling, delays);
        (size, sumRow) = (graph.Size, row);
        EdgeSum sum = coupling.Plan.Sums[row];
        weights = coupling.WeightsOfLinks(graph, sum.OfEdge);
        targets =
        [
            .. Enumerable.Range(0, graph.Size).SelectMany(node => Enumerable.Repeat(node, links.Into(node).Length)),
        ];
        int columnCount = coupling.Plan.Columns.Length;
        inputs = sum.Joint?.Variables() ?? [columnCount + sum.Signal!.Value];
        columns =
        [
            .. Enumerable
                .Range(0, columnCount)
                .Select(column => inputs.Contains(column) ? coupling.ValuesOfLinks(graph, column) : []),
        ];
        kernel = sum.Joint is null ? null : Compile(sum.Joint);
        rowsOfBlock = new StepRows?[(graph.Size / Width) + 1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(int block, Moment now, Span<double> rows)
    {
        int firstNode = block * Width;
        Span<double> sums = rows.Slice(sumRow * Width, Math.Min(Width, size - firstNode));
        int end = links.FirstInto(firstNode + sums.Length);
        Span<double> buffer = stackalloc double[Width];
        sums.Clear();
        for (int first = links.FirstInto(firstNode); first < end; first += Width)
        {
            Span<double> terms = buffer[..Math.Min(Width, end - first)];
            Evaluate(block, now, first, terms);
            for (int lane = 0; lane < terms.Length; lane++)
            {
                // A link that is switched off may have no value.
                double weight = weights[first + lane];
                sums[targets[first + lane] - firstNode] += weight == 0 ? 0 : weight * terms[lane];
            }
        }

        for (int lane = 0; lane < sums.Length; lane++)
        {
            sums[lane] *= coupling.MuOf(firstNode + lane);
        }
    }

    private (CompiledStep, double[]) Compile(Term joint)
    {
        var code = new LaneCode(isSingle: false);
        var lowering = new Lowering(code, firstRow: 0);
        LaneValue[] state =
        [
            .. Enumerable
                .Range(0, inputs.Max() + 1)
                .Select(input => code.Add(LaneOp.State, Array.IndexOf(inputs, input))),
        ];
        code.Add(LaneOp.Store, 0, lowering.Lower([joint], state, time: code.Constant(0))[0]);
        double[] coefficients = new Tape(lowering.Coefficients).Bind(coupling.Parameters)([]);
        return (
            new CompiledStep(code, Vector512.IsHardwareAccelerated, coefficients.Length, deviates: 0),
            coefficients
        );
    }

    private StepRows NewRows(CompiledStep step, double[] coefficients)
    {
        var rows = new StepRows(inputs.Length, step.HeldRows, isSingle: false);
        for (int lane = 0; lane < Width; lane++)
        {
            rows.Held.Write(lane, coefficients);
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(int block, Moment now, int first, Span<double> terms)
    {
        if (kernel is not var (step, coefficients))
        {
            Gather(inputs[0], now, first, terms);
            return;
        }

        StepRows rows = rowsOfBlock[block] ??= NewRows(step, coefficients);
        for (int row = 0; row < inputs.Length; row++)
        {
            Gather(inputs[row], now, first, rows.State.Doubles(row, 1)[..terms.Length]);
        }

        step.Run(rows, deviates: 0, stepNumber: 0, steps: 1, Width);
        rows.State.Doubles(0, 1)[..terms.Length].CopyTo(terms);
    }

    // One input of some links: a column, or a signal of the node at either end.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int input, Moment now, int first, Span<double> values)
    {
        if (input < columns.Length)
        {
            columns[input].AsSpan(first, values.Length).CopyTo(values);
            return;
        }

        int signal = input - columns.Length;
        bool isSent = coupling.Plan.Signals[signal].IsSent;
        double[] present = now.Signals[signal];
        for (int lane = 0; lane < values.Length; lane++)
        {
            values[lane] = present[isSent ? links[first + lane].Source : targets[first + lane]];
        }

        if (isSent && delays is var (history, ticks))
        {
            int newest = history.SlotOf(now.Tick);
            for (int lane = 0; lane < values.Length; lane++)
            {
                if (ticks[first + lane] is > 0 and var delay)
                {
                    history.Read(
                        signal,
                        newest,
                        now.StageTime - delay,
                        links[first + lane].Source,
                        values.Slice(lane, 1)
                    );
                }
            }
        }
    }
}
