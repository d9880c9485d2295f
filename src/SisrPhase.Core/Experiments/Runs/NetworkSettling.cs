using MathNet.Numerics.Statistics;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Experiments.Runs;

/// <summary>
/// Whether a network's run shows a lasting state, and the errors that it then gives. A flat R proves nothing: it must
/// have lost its memory many times over, or have been seen to converge.
/// </summary>
internal sealed class NetworkSettling
{
    // N R² of independent phases is exponential with mean 1, and passes this in one run of 8000.
    private const double MostByChance = 9;

    // Their R scatters by 0.52 of its mean. If it stays within this share of its start, they have not rearranged.
    private const double LeastRearranging = 0.25;

    // Fewer nodes may be locked at an R that chance could give too.
    private const int FewestIncoherent = 20;

    private readonly Trend order;
    private readonly Trend frequency;
    private readonly RunningStatistics lateOrder;
    private readonly Check variationChange;
    private readonly int size;
    private readonly bool mayOrder;
    private readonly double start;
    private readonly double mean;
    private readonly double typicalFrequency;

    /// <param name="trial">A run that has ended.</param>
    public NetworkSettling(NetworkTrial trial)
    {
        (order, frequency) = (trial.OrderTrend(Sampling.Intervals), trial.FrequencyTrend(Sampling.Intervals));
        (size, mayOrder) = (trial.Frequencies.Length, trial.MayOrder);
        (start, mean) = (trial.Order[0], trial.OrderFrom(fifth: 5).Mean);
        lateOrder = trial.OrderFrom(fifth: 2);
        variationChange = trial.VariationChange;

        // The mean frequency of rotors may be 0, and is then no measure of its own error. Nodes that have
        // stopped are held to one turn in the run.
        typicalFrequency = Math.Max(trial.Frequencies.RootMeanSquare(), Math.Tau / trial.Clock.Duration);
        OrderError = ErrorOfOrder();
        FrequencyError = IsFrequencySteady() ? frequency.Mean.StandardError : null;
    }

    /// <summary>Of the mean of R over the last fifth. Null if the run does not show that to last.</summary>
    public double? OrderError { get; }

    /// <summary>The same, of the mean frequency.</summary>
    public double? FrequencyError { get; }

    public Need Need =>
        OrderError is null || FrequencyError is null || variationChange.Fails ? Need.Must
        : IsRough(OrderError, Tolerance.Order, mean) && mayOrder ? Need.Wish
        : IsRough(FrequencyError, Tolerance.Frequency, typicalFrequency) ? Need.Wish
        : Need.None;

    /// <summary>Why the run does not show a lasting state, or null.</summary>
    public Warning? Warning =>
        OrderDrift.Fails && OrderError is null ? Transient("the order parameter", order.Change)
        : FrequencyDrift.Fails ? Transient("the mean frequency", frequency.Change)
        : variationChange.Fails ? Transient("period_cv", variationChange.Deviation!.Value.Times(-1))
        : OrderError is null ? TooShort(Invariant($"the order parameter, now {mean:G2}, may yet settle anywhere"))
        : FrequencyError is null ? TooShort(Invariant($"the mean frequency may yet move by {FrequencyDrift.Most:G2}"))
        : null;

    // A drift that stands out may go on for long, so even a tenth of the tolerance counts.
    private Check OrderDrift => Drift(order, Tolerance.Order.Aim(mean));

    private Check FrequencyDrift =>
        Drift(frequency, Tolerance.Frequency.ForOneCause(frequency.Mean with { Value = typicalFrequency }));

    private bool IsIncoherent => size * mean * mean < MostByChance;

    // The line takes one degree of freedom.
    private static Check Drift(Trend trend, double allowed) => new(trend.Change, allowed, Trend.Modes - 1);

    private static bool IsRough(double? error, Tolerance tolerance, double value) =>
        error > tolerance.ForOneCause(new(value, 0));

    private static Warning Transient(string quantity, Estimate change) =>
        new(
            WarningCode.Transient,
            Invariant($"The transient has not died: {quantity} still changed by {change.Value:G2} ")
                + "after the first fifth of the run.",
            $"Run for longer to see the lasting state."
        );

    private static Warning TooShort(string doubt) =>
        new(
            WarningCode.ShortRun,
            $"The run does not outlast the network's slowest changes, so {doubt}.",
            $"Run for longer to see the lasting state."
        );

    private double? ErrorOfOrder()
    {
        if (order.Memory.Holds && !OrderDrift.Fails && !IsFrozen())
        {
            return order.ErrorOfFifth;
        }

        // Among independent nodes, incoherence is stable. R then has Rayleigh's scatter over the random starts.
        return !mayOrder && size > 1 && IsIncoherent ? Math.Sqrt((1 - (Math.PI / 4)) / size) : order.Remainder;
    }

    // Spikes that jitter about phases which hardly move give R a short memory too.
    private bool IsFrozen()
    {
        double departure = double.Hypot(lateOrder.Mean - start, lateOrder.StandardDeviation);
        double ofChance = Math.Sqrt(Math.PI / 4 / size);
        return size >= FewestIncoherent && IsIncoherent && departure < LeastRearranging * Math.Min(mean, ofChance);
    }

    private bool IsFrequencySteady() => FrequencyDrift.Holds || (frequency.Memory.Holds && !FrequencyDrift.Fails);
}
