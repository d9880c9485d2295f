using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>
/// Tells when a path's resets come ever faster and never pass a certain time, as those of a ball that bounces lower and
/// lower. The equations do not say what follows that time.
/// </summary>
/// <param name="resets">How many resets the system has.</param>
internal sealed class PileUps(int resets)
{
    // Intervals that have fallen to this share, each shorter than the last, are on their way to 0.
    private const double LeastShare = 1e-6;
    private const int FewestFalls = 4;

    private readonly History[] histories = [.. Enumerable.Range(0, resets).Select(_ => new History())];

    /// <summary>Null until they have piled up.</summary>
    public Warning? Warning { get; private set; }

    /// <summary>Notes a reset that was taken.</summary>
    /// <param name="reset">Which one.</param>
    /// <param name="time">When.</param>
    /// <param name="rebound">Its condition, if it has left the path beyond its level and heading back.</param>
    public void NoteReset(int reset, double time, double? rebound)
    {
        History own = histories[reset];
        double interval = time - own.Time;
        (own.Falls, own.Longest) = interval < own.Interval ? (own.Falls + 1, own.Longest) : (0, interval);
        (own.Time, own.Interval, own.Rebound) = (time, interval, rebound);
        if (own.Falls >= FewestFalls && interval < LeastShare * own.Longest)
        {
            Warning = At(time);
        }
    }

    /// <summary>Notes the conditions after a step. A rebound too low to resolve falls through its level.</summary>
    public void NoteStep(ReadOnlySpan<double> conditions)
    {
        for (int reset = 0; reset < histories.Length; reset++)
        {
            History own = histories[reset];
            Warning = conditions[reset] > own.Rebound ? At(own.Time) : Warning;
            own.Rebound = conditions[reset] < 0 ? null : own.Rebound;
        }
    }

    private static Warning At(double time) =>
        new(
            WarningCode.ResetsPileUp,
            FormattableString.Invariant($"Resets pile up at t = {time:G5}: they come ever faster, as the bounces of a ")
                + "ball that comes to rest. The equations do not say what follows.",
            $"Let each reset move its variable a little back from the level, or stop the motion there."
        );

    private sealed class History
    {
        public double Time { get; set; } = double.NaN;

        public double Interval { get; set; } = double.NaN;

        /// <summary>How many intervals in a row were shorter than the last.</summary>
        public int Falls { get; set; }

        /// <summary>The interval before those.</summary>
        public double Longest { get; set; }

        public double? Rebound { get; set; }
    }
}
