using SisrPhase.Experiments.Inputs;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Trials;

/// <summary>The problem's own equations, stepped as they are.</summary>
internal sealed class FullModel : OscillatorModel
{
    public override Dynamics Build(RunSettings settings, Runner runner) =>
        settings.Problem.DrivenDynamics(settings.Step);

    public override Dynamics BuildFree(RunSettings settings, Runner runner, bool readsStates) =>
        settings.Problem.FreeDynamics(settings.Step, readsStates);

    public override NodeModel BuildNode(RunSettings settings, Theories theories, Runner runner) =>
        new(settings.Problem.NodeDynamics(settings.Step)!);

    public override NodeModel[] BuildNodes(IReadOnlyList<RunSettings> kinds, Connection connection, Runner runner) =>
        kinds[0].Problem.NodeDynamics(kinds[0].Step) is null
            ? CoupledKernels(SurveyedNodes.Build(kinds, runner), connection)
            : base.BuildNodes(kinds, connection, runner);

    public override NodeModel Coupled(
        NodeModel node,
        RunSettings settings,
        Theories theories,
        Connection connection,
        Runner runner
    ) =>
        node.Dynamics.TakesFormulas
            ? CoupledKernels([node], connection)[0]
            : ThroughSlowVariable(node, connection.ParametersOf(settings.Problem), connection);

    // All nodes share one kernel, so all have the coupling in it or none.
    private static NodeModel[] CoupledKernels(NodeModel[] nodes, Connection connection)
    {
        static OdeDynamics EquationsOf(NodeModel node) => (OdeDynamics)node.Dynamics;
        NodeModel Held(NodeModel node) =>
            ThroughSlowVariable(node, EquationsOf(node).System.Values.Parameters, connection);
        NodeModel InKernel(NodeModel node) =>
            node with
            {
                Dynamics = EquationsOf(node).CoupledBy(connection.Terms, connection.Size.FastestSource),
                Rate = connection.Size.Rate,
            };

        bool mayHold =
            connection is { CommonNoise: [], Size.FastestSource: 0 }
            && nodes.All(node => EquationsOf(node).MayHold(connection.Terms));
        return [.. nodes.Select(node => mayHold ? Held(node) : InKernel(node))];
    }
}
