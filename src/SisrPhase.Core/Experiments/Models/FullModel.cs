using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>The problem's own equations, stepped as they are.</summary>
internal sealed class FullModel : OscillatorModel
{
    public override string Title => "full system, Eq. (6)";

    public override bool HasStepCheck => true;

    public override Dynamics Build(RunSettings settings, Runner runner) =>
        settings.Problem.DrivenDynamics(settings.Step);

    public override Dynamics BuildFree(RunSettings settings, Runner runner, bool readsStates) =>
        settings.Problem.FreeDynamics(settings.Step, readsStates);

    public override NodeModel BuildNode(RunSettings settings, Theories theories, Runner runner) =>
        new(settings.Problem.NodeDynamics(settings.Step));

    public override NodeModel[] BuildNodes(IReadOnlyList<RunSettings> kinds, Connection connection, Runner runner) =>
        kinds[0].Problem.NeedsPilots
            ? InKernel(SurveyedNodes.Build(kinds, runner), connection)
            : base.BuildNodes(kinds, connection, runner);

    public override NodeModel Coupled(
        NodeModel node,
        RunSettings settings,
        Theories theories,
        Connection connection,
        Runner runner
    )
    {
        if (node.Dynamics.TakesFormulas)
        {
            return InKernel([node], connection)[0];
        }

        return connection.IsPapers ? node : ThroughSlowVariable(node, settings.Problem, connection);
    }

    public override IEnumerable<Warning> RhythmWarnings(RunSettings settings, Runner runner) =>
        settings.Rhythm is null
            ? FreeTrial.Shared(settings.Calibration(settings.Step), runner).WarningsAsCalibration
            : [];

    protected override Answer<Rhythm> OwnRhythm(RunSettings settings, Runner runner) =>
        FreeTrial.Shared(settings.Calibration(settings.Step), runner).Rhythm;

    // All nodes share one kernel, so all have the coupling in it or none.
    private static NodeModel[] InKernel(NodeModel[] nodes, Connection connection)
    {
        NodeModel Coupled(NodeModel node) =>
            node with
            {
                Dynamics = ((OdeDynamics)node.Dynamics).CoupledBy(connection.Terms, connection.Size.FastestSource),
                Plan = connection.Terms.Plan,
                Rate = connection.Size.Rate,
            };

        bool isDrive = connection.IsPapers && nodes.All(node => ((OdeDynamics)node.Dynamics).MayHoldCoupling);
        return isDrive ? nodes : [.. nodes.Select(Coupled)];
    }
}
