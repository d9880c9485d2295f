using SisrPhase.Equations;
using SisrPhase.Experiments.Surveying;
using SisrPhase.FokkerPlanck;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Problems;

/// <summary>
/// The neuron just as the paper has it, in its tuned kernel. No run of it needs its equations or a pilot.
/// </summary>
internal sealed class TunedNeuronProblem(Neuron neuron, ProblemChoices choices)
    : NeuronProblem(neuron, neuron, new(() => OdeSystem.Of(neuron)), choices)
{
    public override bool IsSinglePrecision => true;

    internal override (string Name, object Value) Kernel => ("eps", Neuron.Epsilon);

    // Reading against a limit cycle is slow, so free paths and nodes do it only where nothing else would serve.
    private bool NeedsLimitCycle => Neuron.Noise < Neuron.LeastNoise || Choices.Cycle == CycleKind.Limit;

    public override Problem WithParameter(string parameter, double value) =>
        parameter.ToLowerInvariant() switch
        {
            "a" => new TunedNeuronProblem(new(value, Neuron.Epsilon, Neuron.Noise), Choices),
            "eps" => new TunedNeuronProblem(new(Neuron.A, value, Neuron.Noise), Choices),
            "noise" => new TunedNeuronProblem(new(Neuron.A, Neuron.Epsilon, value), Choices),
            _ => base.WithParameter(parameter, value),
        };

    public override Limit RangeOf(Limit setting) => setting;

    public override string ToString() => FormattableString.Invariant($"a = {Neuron.A} and noise = {Neuron.Noise}");

    internal override Problem With(ProblemChoices choices) => new TunedNeuronProblem(Neuron, choices);

    internal override Dynamics FreeDynamics(double? step, bool readsStates) => NodeDynamics(step);

    internal override Dynamics DrivenDynamics(double? step) => Dynamics(step, isOnLimitCycle: !Portrait.IsCycleHybrid);

    internal override Dynamics NodeDynamics(double? step) => Dynamics(step, NeedsLimitCycle);

    internal override bool IsAngle(int variable) => false;

    internal override double SpikingPeriod()
    {
        double period = Portrait.Cycle.Value.Period;
        return LimitCycleReader.Find(Neuron) is not null
            ? period
            : throw new NoAnswerException(
                "The limit cycle is too small to spike, so its turns cannot be counted.",
                $"Use {SettingNames.Adjoint} for its Z."
            );
    }

    internal override PlanarDiffusion Diffusion() =>
        new(PlanarDiffusion.Of(Neuron), Levels: new Interval(-1, 1))
        {
            Guess = (new(-2.5, 2.5), new(-1, 1)),
            SpikePhase = Portrait.Matching.OrNull?.Cycle.JumpPhase ?? Math.PI,
        };

    internal override Warning? WhyNotPlanar() => Neuron.Noise < Neuron.LeastNoise ? PlanarPosing.WithoutNoise : null;

    // The folds of the cubic nullcline.
    private protected override (double Rearm, double Threshold)? FindLevels() => (-1, 1);

    private NeuronDynamics Dynamics(double? step, bool isOnLimitCycle)
    {
        PlanarPhaseReader? reader = isOnLimitCycle ? LimitCycleReader.Find(Neuron) : null;
        reader ??= PlanarPhaseReader.Of(Portrait.Wells.Value, Portrait.Matching.OrNull);
        return new NeuronDynamics(Neuron, Stepper, reader, StepAdvice, step);
    }
}
