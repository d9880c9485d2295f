using SisrPhase.Equations;
using SisrPhase.Hybrid;

namespace SisrPhase.Experiments.Surveying;

/// <summary>One peak, with the lowest value since the peak before.</summary>
internal readonly record struct Peak(double Time, double Height, double Trough);

/// <summary>
/// What a spike is where no reset and no given levels say so: a peak that rises and falls by a fifth of the range.
/// A trace counts these, and a run's levels are put where they count the same.
/// </summary>
/// <param name="turns">The turning points of a path.</param>
internal sealed class Peaks(IReadOnlyList<(double Time, double Value)> turns)
{
    private const double Prominence = 0.2;

    // A late oscillation counts if it has this share of the whole range.
    private const double LeastLateShare = 1e-3;

    public double Low { get; } = turns.Min(turn => turn.Value);

    public double High { get; } = turns.Max(turn => turn.Value);

    /// <summary>Whether the values look like a membrane's voltage in millivolts.</summary>
    public bool AreMillivolts => Voltage.IsMillivolts(Low);

    /// <summary>The least rise and fall of a peak, whatever the units.</summary>
    public double LeastRise => Math.Max(Prominence * (High - Low), Recurrence.Resting * Math.Abs(High));

    /// <summary>The peaks, whatever the units.</summary>
    public Peak[] All => field ??= Find(turns, LeastRise);

    /// <summary>The same, but for those that are too low for a spike in millivolts.</summary>
    public Peak[] Spikes =>
        field ??= AreMillivolts ? Find(turns, Math.Max(LeastRise, Voltage.LeastSpike), Voltage.LowestPeak) : All;

    /// <summary>The spikes if there are any, and else the peaks of an oscillation below them.</summary>
    public Peak[] OfRhythm => Spikes.Length > 0 ? Spikes : All;

    /// <summary>
    /// Those of a lasting oscillation in the second half of the time after some moment, however small it is.
    /// </summary>
    public Peak[] OscillationAfter(double time)
    {
        (double Time, double Value)[] Between(double from, double to) =>
            [
                .. turns.Where(turn =>
                    (turn.Time - time) / (turns[^1].Time - time) is var share && share >= from && share <= to
                ),
            ];

        var late = Between(0.5, 1);
        bool lasts =
            Range(late) > LeastLateShare * (High - Low)
            && AttractorSearch.Lasts(Range(Between(0.5, 0.75)), Range(Between(0.75, 1)), Math.Abs(turns[^1].Value));
        return lasts && Find(late, Prominence * Range(late)) is { Length: > 2 } peaks ? peaks : [];
    }

    private static double Range((double Time, double Value)[] some) =>
        some.Length == 0 ? 0 : some.Max(turn => turn.Value) - some.Min(turn => turn.Value);

    private static Peak[] Find(IReadOnlyList<(double Time, double Value)> some, double rise, double? lowest = null)
    {
        List<Peak> peaks = [];
        double trough = some[0].Value;
        Peak? top = null;
        foreach ((double time, double value) in some)
        {
            if (top is null ? value > trough + rise && !(value < lowest) : value > top.Value.Height)
            {
                top = new Peak(time, value, trough);
            }
            else if (value < top?.Height - rise)
            {
                peaks.Add(top!.Value);
                (top, trough) = (null, value);
            }

            trough = top is null ? Math.Min(trough, value) : trough;
        }

        // A voltage that is up at the end has fired. Any other value may only have moved to a new rest.
        return top is { } open && lowest is not null ? [.. peaks, open] : [.. peaks];
    }
}
