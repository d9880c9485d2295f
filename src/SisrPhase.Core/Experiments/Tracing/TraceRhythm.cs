using MathNet.Numerics.Statistics;
using SisrPhase.Experiments.Surveying;

namespace SisrPhase.Experiments.Tracing;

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

    // The LastIntervals are regular if they repeat, to within SameInterval, in a pattern of at most LongestPattern.
    // Under noise they are regular if their CV is below NoisyVariation.
    private const int LastIntervals = 8;
    private const int LongestPattern = 4;
    private const double SameInterval = 0.05;
    private const double NoisyVariation = 0.3;

    // A spike repeats another if it is on time to within this share of the mean interval.
    private const double OnTime = 0.01;

    // Those of the spikes or peaks that it was read from.
    private IReadOnlyList<double> Times { get; init; } = [];

    /// <summary>
    /// Of a cycle, from the times of the spikes in one turn. Its bursts are those that a run would report.
    /// </summary>
    public static TraceRhythm OfCycle(IReadOnlyList<double> times, double period) =>
        Bursts.OfPattern(SpikeRate.IntervalsOfCycle(times, period), new Model.Estimate(period, 0)) is { } bursts
            ? new TraceRhythm(Regime.Bursting, bursts.Period.Value, (int)Math.Round(bursts.Spikes.Value))
            : new TraceRhythm(Regime.Periodic, period);

    /// <summary>Whether the spikes of its last period came also one period before, as far as there were any.</summary>
    public bool RepeatsAfter(double period)
    {
        double[] last = [.. Times.Where(time => time > Times[^1] - period)];
        double slack = OnTime * period / last.Length;
        double[] expected = [.. last.Select(time => time - period).Where(time => time > Times[0] - slack)];
        double[] earlier = [.. Times.Where(time => time > Times[^1] - (2 * period) - slack)];
        return expected.Length > 0 && expected.All(time => earlier.Any(seen => Math.Abs(seen - time) < slack));
    }

    public override string ToString() =>
        Regime switch
        {
            Regime.Bursting => FormattableString.Invariant($"bursts of {SpikesPerBurst}, every {Period:G5}"),
            Regime.Periodic => FormattableString.Invariant($"a period of {Period:G5}"),
            _ => "irregular intervals",
        };

    /// <summary>Null if they have stopped by the end.</summary>
    public static TraceRhythm? Of(IReadOnlyList<double> times, double end, bool isNoisy) =>
        Read(times, end, isNoisy) is { } rhythm ? rhythm with { Times = times } : null;

    private static TraceRhythm? Read(IReadOnlyList<double> times, double end, bool isNoisy)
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
