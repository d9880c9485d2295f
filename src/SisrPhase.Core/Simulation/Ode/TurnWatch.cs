using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// Finds the turns of one path from the rises and falls of its spike variable, whatever the levels, and tallies those
/// that the levels miss or count twice. It is shown the variable every few steps.
/// </summary>
/// <param name="rule">The levels that count the path's spikes.</param>
/// <param name="start">The time from which turns are tallied. The range is taken from half that time on.</param>
/// <param name="end">The end of the run.</param>
internal sealed class TurnWatch(SpikeRule rule, double start, double end)
{
    // A peak rises and falls by this share of the path's range, as in a trace.
    private const double Prominence = 0.2;

    // Below this share of the levels' distance, a rise is what is left of an oscillation that has died.
    private const double LeastRise = 0.05;

    // A rise that stays to one side of the levels' middle may be a neuron's ripple. It is a turn only if it covers
    // LargeRise of the path's range, and is either Nearness times its distance from the middle, or FullRise times the
    // distance of the levels.
    private const double LargeRise = 0.4;
    private const double Nearness = 2;
    private const double FullRise = 1.5;

    private bool isRising;
    private bool isPastOpening;
    private double trough;

    // The highest value of this rise, or the lowest of this fall.
    private double extreme;
    private double low;
    private double high;
    private long spikesAtPeak;

    public SpikeRule Rule => rule;

    /// <summary>The least rise or fall that makes a peak.</summary>
    public double LeastSeen => double.MaxNative(Prominence * Range, LeastRise * Span);

    /// <summary>The height of each turn.</summary>
    public RunningStatistics Peaks { get; } = new();

    /// <summary>The lowest value before each turn.</summary>
    public RunningStatistics Troughs { get; } = new();

    public long Turns => Peaks.Count;

    /// <summary>The turns that were no spike, and the spikes beyond one in a turn.</summary>
    public long Miscounts { get; private set; }

    /// <summary>Whether the levels counted any spike after the start.</summary>
    public bool HasFired { get; private set; }

    /// <summary>The sum of the turns' rises in the first half of the tally.</summary>
    public double EarlyRises { get; private set; }

    /// <summary>The same in the second half.</summary>
    public double LateRises { get; private set; }

    private double Range => high - low;

    private double Span => rule.Threshold - rule.Rearm;

    /// <summary>Begins at a value of the variable. A path that is armed has its next peak before it.</summary>
    public void Begin(double value, bool isArmed)
    {
        (isRising, extreme, trough) = (isArmed, value, Math.Min(value, rule.Rearm));
        (low, high) = (trough, Math.Max(value, rule.Threshold));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Look(double value, double time, SpikeDetector detector)
    {
        if (!isPastOpening && time >= start / 2)
        {
            isPastOpening = true;
            (low, high) = start > 0 ? (value, value) : (low, high);
        }

        double retreat = isRising ? extreme - value : value - extreme;
        if (retreat < 0)
        {
            extreme = value;
            (low, high) = (double.MinNative(low, value), double.MaxNative(high, value));
        }
        else if (retreat > LeastSeen)
        {
            TurnRound(value, time, detector.Spikes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TurnRound(double value, double time, long spikes)
    {
        if (isRising)
        {
            Tally(peak: extreme, time, spikes - spikesAtPeak);
            spikesAtPeak = spikes;
        }
        else
        {
            trough = extreme;
        }

        (isRising, extreme) = (!isRising, value);
    }

    private void Tally(double peak, double time, long spikes)
    {
        if (time < start || (spikes == 0 && !IsTurn(peak)))
        {
            return;
        }

        // Between levels that are a prominent rise apart, each spike is a peak, though the looks may have passed it.
        bool areLevelsWide = Span >= Prominence * Range;
        Miscounts += spikes == 0 ? 1 : (areLevelsWide ? 0 : spikes - 1);
        HasFired |= spikes > 0;
        Peaks.Push(peak);
        Troughs.Push(trough);
        bool isLate = time > (start + end) / 2;
        EarlyRises += isLate ? 0 : peak - trough;
        LateRises += isLate ? peak - trough : 0;
    }

    private bool IsTurn(double peak)
    {
        double rise = peak - trough;
        bool areMillivolts = Voltage.IsMillivolts(rule.Rearm) && rule.Threshold > Voltage.LowestPeak;
        if (areMillivolts && (peak <= Voltage.LowestPeak || rise <= Voltage.LeastSpike))
        {
            return false;
        }

        double middle = (rule.Threshold + rule.Rearm) / 2;
        double distance = Math.Max(trough - middle, middle - peak);
        return distance <= 0 || (rise >= LargeRise * Range && rise >= Math.Min(Nearness * distance, FullRise * Span));
    }
}
