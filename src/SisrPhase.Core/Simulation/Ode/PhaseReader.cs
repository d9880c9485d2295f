using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Where a path starts.</summary>
/// <param name="State">Before any kick.</param>
/// <param name="IsArmed">Whether its next rise through the threshold is a spike.</param>
/// <param name="SinceSpike">The time since the spike that it is taken to have fired last.</param>
/// <param name="SpikePhase">The unwrapped θ of that spike.</param>
internal readonly record struct InitialCondition(
    double[] State,
    bool IsArmed,
    double SinceSpike = 0,
    double SpikePhase = 0
);

/// <summary>One turn of an oscillation, with one spike in it.</summary>
/// <param name="StateAt">The state at a phase.</param>
/// <param name="SpikePhase">θ at the spike.</param>
/// <param name="RefractoryPhase">The phase from there until the rearm level is reached.</param>
internal sealed record Turn(Func<double, double[]> StateAt, double SpikePhase, double RefractoryPhase);

/// <summary>Turns phases into starting states of a user's system, and its paths into phases.</summary>
internal abstract class PhaseReader
{
    /// <summary>Why phases mean little here, or null.</summary>
    public string? Doubt { get; init; }

    /// <summary>Null if the path starts from the file's initial values.</summary>
    public abstract InitialCondition? Start(double phase);

    /// <summary>θ, unwrapped.</summary>
    public abstract double Phase(OdePath path, NumberRows state, int lane, double time);
}

/// <summary>The phase of a fast–slow system on its hybrid cycle, as for the neuron.</summary>
internal sealed class BranchFrame(PlanarPhaseReader frame, Nondimensionalisation scaling) : PhaseReader
{
    public override InitialCondition? Start(double phase)
    {
        (Branch branch, double x, double y) = frame.Start(phase);
        return new InitialCondition(scaling.State(x, y), IsArmed: branch == Branch.Left);
    }

    public override double Phase(OdePath path, NumberRows state, int lane, double time)
    {
        (double x, double y) = (state[scaling.Fast, lane], state[scaling.Slow, lane]);
        Winding winding = path.Detector.Winding;
        return frame.Phase(scaling.BranchAt(x) == winding.Branch ? winding : winding.After(1), x, y);
    }
}

/// <summary>The phase as 2π for each spike, and the time since the last one as a share of the period.</summary>
/// <param name="period">The mean interval, which serves until a path has shown its own.</param>
/// <param name="turn">Gives starting states, if there is one.</param>
internal sealed class SpikePhaseReader(double period, Turn? turn) : PhaseReader
{
    // More than a kicked path fires, since a kick must not change the clock that measures it.
    private const int SpikesForOwnPeriod = 12;

    // A late spike is still measured, and a silent path's phase stops.
    private const double LongestShare = 1.5;

    /// <summary>A kick has had its whole effect after this many periods.</summary>
    public int SettlingTurns { get; init; } = 4;

    public double Period => period;

    public override InitialCondition? Start(double phase)
    {
        if (turn is null)
        {
            return null;
        }

        double angle = Angle.Positive(phase - turn.SpikePhase);
        return new InitialCondition(
            turn.StateAt(phase),
            angle >= turn.RefractoryPhase,
            period * angle / Math.Tau,
            phase - angle
        );
    }

    public override double Phase(OdePath path, NumberRows state, int lane, double time)
    {
        SpikeDetector detector = path.Detector;
        double own =
            detector.Spikes >= SpikesForOwnPeriod && detector.MeanInterval > 0 ? detector.MeanInterval : period;
        double share = Math.Min((time - detector.LastSpike) / own, LongestShare);
        return path.FirstSpikePhase + (Math.Tau * (detector.Spikes + share));
    }
}
