using MathNet.Numerics.Statistics;

namespace SisrPhase.Experiments;

/// <summary>How the spikes or peaks of one path come at its end.</summary>
/// <param name="Regime">Periodic, bursting or irregular.</param>
/// <param name="Period">
/// The last interval, or the mean of irregular ones, or the time between the last two bursts.
/// </param>
/// <param name="SpikesPerBurst">In the last whole burst.</param>
internal sealed record TraceRhythm(Regime Regime, double Period, int? SpikesPerBurst = null)
{
    // Firing has stopped after a silence of so many times the longest interval. Bursting has, likewise.
    private const double Silence = 1.5;

    // The last so many intervals are regular if each is within this share of one shortly before, or under noise if
    // they have less than this CV.
    private const int LastIntervals = 8;
    private const int LongestPattern = 4;
    private const double SameInterval = 0.05;
    private const double NoisyVariation = 0.3;

    // Two rhythms are the same if their periods differ by less than this share.
    private const double SamePeriod = 0.01;

    /// <summary>
    /// Of a cycle, from the times of the spikes in one turn. Its bursts are those that a run would report.
    /// </summary>
    public static TraceRhythm OfCycle(IReadOnlyList<double> times, double period) =>
        Bursts.OfPattern(SpikeRate.IntervalsOfCycle(times, period), new Model.Estimate(period, 0)) is { } bursts
            ? new TraceRhythm(Regime.Bursting, bursts.Period.Value, (int)Math.Round(bursts.Spikes.Value))
            : new TraceRhythm(Regime.Periodic, period);

    /// <summary>
    /// Whether it shows the rhythm of a cycle. Spikes that are nearly alike may hide how long a turn is.
    /// </summary>
    public bool Shows(TraceRhythm ofCycle)
    {
        double parts = Regime == Regime.Periodic ? Math.Max(Math.Round(ofCycle.Period / Period), 1) : 1;
        return (Regime, SpikesPerBurst) == (ofCycle.Regime, ofCycle.SpikesPerBurst)
            && Math.Abs((parts * Period / ofCycle.Period) - 1) < (parts > 1 ? SameInterval : SamePeriod);
    }

    public override string ToString() =>
        Regime switch
        {
            Regime.Bursting => FormattableString.Invariant($"bursts of {SpikesPerBurst}, every {Period:G5}"),
            Regime.Periodic => FormattableString.Invariant($"a period of {Period:G5}"),
            _ => "irregular intervals",
        };

    /// <summary>Null if they have stopped by the end.</summary>
    public static TraceRhythm? Of(IReadOnlyList<double> times, double end, bool isNoisy)
    {
        double[] intervals = [.. times.Zip(times.Skip(1), (one, next) => next - one)];
        if (intervals.Length == 0 || end - times[^1] > Silence * intervals.Max())
        {
            return null;
        }

        if (InBursts(times, intervals, end, isNoisy) is { } bursting)
        {
            return bursting;
        }

        double[] last =
        [
            .. intervals.TakeLast(Math.Clamp(intervals.Length / 2, 2, isNoisy ? int.MaxValue : LastIntervals)),
        ];
        if (end - times[^1] > (isNoisy ? 3 : 1) * Silence * intervals.TakeLast(4 * LastIntervals).Max())
        {
            return null;
        }

        bool Repeats(int lag) =>
            2 * lag <= last.Length + 1
            && last.Zip(last.Skip(lag)).All(pair => Math.Abs((pair.Second / pair.First) - 1) < SameInterval / lag);

        int size = isNoisy ? 0 : Enumerable.Range(1, LongestPattern).FirstOrDefault(Repeats);
        if (size > 0)
        {
            return new TraceRhythm(Regime.Periodic, last.TakeLast(size).Sum());
        }

        bool isRegular = isNoisy && last.PopulationStandardDeviation() < NoisyVariation * last.Average();
        return new TraceRhythm(isRegular ? Regime.Periodic : Regime.Irregular, last.Average());
    }

    // The first burst is often longer than the others, so the later half of the intervals is tried first.
    private static TraceRhythm? InBursts(IReadOnlyList<double> times, double[] intervals, double end, bool isNoisy)
    {
        int fewest = isNoisy ? 4 : 1;
        if (
            (
                Bursts.ShortestPause(intervals[(intervals.Length / 2)..], fewest + 1)
                ?? Bursts.ShortestPause(intervals, fewest)
            )
            is not { } pause
        )
        {
            return null;
        }

        int[] starts = [0, .. Enumerable.Range(1, intervals.Length).Where(spike => intervals[spike - 1] >= pause)];
        (double period, int spikes) = (times[starts[^1]] - times[starts[^2]], starts[^1] - starts[^2]);
        bool goesOn =
            end - times[starts[^1]] <= Silence * period
            && starts.Zip(starts.Skip(1)).TakeLast(3).Any(pair => pair.Second - pair.First > 1);
        return goesOn ? new TraceRhythm(Regime.Bursting, period, spikes) : null;
    }
}
