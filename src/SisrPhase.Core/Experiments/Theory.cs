using SisrPhase.Escape;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Experiments;

/// <summary>Each theory of a neuron, solved at most once per runner.</summary>
internal static class Theory
{
    public static DistanceMatching Matching(this Runner runner, Neuron neuron) => runner.Once(neuron, () => new DistanceMatching(neuron));

    public static FirstPassage Passage(this Runner runner, Neuron neuron) => runner.Once(neuron, () => new FirstPassage(neuron));

    public static HybridCycle Adjoint(this Runner runner, Neuron neuron) => runner.Once(neuron, () => NeuronHybrid.Solve(runner.Matching(neuron)));

    public static PhaseProfile Profile(this Runner runner, Neuron neuron) => runner.Once(neuron, () => PhaseProfile.Of(runner.Adjoint(neuron)));

    public static WellTable Wells(this Runner runner, double noise) => runner.Once(noise, () => new WellTable(noise));

    public static KineticTheory Kinetic(this Runner runner, Neuron neuron) => runner.Once(neuron, () => new KineticTheory(neuron, runner.Wells(neuron.Noise)));

    public static PhaseProfile KineticProfile(this Runner runner, Neuron neuron) => runner.Once((neuron, "kinetic"), () => PhaseProfile.Of(runner.Kinetic(neuron)));
}
