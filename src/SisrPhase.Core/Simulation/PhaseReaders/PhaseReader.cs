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

/// <summary>How long a kicked path runs, and for how much of that its phase is seen to diffuse.</summary>
internal readonly record struct KickWait(double Duration, double Diffusing);

/// <summary>Turns phases into starting states, and paths into phases.</summary>
/// <remarks>It only labels states: no simulated dynamics depends on it.</remarks>
internal abstract class PhaseReader
{
    /// <summary>Why phases mean little here, or null.</summary>
    public Warning? Warning { get; init; }

    public static Warning PoorPhase(string cause) =>
        new(WarningCode.PoorPhase, cause, $"Rely on spike times and counts, which do not depend on the phase.");

    /// <summary>Null if the path starts from the file's initial values.</summary>
    public abstract InitialCondition? InitialConditionAt(double phase);

    /// <summary>θ, unwrapped.</summary>
    public abstract double Phase(OdePath path, Func<int, double> state, double time);

    /// <summary>When a kick's effect is read, times a factor. Null if that is simply after one period.</summary>
    public virtual KickWait? WaitAfterKick(double factor) => null;
}

/// <summary>The phase as 2π for each spike, and the time since the last one as a share of the period.</summary>
/// <param name="period">The mean interval, which serves until a path has shown its own.</param>
/// <param name="turn">Gives starting states, if there is one.</param>
internal sealed class SpikePhaseReader(double period, Turn? turn) : PhaseReader
{
    // A path uses its own mean interval after this many spikes, unless it is to show a kick's effect on that.
    private const int SpikesForOwnPeriod = 12;

    // The phase grows for this many periods after a spike, so a late spike is measured and a silent path stops.
    private const double LongestShare = 1.5;

    /// <summary>A guess at the periods after which a kick has had its whole effect.</summary>
    public int SettlingTurns { get; init; } = 4;

    private Func<double, InitialCondition>? Starts { get; init; }

    /// <summary>
    /// The reader of a network's node. The order parameter does not rest on it, so uneven intervals do no harm.
    /// </summary>
    /// <param name="starts">Gives starting states all round a cycle of several spikes, if there is one.</param>
    public SpikePhaseReader ForNode(Func<double, InitialCondition>? starts) =>
        new(period, turn) { Starts = starts, Warning = turn is null && starts is null ? Warning : null };

    // The last spike tells the phase, and that comes half a period before the end on average.
    public override KickWait? WaitAfterKick(double factor) =>
        new(factor * SettlingTurns * period, ((factor * SettlingTurns) - 0.5) * period);

    public override InitialCondition? InitialConditionAt(double phase)
    {
        if (turn is null || Starts is not null)
        {
            return Starts?.Invoke(phase);
        }

        double angle = Angle.Positive(phase - turn.SpikePhase);
        return new InitialCondition(
            turn.StateAt(phase),
            angle >= turn.RefractoryPhase,
            period * angle / Math.Tau,
            phase - angle
        );
    }

    public override double Phase(OdePath path, Func<int, double> state, double time)
    {
        SpikeDetector detector = path.Detector;
        bool hasOwnPeriod = !path.IsKickTrial && detector.Spikes >= SpikesForOwnPeriod && detector.MeanInterval > 0;
        double own = hasOwnPeriod ? detector.MeanInterval : period;

        // A coupling changes the period, and goes on changing it while the nodes lock.
        own = path.Dynamics.Coupling is not null && detector.RecentInterval > 0 ? detector.RecentInterval : own;
        double share = Math.Min((time - detector.LastSpike) / own, LongestShare);
        return path.FirstSpikePhase + (Math.Tau * (detector.SignedSpikes + (detector.Direction * share)));
    }
}
