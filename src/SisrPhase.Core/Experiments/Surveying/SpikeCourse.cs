using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Surveying;

/// <summary>A spike, and the time from there until the rearm level is reached.</summary>
internal readonly record struct TimedSpike(double Time, double Refractory);

/// <summary>
/// The course of the spike variable along a noiseless orbit that has been solved. Its spikes are counted by the
/// detector of the runs, or as <see cref="Surveying.Peaks"/>.
/// </summary>
internal sealed class SpikeCourse
{
    // A cycle is gone through three times, so that the middle turn has all that comes before and after it. That turn
    // is taken to begin this share of a period late, as an event lies exactly on its start.
    private const int Repeats = 3;
    private const double Lateness = 1e-7;

    private readonly (double Time, double Value)[] points;
    private readonly (double Time, int[] Taken)[] resets;

    // The times that count, which are all unless it is a cycle.
    private readonly (double After, double UpTo) window;

    private SpikeCourse(
        IEnumerable<(double Time, double Value)> points,
        IEnumerable<(double Time, int[] Taken)> resets,
        double? period
    )
    {
        double[] shifts = period is null ? [0] : [.. Enumerable.Range(-1, Repeats).Select(turn => turn * period.Value)];
        this.points = [.. from shift in shifts from point in points select (point.Time + shift, point.Value)];
        this.resets = [.. from shift in shifts from reset in resets select (reset.Time + shift, reset.Taken)];
        window = (Lateness * period ?? double.NegativeInfinity, (1 + Lateness) * period ?? double.PositiveInfinity);
        Peaks = new Peaks(this.points);
    }

    public Peaks Peaks { get; }

    /// <summary>Those of <see cref="Peaks.OfRhythm"/> that count.</summary>
    public Peak[] Rhythm => [.. Peaks.OfRhythm.Where(peak => Counts(peak.Time))];

    /// <summary>Along some stretches in a row.</summary>
    public static SpikeCourse Along(IEnumerable<Stretch> stretches) =>
        new(AsSteps(stretches.SelectMany(one => one.Turns)), stretches.SelectMany(one => one.Resets), period: null);

    /// <summary>In one turn of a cycle, with times from the start of that turn.</summary>
    public static SpikeCourse OfTurn(Stretch turn) =>
        new(
            [.. turn.Course!.Select(point => (point.Time - turn.Start, point.Value))],
            [.. turn.Resets.Select(reset => (reset.Time - turn.Start, reset.Taken))],
            turn.Duration
        );

    /// <summary>In one turn of a cycle of the theory, with phases for times.</summary>
    public static SpikeCourse OfTurn(HybridCycle cycle, Func<double[], double> valueAt) =>
        new(
            [.. cycle.Steps.Select(step => (step.Phase, valueAt(step.State)))],
            [.. cycle.JumpPhases.Zip(cycle.Resets)],
            Math.Tau
        );

    /// <summary>The spikes by a rule. If they are resets, it needs their roles.</summary>
    public TimedSpike[] Spikes(SpikeRule rule, ResetRoles? roles = null)
    {
        // The detector sees one row, and starts unarmed, as it cannot know what came before.
        var detector = new SpikeDetector(
            rule with
            {
                Row = 0,
                Slow = null,
            },
            lane: 0,
            new([0], IsArmed: false),
            blur: 0
        );
        List<Jump> jumps = [];
        foreach ((double time, int[] taken) in rule.IsReset ? resets : [])
        {
            detector.Turn(roles!.TurnsOf(taken), [0], time, jumps);
        }

        foreach (((double start, double from), (double end, double to)) in points.Zip(points.Skip(1)))
        {
            detector.Follow([from], [to], start, end - start, jumps);
        }

        double Refractory(int jump) =>
            rule.IsReset || jump + 1 == jumps.Count ? 0 : jumps[jump + 1].Time - jumps[jump].Time;
        return
        [
            .. from jump in jumps.Index()
            where jump.Item.From == Branch.Left && Counts(jump.Item.Time)
            select new TimedSpike(jump.Item.Time, Refractory(jump.Index)),
        ];
    }

    // Nothing is known of the way between two turning points, so a spike is timed by its peak.
    private static IEnumerable<(double Time, double Value)> AsSteps(IEnumerable<(double Time, double Value)> turns) =>
        turns
            .Take(1)
            .Concat(
                turns.Zip(turns.Skip(1), (from, to) => new[] { (to.Time, from.Value), to }).SelectMany(step => step)
            );

    private bool Counts(double time) => time > window.After && time <= window.UpTo;
}
