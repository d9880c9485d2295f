using SisrPhase.Equations;
using SisrPhase.Experiments;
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
        Synapses synapses = connection.SynapsesOf(
            new NodeModel(null!) { Plan = connection.Terms.Plan },
            hasStates: false
        )!;
        IStagedBlock[] blocks =
        [
            .. Nodes
                .Select(Member)
                .Chunk(LaneRows.Width)
                .Select(members => IStagedBlock.Of(members, synapses.Plan, clock)),
        ];
        var lockstep = new StagedLockstep(blocks, connection.Graph, synapses, clock);
        using var team = new Team(blocks.Length, Threads);
        lockstep.AdvanceTo(clock.Steps, team, default);
        return
        [
            .. lockstep.Blocks.SelectMany(block =>
                Enumerable.Range(0, block.Count).SelectMany(lane => block.State(lane, 0)!)
            ),
        ];
    }
}
