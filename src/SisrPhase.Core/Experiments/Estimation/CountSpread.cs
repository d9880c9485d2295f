using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Estimation;

/// <summary>D_e as it shows over one length of time.</summary>
/// <param name="Length">The interval Δ of the windows.</param>
/// <param name="Value">(2π)² times the variance of their counts, over their effective length.</param>
/// <param name="Uncertainty">Its standard error, as a share of it.</param>
internal readonly record struct DiffusionLevel(double Length, double Value, double Uncertainty)
{
    /// <summary>As each independent group of paths has it. Empty if the paths are few.</summary>
    public double[] ByGroup { get; init; } = [];

    public Estimate Estimate => new(Value, Value * Uncertainty);
}

/// <summary>
/// How the counts of <see cref="SplineWindows"/> differ between paths. What all paths share, such as a drive or a
/// transient, is in their mean and not in this. A single path can only be compared with itself at other times.
/// </summary>
/// <param name="paths">The size of the ensemble.</param>
/// <param name="span">The time that the windows cover.</param>
internal sealed class CountSpread(int paths, double span)
{
    /// <summary>With fewer paths, their scatter gives no trustworthy error.</summary>
    public const int FewPaths = 16;

    // ω_e is the mean of this many windows, which are those of the second longest kind.
    private const int RateWindows = 5;

    // Paths are compared with a companion's in the 13 windows of this level. Longer ones would be too few, and shorter
    // ones would see the single spikes.
    private static readonly Index PairedLevel = ^3;

    private readonly RunningStatistics rates = new();
    private readonly List<(double Rate, double[] Counts)> firstPaths = [];
    private readonly int groups = Math.Min(paths, LaneRows.Width);

    // By level and window: the first path's count, from which the others are measured to spare digits.
    private double[][] origin = [];

    // By group of paths, level and window. Path i belongs to group i mod 64.
    private double[][][] sums = [];
    private double[][][] squares = [];

    /// <summary>The mean rate of turning, as ω, in each of five windows from early to late.</summary>
    public double[] Frequencies =>
        [.. Means(origin.Length - 2).Zip(origin[^2], (mean, first) => Math.Tau * (mean + first) / RateLength)];

    /// <summary>ω_e as each independent group of paths has it.</summary>
    public double[] FrequencyByGroup =>
        [
            .. sums.Select(
                (own, group) => Math.Tau * (origin[^2].Average() + (own[^2].Average() / MembersOf(group))) / RateLength
            ),
        ];

    /// <summary>ω_e as each of the first paths has it.</summary>
    public double[] FrequencyByPath => [.. firstPaths.Select(path => path.Rate)];

    private double RateLength => span / (RateWindows + 3);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int lane, double[][] counts)
    {
        if (rates.Count == 0)
        {
            double[][][] Zeros() =>
                [
                    .. Enumerable
                        .Range(0, groups)
                        .Select(_ => counts.Select(level => new double[level.Length]).ToArray()),
                ];
            (origin, sums, squares) = (counts, Zeros(), Zeros());
        }

        double rate = Math.Tau * counts[^2].Average() / RateLength;
        rates.Push(rate);
        if (firstPaths.Count < ConvergenceMetric.PairedPaths)
        {
            firstPaths.Add((rate, counts[PairedLevel]));
        }

        for (int level = 0; level < counts.Length; level++)
        {
            for (int window = 0; window < counts[level].Length; window++)
            {
                double excess = counts[level][window] - origin[level][window];
                sums[lane][level][window] += excess;
                squares[lane][level][window] += excess * excess;
            }
        }
    }

    /// <summary>ω_e. Its error is from the scatter of the paths, or if they are few from D_e.</summary>
    public Estimate Frequency(double diffusion) =>
        paths >= FewPaths
            ? rates.MeanEstimate()
            : new(
                rates.Mean,
                Math.Sqrt(diffusion * SplineWindows.OverlapOf(RateWindows) / (RateLength * paths)) / RateWindows
            );

    /// <summary>What each of the first paths adds to the variance of the counts, and so to D_e.</summary>
    public double[] VarianceByPath()
    {
        double[] means =
        [
            .. Means(PairedLevel.GetOffset(origin.Length)).Zip(origin[PairedLevel], (mean, first) => mean + first),
        ];
        double unbiased = paths / (paths - 1.0);
        return [.. firstPaths.Select(path => unbiased * Distance.MSE(path.Counts, means))];
    }

    /// <summary>The standard error of the difference between two of the <see cref="Frequencies"/>.</summary>
    public double ErrorOfChange(double diffusion) =>
        Math.Sqrt(2 * diffusion * SplineWindows.Overlaps[0] / (RateLength * paths));

    /// <summary>From the shortest windows to the longest.</summary>
    public DiffusionLevel[] Levels() =>
        [
            .. Enumerable
                .Range(0, origin.Length - (paths == 1 ? 1 : 0))
                .Select(level => paths == 1 ? OverTime(level) : BetweenPaths(level)),
        ];

    // For normal counts, of which neighbours are correlated.
    private static double Uncertainty(int windows, double freedom)
    {
        double correlation = SplineWindows.Overlaps[1] / SplineWindows.Overlaps[0];
        return Math.Sqrt(2 * (1 + (2 * correlation * correlation * (windows - 1) / windows)) / freedom);
    }

    private int MembersOf(int group) => ((paths - 1 - group) / groups) + 1;

    private double[] Means(int level) =>
        [.. origin[level].Select((_, window) => sums.Sum(group => group[level][window]) / paths)];

    private DiffusionLevel Level(int level, double variance, double uncertainty)
    {
        double length = span / (origin[level].Length + 3);
        return new DiffusionLevel(
            length,
            Math.Tau * Math.Tau * variance / (SplineWindows.Overlaps[0] * length),
            uncertainty
        );
    }

    private DiffusionLevel OverTime(int level)
    {
        int windows = origin[level].Length;
        double freedom = windows - (SplineWindows.OverlapOf(windows) / (windows * SplineWindows.Overlaps[0]));
        return Level(level, origin[level].PopulationVariance() * windows / freedom, Uncertainty(windows, freedom));
    }

    private DiffusionLevel BetweenPaths(int level)
    {
        double[] means = Means(level);
        double OfGroup(int group)
        {
            return means
                .Select(
                    (mean, window) =>
                        squares[group][level][window]
                        - (mean * ((2 * sums[group][level][window]) - (MembersOf(group) * mean)))
                )
                .Average();
        }

        double[] shares = [.. Enumerable.Range(0, groups).Select(OfGroup)];
        double total = Math.Max(shares.Sum(), 0);
        double ofNormal = Uncertainty(means.Length, (paths - 1.0) * means.Length);
        IEnumerable<double> perPath = shares.Select((share, group) => share / MembersOf(group));
        double ofScatter =
            paths >= FewPaths && total > 0 ? perPath.StandardDeviation() / Math.Sqrt(groups) / (total / paths) : 0;
        DiffusionLevel whole = Level(level, total / (paths - 1), Math.Max(ofNormal, ofScatter));
        return ofScatter > 0
            ? whole with
            {
                ByGroup = [.. perPath.Select(own => whole.Value * own / (total / paths))],
            }
            : whole;
    }
}
