using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>The system's own equations, by Euler–Maruyama. The neuron has a tuned kernel for them.</summary>
internal sealed class FullModel : OscillatorModel
{
    public override string Title => "full system, Eq. (6)";

    public override bool HasStepCheck => true;

    public override Dynamics Build(RunSettings settings, Runner runner) =>
        settings.System is Neuron neuron
            ? new NeuronDynamics(neuron, settings.Step)
            : new PlainDynamics(settings.System, settings.Step);

    public override NodeModel BuildNode(RunSettings settings, Theories theories, Runner runner)
    {
        var dynamics = new NeuronDynamics(settings.Neuron, settings.Step);
        return new NodeModel(dynamics, [dynamics.Frame.Doubt]);
    }

    protected override Answer<Rhythm> OwnRhythm(RunSettings settings, Runner runner) =>
        runner.Free(settings.Calibration(settings.Step)).Rhythm;
}
