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

    public override NodeModel[] BuildNodes(IReadOnlyList<RunSettings> kinds, Runner runner) =>
        kinds[0].Problem.NeedsPilots ? SurveyedNodes.Build(kinds, runner) : base.BuildNodes(kinds, runner);

    public override IEnumerable<Warning> RhythmWarnings(RunSettings settings, Runner runner) =>
        settings.Rhythm is null ? runner.Free(settings.Calibration(settings.Step)).WarningsAsCalibration : [];

    protected override Answer<Rhythm> OwnRhythm(RunSettings settings, Runner runner) =>
        runner.Free(settings.Calibration(settings.Step)).Rhythm;
}
