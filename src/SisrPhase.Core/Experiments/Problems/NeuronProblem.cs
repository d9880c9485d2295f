using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Experiments.Surveying;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Problems;

/// <summary>The paper's neuron, whose wells, cycle, scales and step have closed forms. Any kernel may run it.</summary>
internal class NeuronProblem(Neuron neuron, ISystem system, Lazy<OdeSystem> equations, ProblemChoices choices)
    : Problem(system, equations, choices)
{
    public override Scales Scales => new(Units, portrait: null);

    public override bool DependsOnTime => false;

    public override double? Duration => null;

    internal override Units Units => Units.OfNeuron;

    internal override IStepAdvice StepAdvice =>
        new NeuronStepAdvice(Portrait.Wells.Value, neuron, Portrait.Matching.OrNull?.Cycle, Stepper);

    internal override ClassicalStepper Stepper => Choices.Stepper as ClassicalStepper ?? ClassicalStepper.EulerMaruyama;

    // y relaxes in about a unit of slow time.
    internal override double? Memory => 1;

    internal override Warning? Stillness => IsNoiseless ? base.Stillness : null;

    internal override double? CubicNoise => neuron.Noise;

    protected Neuron Neuron => neuron;

    private protected override Answer<FastSlowSystem> FindWells() =>
        new(new NeuronWells(neuron, Choices.Workspace.CubicWells));

    private protected override Answer<HybridCycle> FindLimitCycle() => SystemCycles.Limit(neuron);
}
