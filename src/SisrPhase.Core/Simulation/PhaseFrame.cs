using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Turns phases into starting states, and states into phases, by the neuron's distance-matching cycle.</summary>
/// <remarks>It only labels states: no simulated dynamics depends on the theory.</remarks>
internal sealed class PhaseFrame(SlowCycle? cycle)
{
    // A neuron with no cycle of its own is read against the symmetric oscillation from fold to fold.
    private static readonly SlowCycle FoldToFold = new(0, 1, 1);

    public static PhaseFrame Of(Neuron neuron) => new(NoAnswerException.OrNull(() => new DistanceMatching(neuron).Cycle));

    /// <summary>Without a cycle every path starts at the top of the left branch, so that none fires for where it was put.</summary>
    public (Branch Branch, double X, double Y) Start(Oscillator member)
    {
        (double x, double y) = cycle?.State(member.Phase) ?? FoldToFold.State(0);
        return (x < 0 ? Branch.Left : Branch.Right, x, y + member.Kick);
    }

    public double Phase(Branch branch, double y, long windings) => (cycle ?? FoldToFold).Phase(branch, y) + (Math.Tau * windings);
}
