using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Follows the spike variable of one path. The kernel calls for it only outside the two marks.</summary>
internal sealed class SpikeDetector
{
    // Each level is moved inward by at most this share of their distance, so they stay apart however coarse the step.
    private const double LargestShift = 0.2;

    private readonly SpikeRule rule;
    private readonly int lane;
    private readonly double threshold;
    private readonly double rearm;

    // The recent interval is a running mean that reaches back about so many.
    private const int RecentIntervals = 4;

    // y at the first pass through the middle, until the path arrives or falls back.
    private double? pass;
    private double secondSpike;

    // The signed count of resets, and the range that it has covered.
    private (long Net, long Least, long Most) turns;

    /// <param name="rule">What a spike is.</param>
    /// <param name="lane">The lane of the path.</param>
    /// <param name="start">Where it stands between two spikes.</param>
    /// <param name="blur">The standard deviation of the noise in one step.</param>
    public SpikeDetector(SpikeRule rule, int lane, InitialCondition start, double blur)
    {
        this.rule = rule;
        this.lane = lane;

        double shift = double.MinNumber(Siegmund.Overshoot * blur, LargestShift * (rule.Threshold - rule.Rearm));
        threshold = rule.Threshold - shift;
        rearm = rule.Rearm + shift;
        Winding = Winding.StartingOn(start.IsArmed ? Branch.Left : Branch.Right);
        LastSpike = -start.SinceSpike;
        StateAtSpike = [.. start.State];
    }

    /// <summary>A spike ends the left branch, and the fall to the rearm level the right one.</summary>
    public Winding Winding { get; private set; }

    public long Spikes { get; private set; }

    public double LastSpike { get; private set; }

    /// <summary>The spikes, where one of an angle that turns backward counts as −1.</summary>
    public long SignedSpikes { get; private set; }

    /// <summary>The sign of the last spike.</summary>
    public int Direction { get; private set; } = 1;

    /// <summary>The signed count of resets, with those that were no spike.</summary>
    public long NetTurns => turns.Net;

    /// <summary>About the mean of the last few intervals, or 0 before the second spike.</summary>
    public double RecentInterval { get; private set; }

    /// <summary>The state at that spike, or at the start before there is one.</summary>
    public double[] StateAtSpike { get; }

    /// <summary>The mean interval from the second spike on, which leaves out the start's effect.</summary>
    public double MeanInterval => (LastSpike - secondSpike) / (Spikes - 2);

    public (double Low, double High) Marks
    {
        get
        {
            if (rule.IsReset)
            {
                return (double.NegativeInfinity, double.PositiveInfinity);
            }

            if (pass is not null)
            {
                return (rearm, threshold);
            }

            double next = rule.Slow is null ? Goal : Middle;
            return IsArmed ? (double.NegativeInfinity, next) : (next, double.PositiveInfinity);
        }
    }

    private bool IsArmed => Winding.Branch == Branch.Left;

    private double Middle => (rule.Threshold + rule.Rearm) / 2;

    private double Goal => IsArmed ? threshold : rearm;

    /// <summary>Goes on from where another path stands between its spikes.</summary>
    public void TakeOver(SpikeDetector other) =>
        (Winding, pass, turns, Spikes, LastSpike) = (
            other.Winding,
            other.pass,
            other.turns,
            other.Spikes,
            other.LastSpike
        );

    /// <summary>Takes a straight piece of the path.</summary>
    public void Follow(double[] from, double[] to, double start, double duration, List<Jump> jumps)
    {
        (double before, double after) = (from[rule.Row], to[rule.Row]);
        int heading = IsArmed ? 1 : -1;
        double ShareAt(double level) => before == after ? 0 : Math.Clamp((level - before) / (after - before), 0, 1);

        bool HasReached(double level) => heading * (after - level) >= -SpikeRule.Slack * (threshold - rearm);

        if (rule.IsReset)
        {
            return;
        }

        if (rule.Slow is { } slow && HasReached(Middle))
        {
            pass ??= Interpolation.Lerp(from[slow], to[slow], ShareAt(Middle));
        }

        if (HasReached(Goal))
        {
            for (int row = 0; IsArmed && row < StateAtSpike.Length; row++)
            {
                StateAtSpike[row] = Interpolation.Lerp(from[row], to[row], ShareAt(Goal));
            }

            Arrive(start + (duration * ShareAt(Goal)), jumps);
        }
        else if (IsArmed ? after <= rearm : after >= threshold)
        {
            pass = null;
        }
    }

    /// <summary>
    /// Takes resets that count so many turns. A turn is a spike only if it goes further than any before.
    /// </summary>
    public void Turn(int count, double[] reached, double time, List<Jump> jumps)
    {
        if (!rule.IsReset || count == 0)
        {
            return;
        }

        long net = turns.Net + Math.Sign(count);
        if (net > turns.Most || net < turns.Least)
        {
            Array.Copy(reached, StateAtSpike, StateAtSpike.Length);
            Fire(time, jumps, Math.Sign(count));
            SignedSpikes = net;
        }
        else
        {
            jumps.Add(new Jump(lane, Branch.Right, time, null) { Turns = Math.Sign(count) });
        }

        turns = (net, Math.Min(net, turns.Least), Math.Max(net, turns.Most));
    }

    private void Arrive(double time, List<Jump> jumps)
    {
        if (IsArmed)
        {
            Fire(time, jumps);
            SignedSpikes++;
        }
        else
        {
            jumps.Add(new Jump(lane, Branch.Right, time, pass));
        }

        Winding = Winding.After(1);
        pass = null;
    }

    private void Fire(double time, List<Jump> jumps, int sign = 1)
    {
        jumps.Add(new Jump(lane, Branch.Left, time, pass) { Turns = sign });
        RecentInterval += Spikes > 0 ? (time - LastSpike - RecentInterval) / Math.Min(Spikes, RecentIntervals) : 0;
        Spikes++;
        (LastSpike, Direction) = (time, sign);
        if (Spikes == 2)
        {
            secondSpike = time;
        }
    }
}
