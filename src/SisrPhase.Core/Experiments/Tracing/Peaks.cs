using SisrPhase.Equations;

namespace SisrPhase.Experiments;

/// <summary>
/// The peaks among the turning points of a noiseless path. They need no levels, and so may differ in height.
/// </summary>
internal sealed class Peaks(IReadOnlyList<(double Time, double Value)> turns)
{
    // A peak rises and falls by at least this share of the range.
    private const double Prominence = 0.2;

    // A late oscillation counts if it has this share of the whole range, and keeps this share of its own for a quarter
    // of the time. Less than the last share of the value is rounding.
    private const double LeastLateShare = 1e-3;
    private const double LastingShare = 0.9;
    private const double Rounding = 1e-6;

    /// <summary>Whether the values look like a membrane's voltage in millivolts.</summary>
    public bool AreMillivolts => Voltage.IsMillivolts(turns.Min(turn => turn.Value));

    public double[] Spikes =>
        AreMillivolts
            ? Find(turns, Math.Max(Prominence * Range(turns), Voltage.LeastSpike), Voltage.LowestPeak)
            : Find(turns, Math.Max(Prominence * Range(turns), Rounding * Math.Abs(turns[0].Value)));

    /// <summary>
    /// Those of a lasting oscillation in the second half of the time after some moment, however small it is.
    /// </summary>
    public double[] OscillationAfter(double time)
    {
        (double Time, double Value)[] Between(double from, double to) =>
            [
                .. turns.Where(turn =>
                    (turn.Time - time) / (turns[^1].Time - time) is var share && share >= from && share <= to
                ),
            ];

        var late = Between(0.5, 1);
        bool isClear = Range(late) > Math.Max(LeastLateShare * Range(turns), Rounding * Math.Abs(turns[^1].Value));
        double[] peaks = isClear ? Find(late, Prominence * Range(late)) : [];
        return peaks.Length > 2 && Range(Between(0.75, 1)) > LastingShare * Range(Between(0.5, 0.75)) ? peaks : [];
    }

    private static double Range(IReadOnlyList<(double Time, double Value)> some) =>
        some.Count == 0 ? 0 : some.Max(turn => turn.Value) - some.Min(turn => turn.Value);

    private static double[] Find(
        IReadOnlyList<(double Time, double Value)> some,
        double prominence,
        double? lowest = null
    )
    {
        List<double> peaks = [];
        double trough = some[0].Value;
        (double Time, double Value)? top = null;
        foreach ((double time, double value) in some)
        {
            if (top is null ? value > trough + prominence && !(value < lowest) : value > top.Value.Value)
            {
                top = (time, value);
            }
            else if (value < top?.Value - prominence)
            {
                peaks.Add(top!.Value.Time);
                (top, trough) = (null, value);
            }

            trough = top is null ? Math.Min(trough, value) : trough;
        }

        // A voltage that is up at the end has fired. Any other value may only have moved to a new rest.
        return top is { } open && lowest is not null ? [.. peaks, open.Time] : [.. peaks];
    }
}
