using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Experiments.Inputs;
using SisrPhase.Simulation;

namespace SisrPhase.Tests;

/// <summary>Coupled systems that start from their own initial values, in equal steps.</summary>
internal sealed record Circuit(OdeSystem[] Nodes, Graph Graph, Coupling Coupling)
{
    public FixedStepper Stepper { get; init; } = RungeKuttaStepper.Instance;

    public int Threads { get; init; } = 1;

    /// <summary>All variables of the first node, then those of the second, and so on.</summary>
    public double[] StateAfter(double duration, double step)
    {
        var connection = new Connection(Coupling, [.. Nodes.Select(Problem.Of)], Graph);
        Oscillator Member(OdeSystem node) =>
            new(
                new OdeDynamics(
                    node,
                    Stepper,
                    [0],
                    SpikeRule.WithoutLevels(0),
                    new SpikePhaseReader(1, null)
                ).CoupledBy(connection.Terms),
                default,
                Phase: 0
            );

        var clock = new Clock(new StepSchedule(step), duration, samples: 1);
        EdgeCoupling edges = connection.EdgesOf(new NodeModel(null!), hasStates: false);
        ICoupledBlock[] blocks =
        [
            .. Nodes.Select(Member).Chunk(LaneRows.Width).Select(members => ICoupledBlock.Of(members, clock)),
        ];
        var exchange = new SignalExchange(blocks, connection.Graph, edges, clock);
        using var workers = new WorkerPool(blocks.Length, Threads);
        exchange.AdvanceTo(clock.Steps, workers, default);
        return
        [
            .. exchange.Blocks.SelectMany(block =>
                Enumerable.Range(0, block.Count).SelectMany(lane => block.State(lane, 0)!)
            ),
        ];
    }
}
