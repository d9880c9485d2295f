using System.Numerics;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Estimation;

/// <summary>A variable that acts on the spikes, and should be bounded.</summary>
/// <param name="Index">Its place in a state.</param>
/// <param name="Name">What a warning calls it.</param>
/// <param name="Pace">If it holds the time of an event, it grows with t at this rate. Its age is bounded.</param>
internal readonly record struct WatchedVariable(int Index, string Name, double Pace);

/// <summary>
/// Shows from the states of some paths that a run outlasts its slowest variable. The spikes cannot show that: a slow
/// variable's effect on them may be too weak to see yet, and still outweigh all others in the long run.
/// </summary>
/// <remarks>A slow amplitude hides in an oscillation, and shows only in the states at the spikes.</remarks>
internal sealed class StateMemory
{
    // A random share of the clock's samples is taken, so that no oscillation is strobed.
    private const double TakenShare = 0.2;
    private const int SamplesPerBlock = 16;

    // A few paths need more and shorter blocks for the same evidence.
    private const int BlocksOfMany = 256;
    private const int MostBlocks = 2048;

    // Neighbouring blocks that are correlated by ρ keep ρ⁸ of the start after the eight that a run gives up. At
    // ρ = 0.51 that is half the tolerance of ω_e, and the mean of ρ, ρ² and ρ³ is MostCorrelation.
    private const double MostCorrelation = 0.3;

    // Beyond this one, blocks show a memory that shorter ones might hide under faster changes.
    private const double FaintCorrelation = 0.05;

    private readonly int lanes;
    private readonly TimeBlocks run;
    private readonly IReadOnlyList<WatchedVariable> variables;
    private readonly int blocks;
    private readonly BlockMeans[] atAnyTime;
    private readonly BlockMeans[] atSpikes;

    public StateMemory(int lanes, TimeBlocks run, IReadOnlyList<WatchedVariable> variables)
    {
        (this.lanes, this.run, this.variables) = (lanes, run, variables);
        blocks = SamplesFor(lanes) / SamplesPerBlock;
        BlockMeans[] NewMeans() =>
            [.. variables.Select(_ => new BlockMeans(lanes, blocks, run.FirstSettled * Longest))];
        (atAnyTime, atSpikes) = (NewMeans(), NewMeans());
    }

    // So many of its blocks make one of the run's.
    private int Longest => blocks / TimeBlocks.Count;

    /// <summary>The samples that it asks of the clock.</summary>
    public static int SamplesFor(int paths)
    {
        int lanes = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(paths, LaneRows.Width));
        return SamplesPerBlock * Math.Min(BlocksOfMany * LaneRows.Width / lanes, MostBlocks);
    }

    public void Sample(long index, Slice slice)
    {
        if (new Seed(0).Child(index).Uniform >= TakenShare)
        {
            return;
        }

        int block = (int)Math.Min(index / SamplesPerBlock, blocks - 1);
        double time = index * run.Duration / (blocks * SamplesPerBlock);
        for (int lane = 0; lane < lanes; lane++)
        {
            (double[] state, double[] atSpike) = (slice.State(lane)!, slice.StateAtSpike(lane)!);
            for (int place = 0; place < variables.Count; place++)
            {
                (int row, _, double pace) = variables[place];
                atAnyTime[place].Add(lane, block, state[row] - (pace * time));
                atSpikes[place].Add(lane, block, atSpike[row] - (pace * time));
            }
        }
    }

    /// <summary>A time in which all variables are shown to forget, or why the run shows none.</summary>
    /// <param name="period">The mean interval. A spike's state is kept that long, which is no memory.</param>
    /// <param name="isDriven">Whether a stimulus moves the means, so that only a clear drift counts against it.</param>
    public Answer<Forgetting> Judge(double period, bool isDriven)
    {
        BlockMeans[] judged = period <= LengthOf(Longest) ? [.. atAnyTime, .. atSpikes] : atAnyTime;
        Check[] drifts = [.. judged.Select(means => means.CheckDrift(Longest))];
        string NameOf(int place) => variables[place % variables.Count].Name;
        if (Array.FindIndex(drifts, drift => drift.Fails) is >= 0 and var drifting)
        {
            return Doubt(
                WarningCode.Transient,
                $"The transient has not died: {NameOf(drifting)} still drifts at the end of the run."
            );
        }

        double?[] times = [.. judged.Select(means => TimeToForget(means, period))];
        if (Array.IndexOf(times, null) is >= 0 and var slow)
        {
            string sign = CheckCorrelation(judged[slow], Longest).Fails
                ? $"{NameOf(slow)} changes too slowly for this run"
                : $"The run is too short to show that {NameOf(slow)} forgets its past";
            return Doubt(WarningCode.LongMemory, $"{sign}, so D_e and the errors may leave out its effect.");
        }

        return Array.FindIndex(drifts, drift => !drift.Holds && !isDriven) is >= 0 and var open
            ? Doubt(WarningCode.ShortRun, $"The run is too short to show that {NameOf(open)} has stopped drifting.")
            : new(new Forgetting(times.Max()!.Value));
    }

    private static Answer<Forgetting> Doubt(WarningCode code, string message) =>
        new(new Warning(code, message, $"Run for longer."));

    private double LengthOf(int joined) => joined * run.Duration / blocks;

    // The shortest blocks that are shown to be independent, coming down from the longest. Null if none are.
    private double? TimeToForget(BlockMeans means, double period)
    {
        double? shortest = null;
        for (int joined = Longest; joined == Longest || (joined >= 1 && LengthOf(joined) >= period); joined /= 2)
        {
            Check correlation = CheckCorrelation(means, joined);
            shortest = correlation.Holds ? LengthOf(joined) : shortest;
            if (correlation.Least > FaintCorrelation)
            {
                break;
            }
        }

        return shortest;
    }

    // By Bartlett's formula, the mean c of L correlations among n blocks has an error of at most (1 + 2Lc)/√(Ln).
    private Check CheckCorrelation(BlockMeans means, int joined)
    {
        const int lags = BlockMeans.Lags;
        double correlation = Math.Max(means.Correlation(joined), 0);
        double count = Math.Max(lanes - 1.0, 1) * (blocks - (run.FirstSettled * Longest)) / joined;
        double error = (1 + (2 * lags * Math.Min(correlation, MostCorrelation))) / Math.Sqrt(lags * count);
        return new Check(new Estimate(correlation, error), MostCorrelation);
    }
}

/// <summary>The evidence that a run outlasts its system's memory.</summary>
/// <param name="Time">The system forgets its state within about this time.</param>
internal sealed record Forgetting(double Time);
