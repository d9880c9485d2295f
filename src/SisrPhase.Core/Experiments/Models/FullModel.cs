using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// The system's own equations, stepped as they are: the neuron in its tuned kernel, a user's in a compiled one.
/// </summary>
internal sealed class FullModel : OscillatorModel
{
    public override string Title => "full system, Eq. (6)";

    public override bool HasStepCheck => true;

    public override Dynamics Build(RunSettings settings, Runner runner)
    {
        if (settings.Equations is not { } system)
        {
            return new NeuronDynamics(settings.Neuron, settings.Step, settings.Method);
        }

        Survey survey = RequireLevels(runner.SurveyOf(system));
        return survey.Dynamics(system, survey.Frame, settings.Step);
    }

    public override Dynamics BuildFree(RunSettings settings, Runner runner, bool readsStates)
    {
        if (settings.Equations is not { } system)
        {
            return Build(settings, runner);
        }

        Survey survey = runner.SurveyOf(system);
        return survey.Dynamics(system, survey.FreeFrame(readsStates), settings.Step, startsFromFile: true);
    }

    public override NodeModel BuildNode(RunSettings settings, Theories theories, Runner runner)
    {
        var dynamics = new NeuronDynamics(settings.Neuron, settings.Step, settings.Method);
        return new NodeModel(dynamics, [dynamics.Frame.Doubt]);
    }

    public override NodeModel[] BuildNodes(IReadOnlyList<RunSettings> kinds, Runner runner) =>
        kinds[0].Equations is null ? base.BuildNodes(kinds, runner) : OdeNodes.Build(kinds, runner);

    public override IEnumerable<string?> InputWarnings(RunSettings settings, double strength, Runner runner) =>
        settings.Equations is { } system
            ? [runner.SurveyOf(system).Frame.Doubt]
            : base.InputWarnings(settings, strength, runner);

    /// <summary>
    /// Under an input, levels that were guessed from a resting state would count any ripple as a spike.
    /// </summary>
    public static Survey RequireLevels(Survey survey) =>
        survey.AreLevelsGuessed
            ? throw new NoAnswerException(
                $"The system does not fire on its own, so there is no telling what a spike of {survey.SpikeVariable} "
                    + "is. Give --threshold and --rearm, or --set a parameter so that it fires."
            )
            : survey;

    protected override Answer<Rhythm> OwnRhythm(RunSettings settings, Runner runner) =>
        runner.Free(settings.Calibration(settings.Step, runner)).Rhythm;
}
