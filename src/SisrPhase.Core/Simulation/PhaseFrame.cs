using SisrPhase.Escape;
using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Turns phases into starting states, and states into phases, by a cycle of the neuron.</summary>
/// <remarks>It only labels states: no simulated dynamics depends on the theory.</remarks>
internal abstract class PhaseFrame
{
    /// <summary>Whether the cycle is the neuron's own.</summary>
    public virtual bool HasCycle => true;

    /// <summary>The distance-matching cycle, if that is the one.</summary>
    public virtual SlowCycle? MatchedCycle => null;

    /// <summary>Why phases mean little here, or null.</summary>
    public virtual string? Doubt => null;

    /// <summary>The limit cycle of a noiseless neuron, and the distance-matching cycle of any other.</summary>
    public static PhaseFrame Of(Neuron neuron)
    {
        PhaseFrame? own = NeuronHybrid.IsNoiseless(neuron) ? LimitCycleFrame.Find(neuron) : Matched.Find(neuron);
        return own ?? new FoldToFold(neuron.A < 0 ? Branch.Right : Branch.Left);
    }

    public (Branch Branch, double X, double Y) Start(Oscillator member)
    {
        (double x, double y) = State(member.Phase);
        return (x < 0 ? Branch.Left : Branch.Right, x, y + member.Kick);
    }

    /// <summary>θ, unwrapped.</summary>
    public double Phase(Winding winding, double x, double y) => Phase(winding.Branch, x, y) + (Math.Tau * winding.Turns);

    protected abstract (double X, double Y) State(double phase);

    protected abstract double Phase(Branch branch, double x, double y);

    private sealed class Matched(SlowCycle cycle, bool holds) : PhaseFrame
    {
        public override SlowCycle MatchedCycle => cycle;

        public override string? Doubt => holds
            ? null
            : "Phases are read off the distance-matching cycle, which is far from the true orbit here (sisr dmc says why). Spike times and counts do not depend on it.";

        // Only the cycle is kept: a network may have a frame for each of a million nodes.
        public static Matched? Find(Neuron neuron) => NoAnswerException.OrNull(() => new DistanceMatching(neuron)) is { } matching
            ? new Matched(matching.Cycle, matching.Warnings.Count == 0)
            : null;

        protected override (double X, double Y) State(double phase) => cycle.State(phase);

        protected override double Phase(Branch branch, double x, double y) => cycle.Phase(branch, y);
    }

    /// <summary>A neuron with no cycle of its own is read against the symmetric oscillation from fold to fold.</summary>
    private sealed class FoldToFold(Branch resting) : PhaseFrame
    {
        private static readonly SlowCycle Cycle = new(0, 1, 1);

        public override bool HasCycle => false;

        public override string Doubt =>
            "The theory finds no cycle here, so phases are read against an oscillation from fold to fold, and mean little. Spike times and counts do not depend on it.";

        // Every path starts at the landing on the branch where it may rest, so that none fires for where it was put.
        protected override (double X, double Y) State(double phase) => (2 * resting.Sign(), -resting.Sign() * Nullcline.Fold);

        protected override double Phase(Branch branch, double x, double y) => Cycle.Phase(branch, y);
    }
}
