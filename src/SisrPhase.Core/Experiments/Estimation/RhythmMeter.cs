using System.Numerics;
using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Estimation;

/// <summary>ω_e, D_e and the CV of the spikes of any paths, with the checks that the run was long enough.</summary>
internal sealed class RhythmMeter
{
    // The settled time is cut into so many intervals. A few paths need shorter ones, to have enough of them.
    private const int Intervals = 256;
    private const int IntervalsOfFew = 4096;

    // Fewer spikes give no trustworthy error, and fewer of Poisson's leave one of more than 5% in ω_e.
    private const int FewSpikes = 30;
    private const int FewIrregularSpikes = 400;

    // Intervals beyond this CV, and with a mean beyond this share of the run, are often cut by its start.
    private const double Irregular = 0.5;
    private const double LongestInterval = 0.04;

    // Over fewer periods of regular firing, the windows would see each spike.
    private const double FewestPeriods = 14;

    private readonly bool isNoiseless;
    private readonly TimeBlocks blocks;
    private readonly int paths;
    private readonly CountSpread spread;
    private readonly IntervalLog intervals;
    private StateMemory? memory;

    public RhythmMeter(int paths, bool isNoiseless, TimeBlocks blocks)
    {
        this.isNoiseless = isNoiseless;
        this.blocks = blocks;

        // Without noise all paths are the same, and count as one.
        this.paths = isNoiseless ? 1 : paths;
        spread = new CountSpread(this.paths, blocks.Duration - blocks.SettledTime);
        intervals = new IntervalLog(this.paths, blocks, keepsOrder: false);
    }

    /// <summary>Whether a stimulus may change the rhythm during the run.</summary>
    public bool HasStimulus { get; init; }

    /// <summary>The variables that may be slower than the run, and are watched for that.</summary>
    public IReadOnlyList<WatchedVariable> Watched { get; init; } = [];

    /// <summary>The samples that it asks of the clock.</summary>
    public int Samples => Watched.Count > 0 ? StateMemory.SamplesFor(paths) : 1;

    // Intervals that are shorter than a known memory would add only work.
    private int IntervalCount =>
        paths >= CountSpread.FewPaths
            ? Intervals
            : (int)
                BitOperations.RoundUpToPowerOf2(
                    (uint)Math.Clamp((blocks.Duration / blocks.Memory) ?? IntervalsOfFew, Intervals, IntervalsOfFew)
                );

    /// <summary>What watches some of the paths.</summary>
    public Observer Observe(int first, int count) => new Part(this, first, Math.Clamp(paths - first, 0, count));

    public RhythmEstimate Estimate()
    {
        if (intervals.Spikes == 0)
        {
            return new RhythmEstimate(null, null, null)
            {
                Need = Need.Wish,
                Warning = new(
                    WarningCode.NoSpikes,
                    Invariant($"Nothing fired after t = {blocks.SettledTime:G3}."),
                    $"Change a parameter, add noise, or run for longer."
                ),
            };
        }

        double[] frequencies = spread.Frequencies;
        int direction = frequencies.Sum() < 0 ? -1 : 1;
        double span = blocks.Duration - blocks.SettledTime;
        if (isNoiseless && OfPattern(direction, span) is { } periodic)
        {
            return periodic;
        }

        double period = paths * span / intervals.Spikes;
        if (
            span < FewestPeriods * period
            && intervals.Variation is not { Value: > Irregular }
            && intervals.Frequency is { } ofIntervals
        )
        {
            return OfShortRun(ofIntervals.Times(direction));
        }

        DiffusionLevel[] levels = spread.Levels();
        Answer<Forgetting>? ofStates = memory?.Judge(period, HasStimulus);
        Forgetting? forgetting = blocks.Memory is { } known ? new(known) : ofStates?.OrNull;
        Plateau plateau = Plateau.Of(levels, period, forgetting);
        double diffusion = plateau.Diffusion.Value;
        Estimate frequency = spread.Frequency(diffusion);

        // Many paths show how much the windows of the rate vary. For a few, D_e must tell.
        double ofWindows =
            paths >= CountSpread.FewPaths ? levels[^2].Value : diffusion + (2 * plateau.Diffusion.StandardError!.Value);
        Check change = CheckChange(frequencies, spread.ErrorOfChange(ofWindows), frequency);
        bool isUnsteady = change.Least > Tolerance.Frequency.Aim(frequency.Value);
        (Need Need, Warning? Warning)[] verdicts =
        [
            CheckCount(frequency),
            (isUnsteady ? Need.Must : Need.None, change.Fails ? Unsteady(frequencies) : null),
            ofStates?.Refusal is { } doubt ? (Need.Must, doubt) : default,
            (plateau.Need, plateau.Warning),
            (isNoiseless ? Need.Wish : Need.None, null),
        ];
        return new RhythmEstimate(
            frequency.Widened(isUnsteady ? change.Deviation!.Value.Value / 2 : 0),
            plateau.Diffusion,
            Variation(Math.Abs(frequency.Value), plateau)
        )
        {
            Need = verdicts.Max(one => one.Need),
            Warning = verdicts.Select(one => one.Warning).FirstOrDefault(warning => warning is not null),
            Bursts = Bursts.Of(intervals.Kept),
        };
    }

    /// <summary>The results by which the step is judged.</summary>
    public IEnumerable<ConvergenceMetric> Metrics(RhythmEstimate found, Tolerance ofFrequency)
    {
        yield return new("omega_e", found.Frequency, ofFrequency) { ByPath = spread.FrequencyByPath };
        if (!isNoiseless)
        {
            double[] variances = spread.VarianceByPath();
            yield return new("D_e", found.Diffusion, Tolerance.Diffusion)
            {
                ByPath = variances,
                Gain = (found.Diffusion?.Value ?? 0) / variances.Average(),
            };
            yield return new("the CV", found.Variation, Tolerance.Variation) { ByPath = intervals.VariationByPath };
        }
    }

    // The largest change between two windows. It can show that the rate is not steady. That it is steady takes more
    // spikes than most runs have, and is shown by the system's short memory instead.
    private static Check CheckChange(double[] frequencies, double error, Estimate frequency) =>
        new(new Estimate(frequencies.Max() - frequencies.Min(), error), Tolerance.Frequency.ForOneCause(frequency))
        {
            Among = frequencies.Length * (frequencies.Length - 1) / 2,
        };

    private static Warning Unsteady(double[] frequencies) =>
        new(
            WarningCode.Transient,
            Invariant($"The firing rate is not steady: omega_e goes from {frequencies[0]:G4} to {frequencies[^1]:G4} ")
                + Invariant($"while it is measured, and varies by {frequencies.Max() - frequencies.Min():G2}."),
            $"Run for longer."
        );

    private RhythmEstimate? OfPattern(int direction, double span)
    {
        RhythmEstimate? whole = SpikePattern.Of(intervals.Kept[0], direction, intervals.IsWhole ? span : 0);
        return HasStimulus && whole is not { Warning: null }
            ? SpikePattern.AtEnd(intervals.Kept[0], direction) ?? whole
            : whole;
    }

    // As if the intervals were independent.
    private RhythmEstimate OfShortRun(Estimate frequency)
    {
        Estimate? variation = intervals.Variation;
        double rate = Math.Tau * Math.Abs(frequency.Value);
        return new RhythmEstimate(
            frequency,
            variation is var (cv, error) ? new Estimate(rate * cv * cv, 2 * rate * cv * error) : null,
            variation
        )
        {
            Need = Need.Must,
            Warning = new(
                WarningCode.ShortRun,
                Invariant($"Too little fired in a path: by t = {blocks.Duration:G4} ")
                    + Invariant($"there is no telling whether the rate is steady, ")
                    + "and D_e takes the intervals as independent.",
                $"Run for longer."
            ),
        };
    }

    private (Need, Warning?) CheckCount(Estimate frequency)
    {
        bool isRough = frequency.StandardError * Math.Sqrt(FewIrregularSpikes) > Math.Abs(frequency.Value);
        return intervals.Spikes < (isRough ? FewIrregularSpikes : FewSpikes)
            ? (Need.Wish, RhythmEstimate.TooFew($"{intervals.Spikes} spikes"))
            : default;
    }

    // Intervals with long waits are independent, so their CV² is the count's variance over its mean.
    private Estimate? Variation(double frequency, Plateau plateau)
    {
        Estimate diffusion = plateau.Diffusion;
        double variation = Math.Sqrt(diffusion.Value / (Math.Tau * frequency));
        bool areCut = variation > Irregular && Math.Tau / frequency > LongestInterval * blocks.Duration;
        if (!areCut || !double.IsFinite(variation))
        {
            return intervals.Variation;
        }

        // A group with more spikes has both a larger variance and a larger mean, which partly cancel.
        double[] shares =
        [
            .. plateau.ByGroup.Zip(spread.FrequencyByGroup, (own, rate) =>
                (own / diffusion.Value) - (Math.Abs(rate) / frequency)
            ),
        ];
        double? share =
            shares.Length > 0
                ? shares.StandardDeviation() / Math.Sqrt(shares.Length)
                : diffusion.StandardError / diffusion.Value;
        return new Estimate(variation, variation * share / 2);
    }

    private sealed class Part(RhythmMeter meter, int first, int lanes) : Observer
    {
        private readonly IntervalLog intervals = new(lanes, meter.blocks, keepsOrder: first == 0);
        private readonly SplineWindows windows = new(
            lanes,
            meter.blocks.SettledTime,
            meter.blocks.Duration,
            meter.IntervalCount
        );
        private readonly StateMemory? memory =
            first == 0 && meter.Watched.Count > 0 ? new(lanes, meter.blocks, meter.Watched) : null;

        public override void Record(in Jump jump)
        {
            if (jump.Lane < lanes && jump.Turns != 0)
            {
                windows.Add(jump.Lane, jump.Time, jump.Turns);
            }

            if (jump.Lane < lanes && jump.From == Branch.Left)
            {
                intervals.Spike(jump.Lane, jump.Time);
            }
        }

        public override void Sample(long index, Slice slice) => memory?.Sample(index, slice);

        public override void Fold()
        {
            meter.memory ??= memory;
            meter.intervals.Add(intervals);
            for (int lane = 0; lane < lanes; lane++)
            {
                meter.spread.Add(lane, windows.Levels(lane));
            }
        }
    }
}
