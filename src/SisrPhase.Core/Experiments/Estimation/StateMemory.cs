using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Estimation;

/// <summary>
/// Looks in the states of some paths for a variable that is slower than the run. Its effect on the spikes may be too
/// weak to show yet, and still outweigh all others in the long run.
/// </summary>
/// <remarks>A slow amplitude hides in an oscillation, and shows only in the states at the spikes.</remarks>
/// <param name="lanes">The paths that are looked at.</param>
/// <param name="blocks">The run's blocks of time, over which the states are averaged.</param>
/// <param name="variables">Those that act on the spikes, and should be bounded.</param>
internal sealed class StateMemory(int lanes, TimeBlocks blocks, IReadOnlyList<(int Index, string Name)> variables)
{
    /// <summary>The clock's samples, of which a random few are taken so that no oscillation is strobed.</summary>
    public const int Samples = 4096;

    private const double TakenShare = 0.15;

    // The means of blocks are correlated over 1 to Lags blocks. Beyond MostCorrelation the run is lengthened, and
    // beyond ClearCorrelation it warns.
    private const int Lags = 3;
    private const double MostCorrelation = 0.25;
    private const double ClearCorrelation = 0.5;

    // A variable drifts if its mean moves, from the first third of the time to the last, by both MostDrift standard
    // deviations and MinorDrift of its range.
    private const double MostDrift = 0.5;
    private const double MinorDrift = 1e-3;

    // Paths that differ by less than this share of a variable's size differ only by rounding.
    private const double Rounding = 1e-6;

    private static readonly bool[] IsTaken =
    [
        .. Enumerable
            .Range(0, Samples + 1)
            .Select(index => index == 0 || new Seed(0).Child(index).Uniform < TakenShare),
    ];

    private readonly Trace[] traces = [.. variables.Select(_ => new Trace(lanes))];
    private readonly Trace[] atSpikes = [.. variables.Select(_ => new Trace(lanes))];
    private readonly int[] taken = new int[TimeBlocks.Count];

    public void Sample(long index, Slice slice)
    {
        if (!IsTaken[index])
        {
            return;
        }

        int block = blocks.Of(index * blocks.Duration / Samples);
        taken[block]++;
        for (int lane = 0; lane < lanes; lane++)
        {
            (double[] state, double[] atSpike) = (slice.State(lane)!, slice.StateAtSpike(lane)!);
            for (int place = 0; place < variables.Count; place++)
            {
                traces[place].Add(lane, block, state[variables[place].Index], block >= blocks.FirstSettled);
                atSpikes[place].Add(lane, block, atSpike[variables[place].Index], block >= blocks.FirstSettled);
            }
        }
    }

    /// <summary>Whether the run should be longer, and if that is clear, why.</summary>
    /// <param name="period">
    /// The mean interval. A spike's state is kept that long, which must not pass for memory.
    /// </param>
    public (Need Need, Warning? Warning) Judge(double period)
    {
        // What chance adds to a correlation or a drift, in these few paths.
        double chance = 1 / Math.Sqrt(lanes);
        Need need = Need.None;
        Trace[] judged = period <= blocks.Duration / TimeBlocks.Count ? [.. traces, .. atSpikes] : traces;
        foreach ((Trace trace, (_, string name)) in judged.Zip([.. variables, .. variables]))
        {
            double[][] means =
            [
                .. Enumerable
                    .Range(blocks.FirstSettled, TimeBlocks.Count - blocks.FirstSettled)
                    .Select(block => trace.Sums[block].Select(sum => sum / taken[block]).ToArray()),
            ];
            double noise = Rounding * Math.Max(Math.Abs(trace.Whole.Minimum), Math.Abs(trace.Whole.Maximum));
            double drift = Math.Abs(MeanOf(means[^(means.Length / 3)..]) - MeanOf(means[..(means.Length / 3)]));
            if (
                drift > (MostDrift + chance) * trace.Settled.StandardDeviation
                && drift > Math.Max(MinorDrift * (trace.Whole.Maximum - trace.Whole.Minimum), noise)
            )
            {
                return (
                    Need.Must,
                    new Warning(
                        WarningCode.Transient,
                        $"The transient has not died: {name} still drifts at the end of the run.",
                        $"Run for longer."
                    )
                );
            }

            double correlation = Correlation(means, noise) - (chance / 4);
            if (correlation > ClearCorrelation)
            {
                return (
                    Need.Must,
                    new Warning(
                        WarningCode.LongMemory,
                        $"{name} changes too slowly for this run, so " + "D_e and the errors may leave out its effect.",
                        $"Run for longer, with fewer paths if need be."
                    )
                );
            }

            need = correlation > MostCorrelation ? Need.Must : need;
        }

        return (need, null);
    }

    private static double MeanOf(double[][] means) => means.Average(block => block.Average());

    // Of the differences between paths. A single path has only those from its own mean.
    private double Correlation(double[][] means, double noise)
    {
        double overall = MeanOf(means);
        double[] Centred(double[] block)
        {
            double centre = lanes > 1 ? block.Average() : overall;
            return [.. block.Select(value => value - centre)];
        }

        double[][] centred = [.. means.Select(Centred)];
        double Covariance(int lag) =>
            centred.Zip(centred.Skip(lag), (one, later) => one.Zip(later, (x, y) => x * y).Average()).Average();
        return Covariance(0) > noise * noise ? Enumerable.Range(1, Lags).Average(Covariance) / Covariance(0) : 0;
    }

    private sealed class Trace(int lanes)
    {
        /// <summary>By block and lane.</summary>
        public double[][] Sums { get; } = [.. Enumerable.Range(0, TimeBlocks.Count).Select(_ => new double[lanes])];

        public RunningStatistics Whole { get; } = new();

        public RunningStatistics Settled { get; } = new();

        public void Add(int lane, int block, double value, bool isSettled)
        {
            Sums[block][lane] += value;
            Whole.Push(value);
            if (isSettled)
            {
                Settled.Push(value);
            }
        }
    }
}
