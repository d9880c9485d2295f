using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Turns phases into starting states, and states into phases, by a cycle of a fast–slow system.</summary>
/// <remarks>It only labels states: no simulated dynamics depends on the theory.</remarks>
internal abstract class PlanarPhaseReader(Nondimensionalisation scaling)
{
    public const string Reassurance = "Spike times and counts do not depend on it.";

    /// <summary>Whether the cycle is the system's own.</summary>
    public virtual bool HasCycle => true;

    /// <summary>The distance-matching cycle, if that is the one.</summary>
    public virtual SlowCycle? MatchedCycle => null;

    /// <summary>Why phases mean little here, or null.</summary>
    public virtual string? Doubt => null;

    /// <summary>The limit cycle of a noiseless system, and the distance-matching cycle of any other.</summary>
    public static PlanarPhaseReader Of(FastSlowSystem wells)
    {
        PlanarPhaseReader? own =
            wells.System is Neuron neuron && wells.System.IsNoiseless
                ? LimitCycleReader.Find(neuron)
                : Matched.Find(wells);
        return own ?? new FoldToFold(wells);
    }

    public (Branch Branch, double X, double Y) Start(Oscillator member)
    {
        (Branch branch, double x, double y) = Start(member.Phase);
        return (branch, x, y + member.Kick);
    }

    public (Branch Branch, double X, double Y) Start(double phase)
    {
        (double x, double y) = State(phase);
        return (scaling.BranchAt(x), x, y);
    }

    /// <summary>θ, unwrapped.</summary>
    public double Phase(Winding winding, double x, double y) =>
        Phase(winding.Branch, x, y) + (Math.Tau * winding.Turns);

    protected abstract (double X, double Y) State(double phase);

    protected abstract double Phase(Branch branch, double x, double y);

    private sealed class Matched(SlowCycle cycle, Nondimensionalisation scaling, bool holds)
        : PlanarPhaseReader(scaling)
    {
        public override SlowCycle MatchedCycle => cycle;

        public override string? Doubt =>
            holds
                ? null
                : "Phases are read off the distance-matching cycle, which is far from the true orbit here "
                    + $"(sisr dmc says why). {Reassurance}";

        // Only the cycle is kept: a network may have a frame for each of a million nodes.
        public static Matched? Find(FastSlowSystem wells) =>
            DistanceMatching.Solve(wells).OrNull is { } matching
                ? new Matched(matching.Cycle, wells.Scaling, holds: matching.Warnings.Count == 0)
                : null;

        protected override (double X, double Y) State(double phase) => cycle.State(phase);

        protected override double Phase(Branch branch, double x, double y) => cycle.Phase(branch, y);
    }

    /// <summary>
    /// A system with no cycle of its own is read against van der Pol's, which goes from fold to fold.
    /// </summary>
    private sealed class FoldToFold(FastSlowSystem wells) : PlanarPhaseReader(wells.Scaling)
    {
        private static readonly SlowCycle Cycle = SlowCycle
            .Between(new NeuronWells(new Neuron(a: 0, epsilon: 1, noise: 0)), leftStation: 1, rightStation: 1)
            .Value;

        public override bool HasCycle => false;

        public override string Doubt =>
            "The theory finds no cycle here, so phases are read against an oscillation from fold to fold, "
            + $"and mean little. {Reassurance}";

        // Every path starts at the landing on the branch where it may rest, so that none fires for where it was put.
        protected override (double X, double Y) State(double phase)
        {
            double y = wells.Along(wells.RestingBranch.Other()).FoldY;
            return (wells.Along(wells.RestingBranch).XAt(y), y);
        }

        protected override double Phase(Branch branch, double x, double y) =>
            Cycle.Phase(branch, wells.Scaling.Progress(Branch.Right, y));
    }
}
