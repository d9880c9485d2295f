using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Reads the phase of a fast–slow system from its state, against a cycle in the plane.</summary>
internal abstract class PlanarPhaseReader(Nondimensionalisation scaling) : PhaseReader
{
    /// <summary>Against the cycle of distance matching, or from fold to fold if there is none.</summary>
    public static PlanarPhaseReader Of(FastSlowSystem wells, DistanceMatching? matching)
    {
        const string noCycle =
            "The theory finds no cycle here, so phases are read against an oscillation from fold to fold, "
            + "and mean little.";
        if (matching is null)
        {
            return new FoldToFold(wells) { Warning = PoorPhase(noCycle) };
        }

        var farFromOrbit = new Warning(
            WarningCode.PoorPhase,
            "Phases are read off the distance-matching cycle, which is far from the true orbit here.",
            $"See {SettingNames.Matching} for why. Spike times and counts do not depend on the phase."
        );

        // Only the cycle is kept: a network may have a reader for each of a million nodes.
        return new Matched(matching.Cycle, wells.Scaling)
        {
            Warning = matching.Diagnostics.Count > 0 ? farFromOrbit : null,
        };
    }

    public override InitialCondition? InitialConditionAt(double phase)
    {
        (double x, double y) = State(phase);
        return new InitialCondition(scaling.State(x, y), IsArmed: scaling.BranchAt(x) == Branch.Left);
    }

    public override double Phase(OdePath path, Func<int, double> state, double time)
    {
        (double x, double y) = (state(scaling.Fast), state(scaling.Slow));
        Winding winding = path.Detector.Winding;
        return Phase(scaling.BranchAt(x) == winding.Branch ? winding : winding.After(1), x, y);
    }

    public (Branch Branch, double X, double Y) Start(Oscillator member)
    {
        (double x, double y) = State(member.Phase);
        return (scaling.BranchAt(x), x, y + (member.Kick ?? 0));
    }

    /// <summary>θ, unwrapped.</summary>
    public double Phase(Winding winding, double x, double y) =>
        Phase(winding.Branch, x, y) + (Math.Tau * winding.Turns);

    protected abstract (double X, double Y) State(double phase);

    protected abstract double Phase(Branch branch, double x, double y);

    private sealed class Matched(SlowCycle cycle, Nondimensionalisation scaling) : PlanarPhaseReader(scaling)
    {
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
