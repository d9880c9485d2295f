using MathNet.Numerics.Statistics;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Surveying;

/// <summary>Spike levels that are fitted to the turns of a driven run, in place of the free system's.</summary>
/// <param name="Common">Those of all paths, if they turn alike.</param>
/// <param name="Own">Otherwise, those of each path or node whose turns are clear.</param>
/// <param name="Moves">How often the levels have been fitted.</param>
internal sealed record MovedLevels(SpikeRule? Common, IReadOnlyDictionary<int, SpikeRule> Own, int Moves)
{
    // A peak or trough more than so many standard deviations from the others is a stray, and does not narrow the band.
    private const double StrayDeviations = 3;

    // Turns are clear if all cross a band of so many times the least rise that is seen. Sizes that reach down to that
    // limit may go on below it.
    private const double ClearBand = 1.25;

    // Paths turn alike if their common band has this share of their own bands' mean width.
    private const double AlikeBand = 0.7;

    // Fewer turns may be the last of an oscillation that dies.
    private const int FewestTurns = 3;

    public SpikeRule? Of(int index) => Common ?? Own.GetValueOrDefault(index);

    /// <summary>Whether a path still turns at the end, and so clearly that levels could count it.</summary>
    public static bool CanFit(TurnWatch path) =>
        path is { Turns: >= FewestTurns, LateRises: > 0 } && Width(BandOf([path])) >= ClearBand * path.LeastSeen;

    /// <param name="paths">By their index, those that <see cref="CanFit"/>.</param>
    /// <param name="areOneSystem">Whether all have the same parameters.</param>
    /// <param name="moves">How often the levels have been fitted, with this time.</param>
    public static MovedLevels Fit(IReadOnlyList<(int Index, TurnWatch Watch)> paths, bool areOneSystem, int moves)
    {
        SpikeRule anyRule = paths[0].Watch.Rule;
        (double Low, double High)[] bands = [.. paths.Select(path => BandOf([path.Watch]))];
        (double Low, double High) pooled = BandOf([.. paths.Select(path => path.Watch)]);
        if (areOneSystem && Width(pooled) >= AlikeBand * bands.Average(Width))
        {
            SpikeRule common = SpikeLevels.Across(pooled, anyRule);
            if (Array.TrueForAll(bands, band => band.Low < common.Rearm && common.Threshold < band.High))
            {
                return new(common, new Dictionary<int, SpikeRule>(), moves);
            }
        }

        var own = paths.Zip(bands, (path, band) => (path.Index, SpikeLevels.Across(band, path.Watch.Rule)));
        return new(Common: null, own.ToDictionary(), moves);
    }

    /// <summary>What every turn of some paths crosses: from the highest trough to the lowest peak.</summary>
    public static (double Low, double High) BandOf(TurnWatch[] paths)
    {
        RunningStatistics troughs = paths.Select(path => path.Troughs).Aggregate(RunningStatistics.Combine);
        RunningStatistics peaks = paths.Select(path => path.Peaks).Aggregate(RunningStatistics.Combine);
        return (
            Math.Min(troughs.Maximum, troughs.Mean + (StrayDeviations * troughs.PopulationStandardDeviation)),
            Math.Max(peaks.Minimum, peaks.Mean - (StrayDeviations * peaks.PopulationStandardDeviation))
        );
    }

    private static double Width((double Low, double High) band) => band.High - band.Low;
}
