using SisrPhase.Escape;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>Each theory of a neuron, solved at most once per runner.</summary>
internal static class Theory
{
    public static DistanceMatching Matching(this Runner runner, Neuron neuron) => runner.Once(neuron, () => new DistanceMatching(neuron));

    public static FirstPassage Passage(this Runner runner, Neuron neuron) => runner.Once(neuron, () => new FirstPassage(neuron));

    /// <summary>The hybrid cycle, or the limit cycle of a noiseless neuron.</summary>
    public static HybridCycle Adjoint(this Runner runner, Neuron neuron) => runner.Once(
        neuron,
        () => NeuronHybrid.IsNoiseless(neuron) ? NeuronHybrid.LimitCycle(neuron) : NeuronHybrid.Solve(runner.Matching(neuron)));

    /// <summary>The period of the cycle that phases are read off.</summary>
    public static double PeriodOf(this Runner runner, Neuron neuron)
    {
        if (!NeuronHybrid.IsNoiseless(neuron))
        {
            return runner.Matching(neuron).Cycle.Period;
        }

        double period = runner.Adjoint(neuron).Period;
        return runner.Frame(neuron).HasCycle
            ? period
            : throw new NoAnswerException($"The limit cycle is too small to spike, so its turns cannot be counted. sisr adjoint gives its Z.");
    }

    public static PhaseFrame Frame(this Runner runner, Neuron neuron) => runner.Once(neuron, () => PhaseFrame.Of(neuron));

    public static PhaseProfile Profile(this Runner runner, Neuron neuron) => runner.Once(neuron, () => PhaseProfile.Of(runner.Adjoint(neuron)));

    public static WellTable Wells(this Runner runner, double noise) => runner.Once(noise, () => new WellTable(noise));

    public static KineticTheory Kinetic(this Runner runner, Neuron neuron) => runner.Once(neuron, () => new KineticTheory(neuron, runner.Wells(neuron.Noise)));

    public static PhaseProfile KineticProfile(this Runner runner, Neuron neuron) => runner.Once((neuron, "kinetic"), () => PhaseProfile.Of(runner.Kinetic(neuron)));
}
